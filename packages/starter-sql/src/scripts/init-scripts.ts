import type { Logger, VernalError } from '@vernal/boot';
import { withConnection, type DataSource } from '../connections/data-source';
import { splitStatements } from '../statements/split-statements';
import type { Syntax } from '../statements/tokens';
import { lockDatabase } from '../stored/own-table';
import { scriptOf, type Script } from './script';
import { ScriptFile } from './script-file';
import { ScriptRunner } from './script-runner';

/** Scripts such as schema.sql and data.sql, which run at every start and leave no history. */
export interface InitOptions {
  readonly files: readonly string[];
  readonly encoding?: string;
  /** In place of the semicolon. */
  readonly separator?: string;
  /** What a failure costs: the start, or with a warning only its script, or only its statement. */
  readonly onError: 'stop' | 'skip-script' | 'skip-statement';
}

const BLAME = {
  code: 'SQL_INIT_FAILED',
  noun: 'script',
  action: 'Correct it. It runs at every start, unless spring.sql.init.mode is never.',
};

export async function runInitScripts(source: DataSource, options: InitOptions, logger?: Logger): Promise<void> {
  await withConnection(source, async (connection) => {
    const runner = new ScriptRunner(connection, source.vendor);
    const run = (script: Script): Promise<boolean> =>
      runner.run(script, BLAME, async () => {
        if (script.isTransactional) await lockDatabase(connection, source, logger);
        return true;
      });
    const tolerate = (error: VernalError): void => {
      if (options.onError === 'stop') throw error;
      logger?.warn(`${error.description} (${error.place?.file}:${error.place?.line ?? 1})`);
    };
    for (const file of options.files) {
      try {
        for (const script of readInitScript(file, options, source.syntax)) await run(script).catch(tolerate);
        logger?.info(`Ran the script ${file}`);
      } catch (error) {
        tolerate(error as VernalError);
      }
    }
  });
}

/** The parts of a file that stand or fall by themselves. */
function readInitScript(file: string, { encoding, separator = ';', onError }: InitOptions, syntax: Syntax): Script[] {
  const source = new ScriptFile(file, { encoding });
  // A comment on the last line of a part must not swallow the semicolon, and the lines must keep their numbers.
  const ended = (part: string): string =>
    splitStatements(`${part};0`, syntax).at(-1)?.text === '0' ? `${part};` : part.replace(/--[^\n]*$/, ';');
  const text =
    separator === ';' ? source.text : source.text.split(separator).map(ended).join(separator.replace(/.+/g, ''));
  const script = scriptOf(source, text, syntax, true);
  if (onError !== 'skip-statement') return [script];
  return script.statements.map((statement) => ({ ...script, statements: [statement] }));
}
