import { createInterface } from 'node:readline';
import { VernalError } from '@vernal/core';
import { findStarter, STARTERS, type Starter } from './starters';

export interface Answers {
  readonly folder: string;
  readonly starters: readonly Starter[];
}

/** Asks for what the command line has left out, until it is acceptable. Nothing, if the user gives up. */
export async function ask(
  given: string | undefined,
  checkFolder: (folder: string) => void,
): Promise<Answers | undefined> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  // Lines that were typed ahead wait here.
  const lines = terminal.on('SIGINT', () => terminal.close())[Symbol.asyncIterator]();
  const question = async <T>(prompt: string, read: (answer: string) => T): Promise<T | undefined> => {
    for (;;) {
      terminal.setPrompt(prompt);
      terminal.prompt();
      const line = await lines.next();
      if (line.done) return undefined;
      try {
        return read(line.value.trim());
      } catch (error) {
        if (!(error instanceof VernalError)) throw error;
        console.error(`${error.description} ${error.action}`);
      }
    }
  };
  try {
    const folder =
      given ??
      (await question('Folder of the project: ', (answer) => {
        checkFolder(answer);
        return answer;
      }));
    if (folder === undefined) return undefined;
    const rows = STARTERS.map(
      ({ name, summary }, index) => `${String(index + 1).padStart(4)}  ${name.padEnd(12)}${summary}`,
    );
    console.error(`\n${rows.join('\n')}\n`);
    const starters = await question('Starters, by name or number (none makes a job): ', startersIn);
    return starters && { folder, starters };
  } finally {
    terminal.close();
  }
}

function startersIn(answer: string): Starter[] {
  const words = answer.split(/[\s,]+/).filter((word) => word && word !== 'none');
  return words.map((word) => {
    const starter = /^\d+$/.test(word) ? STARTERS[Number(word) - 1] : findStarter(word);
    if (starter) return starter;
    throw new VernalError({
      code: 'STARTER_UNKNOWN',
      description: `"${word}" is not in the list.`,
      action: 'Answer as in: web sql',
    });
  });
}
