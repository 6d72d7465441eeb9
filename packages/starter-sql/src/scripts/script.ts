import { splitStatements, type Statement } from '../statements/split-statements';
import { vendorOf, type Syntax } from '../statements/tokens';
import { invalidScript, type ScriptFile } from './script-file';

/** A script that is ready to be run. */
export interface Script {
  readonly file: string;
  readonly statements: readonly Statement[];
  readonly isTransactional: boolean;
}

const BEGINS = /^(begin|start transaction)\b/;
const COMMITS = /^(commit|end)\b/;
const ENDS_OTHERWISE = /^(abort|prepare transaction|rollback(?!.*\bto\b))\b/;
const SETS = /^(set|reset|pragma)\b/;
const NEEDS_NO_TRANSACTION = {
  postgresql:
    /^((create|drop) (unique )?index concurrently|reindex (\(.*\) )?(schema|database|system|\w+ concurrently)|reindex \(.*concurrently|(create|drop) (database|tablespace|subscription)|alter system|vacuum|discard all)\b/,
  sqlite: /^(vacuum|detach|pragma (\w+ \. )?(journal_mode(?! [=(] '?wal)|synchronous|wal_checkpoint))\b/,
};

/** With `mixed`, a script that cannot run in a transaction may hold statements that could. */
export function scriptOf(source: ScriptFile, text: string, syntax: Syntax, mixed: boolean): Script {
  source.expectKnownEncoding(syntax);
  const { file, config } = source;
  const written = splitStatements(text, syntax);
  if (config.executeInTransaction === false) return { file, statements: written, isTransactional: false };
  const vendor = vendorOf(syntax);
  // Any statement may commit there, so no script is refused for it. What a failure has left is found out afterwards.
  if (vendor === 'mysql')
    return {
      file,
      statements: isOneTransaction(written) ? withoutOwnTransaction(written) : written,
      isTransactional: true,
    };

  const statements = withoutOwnTransaction(written);
  const needsNone = ({ opening, text }: Statement): boolean =>
    NEEDS_NO_TRANSACTION[vendor].test(opening) ||
    (opening.startsWith('alter table') && /\sconcurrently\s*$/i.test(text));
  const outsider = statements.find((statement) => needsNone(statement) || controlsTransaction(statement));
  if (!outsider) return { file, statements, isTransactional: true };
  if (mixed || statements.every((statement) => needsNone(statement) || SETS.test(statement.opening)))
    return { file, statements: written, isTransactional: false };

  const [flaw, remedy] = needsNone(outsider)
    ? ['has a statement that cannot run in a transaction', 'Give the statement a migration of its own']
    : ['begins or ends a transaction', 'Remove the statement, as each migration has a transaction already'];
  const action = `${remedy}. To run the script as it is, without one, set spring.flyway.mixed=true.`;
  throw invalidScript(source, `${flaw}, so a failure could leave half of it applied`, action, outsider.line);
}

function controlsTransaction({ opening }: Statement): boolean {
  return BEGINS.test(opening) || COMMITS.test(opening) || ENDS_OTHERWISE.test(opening);
}

function isOneTransaction(statements: readonly Statement[]): boolean {
  return !withoutOwnTransaction(statements).some(controlsTransaction);
}

/** A BEGIN and a COMMIT around all of a script ask for what it gets anyway. */
function withoutOwnTransaction(statements: readonly Statement[]): readonly Statement[] {
  const work = statements.filter(({ opening }) => !SETS.test(opening));
  const [first, last] = [work[0], work.at(-1)];
  const isPlain = /^(begin|start)( (deferred|immediate|exclusive|transaction|work))*$/.test(first?.opening ?? '');
  return isPlain && COMMITS.test(last!.opening)
    ? statements.filter((one) => one !== first && one !== last)
    : statements;
}
