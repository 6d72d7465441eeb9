import type { Connection } from '../connections/data-source';
import type { Statement } from '../statements/split-statements';
import { is, tokensOf } from '../statements/tokens';

// SQLite alters little, so scripts copy a table and drop the original. With foreign keys on, the drop first deletes its
// rows, and so those of its children. The pragma that should prevent that does nothing inside a transaction.

const KEYS_PRAGMA = /^pragma (\S+ \. )?'?foreign_keys'? [=(] (.*)/;
const DROP = /^drop table (?:if exists )?(?:\S+ \. )?(.+)/;
const RENAME = /^alter table (?:\S+ \. )?(.+?) rename to (.+)/;

export function setsForeignKeys({ opening }: Statement): boolean {
  return KEYS_PRAGMA.test(opening);
}

/** Whether the script asks for that, or drops a table that another refers to. */
export async function needsKeysOff(connection: Connection, statements: readonly Statement[]): Promise<boolean> {
  // SQLite takes every value that it does not know for off.
  const switchesOff = ({ opening }: Statement): boolean =>
    !/^[+ ']*(on|yes|true|0*[1-9]\d*)\b/i.test(KEYS_PRAGMA.exec(opening)?.[2] ?? 'on');
  if (statements.some(switchesOff)) return true;
  const dropped = droppedBy(statements);
  if (dropped.size === 0) return false;

  const { rows } = await connection.query<{ parent: string }>(
    `select lower(k."table") as parent from sqlite_schema t, pragma_foreign_key_list(t.name) k where t.type = 'table'`,
  );
  const parents = new Set(rows.map(({ parent }) => parent));
  for (const statement of statements) {
    const tokens = [...tokensOf(statement.text, 'sqlite')];
    for (const [i, token] of tokens.entries()) if (is(tokens[i - 1], 'references')) parents.add(unquoted(token.value));
    const [from, to] = namesIn(RENAME, statement);
    if (from && parents.has(from)) parents.add(to!);
  }
  return [...dropped].some((table) => parents.has(table));
}

/** The renames that put a table aside to be dropped. Its children must go on naming the place that it has left. */
export function renamesAside(statements: readonly Statement[]): Statement[] {
  const dropped = droppedBy(statements);
  return statements.filter((statement, i) => {
    const [, to] = namesIn(RENAME, statement);
    return to !== undefined && dropped.has(to) && droppedBy(statements.slice(i)).has(to);
  });
}

/** Returns the check that no more rows lack their parent than do now. A database that was used without keys has some. */
export async function watchForeignKeys(connection: Connection): Promise<() => Promise<void>> {
  const before = await orphansOf(connection);
  return async () => {
    for (const [which, count] of await orphansOf(connection))
      if (count > (before.get(which) ?? 0)) throw new Error(`it leaves ${which}`);
  };
}

async function orphansOf(connection: Connection): Promise<Map<string, number>> {
  const orphans = new Map<string, number>();
  const tables = await connection.query<{ name: string }>("select name from sqlite_schema where type = 'table'");
  for (const { name } of tables.rows) {
    const counted = 'select parent, count(*) as count from pragma_foreign_key_check(?) group by parent';
    try {
      for (const { parent, count } of (await connection.query<{ parent: string; count: number }>(counted, [name])).rows)
        orphans.set(`rows of ${name} without their row in ${parent}`, count);
    } catch {
      orphans.set(`a foreign key of ${name} that matches no key of its parent`, 1);
    }
  }
  return orphans;
}

function droppedBy(statements: readonly Statement[]): Set<string> {
  return new Set(statements.flatMap((statement) => namesIn(DROP, statement)));
}

function namesIn(pattern: RegExp, { opening }: Statement): string[] {
  return pattern.exec(opening)?.slice(1).map(unquoted) ?? [];
}

/** SQLite takes a string for a name too. */
function unquoted(name: string): string {
  return name.replace(/^'|'$/g, '').toLowerCase();
}
