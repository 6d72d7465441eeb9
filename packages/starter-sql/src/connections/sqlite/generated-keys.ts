import type { Logger } from '@vernal/boot';
import { is, tokensOf, type Token } from '../../statements/tokens';
import type { Connection } from '../data-source';

const SERIAL = ['serial', 'bigserial', 'smallserial', 'serial2', 'serial4', 'serial8'];

type Edit = readonly [start: number, end: number, text: string];

/** Whether a statement may define a column that PostgreSQL would number by itself. */
export function mayNumberColumns(sql: string): boolean {
  return /serial|identity/i.test(sql) && /\b(create|alter)\b/i.test(sql);
}

/**
 * SQLite numbers only a key whose type is the very word `integer`, and takes `serial` for a type that it does not
 * know. This spells PostgreSQL's generated keys its way. `unnumbered` has the columns for which there is no way.
 */
export function withGeneratedKeys(sql: string): { sql: string; unnumbered: string[] } {
  const tokens = [...tokensOf(sql, 'sqlite')];
  const definitions = definitionsIn(tokens);
  const hasRowIds = !tokens.some((token, i) => is(token, 'without') && is(tokens[i + 1], 'rowid'));
  const edits: Edit[] = [];
  const unnumbered: string[] = [];
  for (const definition of definitions) {
    const [name, type] = definition;
    const identity = identityIn(definition);
    if (!name || !type || is(name, 'constraint') || !(identity || is(type, ...SERIAL))) continue;
    const key = hasRowIds ? endOfKey(definition, definitions) : undefined;
    // SQLite refuses an identity that is left as it is, so only `serial` can go unnoticed.
    if (key === undefined || identity?.hasOptions) unnumbered.push(...(identity ? [] : [name.value]));
    else {
      // Without autoincrement, the id of a deleted row would be given out again.
      const counted = tokens.some((token) => is(token, 'autoincrement')) ? '' : ' autoincrement';
      edits.push([type.start, type.end, 'integer'], [key, key, counted], ...(identity ? [identity.removal] : []));
    }
  }
  const edited = edits
    .sort((a, b) => b[0] - a[0])
    .reduce((text, [start, end, put]) => text.slice(0, start) + put + text.slice(end), sql);
  return { sql: edited, unnumbered };
}

/** For the tables that were made without `withGeneratedKeys`. */
export async function warnOfUnnumberedKeys(connection: Connection, logger: Logger): Promise<void> {
  const { rows } = await connection.query<{ key: string }>(`
    select t.name || '.' || c.name as key from sqlite_schema t, pragma_table_info(t.name) c
    where t.type = 'table' and t.sql like '%serial%' and c.pk > 0 and lower(c.type) in ('${SERIAL.join("', '")}')`);
  for (const { key } of rows)
    logger.warn(`The serial key ${key} is null in each row that is given none. Rebuild the table in a new migration`);
}

/** The columns and constraints of a CREATE TABLE, or the column that an ALTER TABLE adds. */
function definitionsIn(tokens: readonly Token[]): Token[][] {
  if (is(tokens[0], 'alter')) {
    const add = tokens.findIndex((token) => is(token, 'add'));
    return add < 0 ? [] : [tokens.slice(add + (is(tokens[add + 1], 'column') ? 2 : 1))];
  }
  const start = tokens.findIndex((token) => is(token, '(', 'as'));
  if (!is(tokens[0], 'create') || !(is(tokens[1], 'table') || is(tokens[2], 'table')) || !is(tokens[start], '('))
    return [];
  const definitions: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens.slice(start + 1)) {
    if (is(token, '(', ')') && (depth += token.value === '(' ? 1 : -1) < 0) break;
    if (is(token, ',') && depth === 0) definitions.push([]);
    else definitions.at(-1)!.push(token);
  }
  return definitions;
}

function identityIn(definition: readonly Token[]): { removal: Edit; hasOptions: boolean } | undefined {
  const start = definition.find((token, i) => i > 1 && is(token, 'generated'));
  const at = definition.findIndex((token, i) => is(token, 'identity') && is(definition[i - 1], 'as'));
  if (!start || at < 0) return undefined;
  return { removal: [start.start, definition[at]!.end, ''], hasOptions: is(definition[at + 1], '(') };
}

/** Where AUTOINCREMENT belongs, if the column alone is the primary key. */
function endOfKey(column: readonly Token[], definitions: readonly Token[][]): number | undefined {
  for (const definition of definitions) {
    const at = definition.findIndex((token, i) => is(token, 'key') && is(definition[i - 1], 'primary'));
    if (at < 0) continue;
    if (definition === column) return is(column[at + 1], 'asc', 'desc', 'on') ? undefined : column[at]!.end;
    const [open, name, close] = definition.slice(at + 1);
    if (is(open, '(') && name?.value === column[0]!.value && is(close, ')')) return name.end;
  }
  return undefined;
}
