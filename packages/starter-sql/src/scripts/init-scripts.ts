import type { Logger, VernalError } from '@vernal/boot';
import { withConnection, type DataSource } from '../connections/data-source';
import { tokensOf, type Syntax } from '../statements/tokens';
import { lockDatabase } from '../stored/own-table';
import { scriptOf, type Script } from './script';
import { ScriptFile } from './script-file';
import { ScriptRunner, type Blame } from './script-runner';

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
    const run = (script: Script, blame: Blame): Promise<boolean> =>
      runner.run(script, blame, async () => {
        if (script.isTransactional) await lockDatabase(connection, source, logger);
        return true;
      });
    const tolerate = (error: VernalError): void => {
      if (options.onError === 'stop') throw error;
      logger?.warn(`${error.description} (${error.place?.file}:${error.place?.line ?? 1})`);
    };
    for (const file of options.files) {
      try {
        const script = readInitScript(file, options, source.syntax);
        if (options.onError !== 'skip-statement') await run(script, BLAME).catch(tolerate);
        // There a failure costs only its statement anyway, and what the others have set must hold for the whole script.
        else if (source.vendor === 'mysql') await run(script, { ...BLAME, tolerate });
        else for (const one of script.statements) await run({ ...script, statements: [one] }, BLAME).catch(tolerate);
        logger?.info(`Ran the script ${file}`);
      } catch (error) {
        tolerate(error as VernalError);
      }
    }
  });
}

function readInitScript(file: string, { encoding, separator = ';' }: InitOptions, syntax: Syntax): Script {
  const source = new ScriptFile(file, { encoding });
  // A comment on the last line of a part must not swallow the semicolon, and the lines must keep their numbers.
  const ended = (part: string): string => {
    const end = [...tokensOf(part, syntax)].at(-1)?.end ?? 0;
    return `${part.slice(0, end)};${part.slice(end)}`;
  };
  const text =
    separator === ';' ? source.text : source.text.split(separator).map(ended).join(separator.replace(/.+/g, ''));
  return scriptOf(source, text, syntax, true);
}
