import { types } from 'node:util';
import { classify, DataIntegrityViolationError } from '../../errors/data-access-errors';
import { is, tokensOf, type Syntax } from '../../statements/tokens';
import { invalidParameters } from '../data-source';
import { comparedWith, tablesIn } from './comparisons';
import type { Answer } from './mysql-client';
import { loadDriver } from './mysql-driver';

type Kind = 'day' | 'text' | 'number' | 'other';
type Send = (sql: string, parameters: unknown[]) => Promise<Answer>;

interface Query {
  readonly sql: string;
  readonly parameters: readonly unknown[];
  /** The parameters as they would be sent. */
  readonly bound: unknown[];
}

const COLUMNS = `
  select column_name as name, data_type as type from information_schema.columns
  where table_schema = coalesce(?, database()) and table_name = ?`;
const KINDS: [RegExp, Kind][] = [
  [/^date$/, 'day'],
  [/(char|text)$/, 'text'],
  [/^((tiny|small|medium|big)?int|decimal|float|double)$/, 'number'],
];
const DDL = /(^|;)\s*(create|alter|drop|rename|use)\b/i;
const MAY_COMPARE = /[=<>]|\b(in|between)\b/i;
const NUMBER = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i;
/** Text is compared with a number as a float, which has no room for so many digits. */
const LONG_NUMBER = /^-?\d[\d.]{15,64}$/;
const MOST_KEPT = 1000;
/** Another process may alter a table. */
const KEPT_MS = 10_000;

/**
 * PostgreSQL gives a parameter the type of the column that it is compared with. MySQL bends both until they fit: every
 * word equals 0, `1abc` equals 1, and no day equals a time of that day. So such parameters are converted here.
 */
export class ComparedColumns {
  readonly #statements = new Map<string, readonly (Kind | undefined)[]>();
  readonly #tables = new Map<string, ReadonlyMap<string, Kind>>();
  #since = 0;

  forget(): void {
    this.#statements.clear();
    this.#tables.clear();
    this.#since = performance.now();
  }

  async fit({ sql, parameters, bound }: Query, syntax: Syntax, send: Send): Promise<unknown[]> {
    if (parameters.length === 0 ? DDL.test(sql) : performance.now() - this.#since > KEPT_MS) this.forget();
    if (parameters.length === 0 || !MAY_COMPARE.test(sql)) return bound;
    const kinds = this.#statements.get(sql) ?? (await this.#kindsIn(sql, syntax, send));
    return bound.map((sent, i) => fitted(parameters[i], sent, kinds[i], i));
  }

  async #kindsIn(sql: string, syntax: Syntax, send: Send): Promise<(Kind | undefined)[]> {
    const tokens = [...tokensOf(sql, syntax)];
    const references = comparedWith(tokens);
    const aliases = new Set(tokens.flatMap(({ value }, i) => (is(tokens[i - 1], 'as') ? value : [])));
    const tables: { alias: string; columns: ReadonlyMap<string, Kind> }[] = [];
    for (const { schema, name, alias } of references.some(Boolean) ? tablesIn(tokens) : [])
      tables.push({ alias, columns: await this.#columnsOf(schema, name, send) });
    // A name that may mean columns of two kinds, or something that is computed, is left to the server.
    const kinds = references.map((reference) => {
      if (!reference || (!reference.qualifier && aliases.has(reference.name))) return undefined;
      const candidates = tables.filter(({ alias }) => (reference.qualifier ?? alias) === alias);
      const found = new Set(candidates.flatMap(({ columns }) => columns.get(reference.name) ?? []));
      return found.size === 1 ? [...found][0] : undefined;
    });
    if (this.#statements.size >= MOST_KEPT) this.#statements.clear();
    if (kinds.length <= MOST_KEPT) this.#statements.set(sql, kinds);
    return kinds;
  }

  async #columnsOf(schema: string | null, table: string, send: Send): Promise<ReadonlyMap<string, Kind>> {
    const key = JSON.stringify([schema, table]);
    const known = this.#tables.get(key);
    if (known) return known;
    const { rows } = await send(COLUMNS, [schema, table]);
    const kindOf = (type: string): Kind => KINDS.find(([pattern]) => pattern.test(type))?.[1] ?? 'other';
    const columns = new Map(rows.map(({ name, type }) => [String(name).toLowerCase(), kindOf(String(type))]));
    this.#tables.set(key, columns);
    return columns;
  }
}

/** The UTC fields of a date that is `sent` are those of the database's zone. */
function fitted(value: unknown, sent: unknown, kind: Kind | undefined, index: number): unknown {
  if (kind === 'day' && types.isDate(sent)) return sent.toISOString().slice(0, 10);
  if (kind === 'text' && typeof value === 'boolean') return value ? '1' : '0';
  if (kind === 'text' && (typeof value === 'number' || typeof value === 'bigint')) return String(value);
  if (kind !== 'number' || typeof sent !== 'string') return sent;
  if (NUMBER.test(sent)) return LONG_NUMBER.test(sent) ? loadDriver().TypedParameter.NEWDECIMAL(sent) : sent;
  const description = `Parameter ${index + 1} of a query is compared with a column of numbers, and is no number.`;
  throw classify(invalidParameters(description, 'Check the value before the query.'), DataIntegrityViolationError);
}
