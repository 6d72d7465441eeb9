import type { Connection } from '../connections/data-source';
import type { Statement } from '../statements/split-statements';
import { is, tokensOf } from '../statements/tokens';

// SQLite alters little, so scripts copy a table and drop the original. With foreign keys on, the drop first deletes its
// rows, and so those of its children. The pragma that should prevent that does nothing inside a transaction.

const KEYS_PRAGMA = /^pragma (\S+ \. )?'?foreign_keys'? [=(] (.*)/;
const DROP = /^drop table (?:if exists )?(?:\S+ \. )?(.+)/;
const DEFINE = /^(?:create (?:temp\w* )?table (?:if not exists )?|alter table )(?:\S+ \. )?(.+?) (?:\(|add\b)/;
const RENAME = /^alter table (?:\S+ \. )?(.+?) rename to (.+)/;

export function setsForeignKeys({ opening }: Statement): boolean {
  return KEYS_PRAGMA.test(opening);
}

/** Whether the script asks for that, or drops a table while another refers to it. */
export async function needsKeysOff(connection: Connection, statements: readonly Statement[]): Promise<boolean> {
  // SQLite takes every value that it does not know for off.
  const switchesOff = ({ opening }: Statement): boolean =>
    !/^[+ ']*(on|yes|true|0*[1-9]\d*)\b/i.test(KEYS_PRAGMA.exec(opening)?.[2] ?? 'on');
  if (statements.some(switchesOff)) return true;
  if (droppedBy(statements).size === 0) return false;

  let { rows: keys } = await connection.query<{ child: string | undefined; parent: string }>(
    `select lower(t.name) as child, lower(k."table") as parent from sqlite_schema t, pragma_foreign_key_list(t.name) k
     where t.type = 'table'`,
  );
  for (const statement of statements) {
    const tokens = [...tokensOf(statement.text, 'sqlite')];
    const [child] = namesIn(DEFINE, statement);
    for (const [i, { value }] of tokens.entries())
      if (is(tokens[i - 1], 'references')) keys.push({ child, parent: unquoted(value) });
    const [from, to] = namesIn(RENAME, statement);
    for (const key of to === undefined ? [] : keys) {
      if (key.child === from) key.child = to;
      if (key.parent === from) key.parent = to!;
    }
    for (const dropped of namesIn(DROP, statement)) {
      if (keys.some(({ parent }) => parent === dropped)) return true;
      keys = keys.filter((key) => key.child !== dropped);
    }
  }
  return false;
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
