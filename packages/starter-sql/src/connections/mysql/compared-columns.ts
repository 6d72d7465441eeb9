import { types } from 'node:util';
import type { FieldPacket } from 'mysql2';
import { classify, DataIntegrityViolationError } from '../../errors/data-access-errors';
import { quoteName, tokensOf, type Syntax } from '../../statements/tokens';
import { invalidParameters } from '../data-source';
import { comparedWith, computedNames, tablesIn, type Reference } from './comparisons';
import { loadDriver } from './mysql-driver';
import { isUnclassified } from './mysql-errors';

type Kind = 'day' | 'text' | 'number' | 'other';
type Describe = (query: string) => Promise<readonly FieldPacket[]>;

interface Query {
  readonly sql: string;
  readonly parameters: readonly unknown[];
  /** The parameters as they would be sent. */
  readonly bound: unknown[];
}

/** By the protocol's numbers for types. Bytes count as text. */
const KINDS: [Kind, number[]][] = [
  ['day', [10, 14]],
  ['text', [15, 249, 250, 251, 252, 253, 254]],
  ['number', [0, 1, 2, 3, 4, 5, 8, 9, 246]],
];
const ENUM_OR_SET = 256 | 2048;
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
  readonly #columns = new Map<string, Kind | undefined>();
  #since = 0;

  forget(): void {
    this.#statements.clear();
    this.#columns.clear();
    this.#since = performance.now();
  }

  async fit({ sql, parameters, bound }: Query, syntax: Syntax, describe: Describe): Promise<unknown[]> {
    if (parameters.length === 0 ? DDL.test(sql) : performance.now() - this.#since > KEPT_MS) this.forget();
    if (parameters.length === 0 || !MAY_COMPARE.test(sql)) return bound;
    const kinds = this.#statements.get(sql) ?? (await this.#kindsIn(sql, syntax, describe));
    return bound.map((sent, i) => fitted(parameters[i], sent, kinds[i], i));
  }

  async #kindsIn(sql: string, syntax: Syntax, describe: Describe): Promise<(Kind | undefined)[]> {
    const tokens = [...tokensOf(sql, syntax)];
    const [tables, computed] = [tablesIn(tokens), computedNames(tokens)];
    // A name that may mean columns of two kinds, or something that is computed, is left to the server.
    const kindOf = async ({ qualifier, name }: Reference): Promise<Kind | undefined> => {
      if (!qualifier && computed.has(name)) return undefined;
      const found = new Set<Kind | undefined>();
      for (const table of tables.filter(({ alias }) => (qualifier ?? alias) === alias))
        found.add(await this.#kindOf([table.schema, table.name], name, describe));
      found.delete(undefined);
      return found.size === 1 ? [...found][0] : undefined;
    };
    const kinds: (Kind | undefined)[] = [];
    for (const reference of comparedWith(tokens)) kinds.push(reference && (await kindOf(reference)));
    if (this.#statements.size >= MOST_KEPT) this.#statements.clear();
    if (kinds.length <= MOST_KEPT) this.#statements.set(sql, kinds);
    return kinds;
  }

  /**
   * It prepares a query and does not run it. On MySQL 8, reading information_schema would fix the snapshot of the
   * transaction, which after waiting for a lock would then miss what the lock's holder has written.
   */
  async #kindOf(path: (string | null)[], column: string, describe: Describe): Promise<Kind | undefined> {
    const table = path.flatMap((part) => (part === null ? [] : quoteName(part, 'mysql'))).join('.');
    const query = `select ${quoteName(column, 'mysql')} from ${table}`;
    if (this.#columns.has(query)) return this.#columns.get(query);
    const [field] = await describe(query).catch((error: unknown) => {
      // The name means nothing, or nothing that may be read here. An error of a narrower kind is the query's too.
      if (isUnclassified(error)) return [];
      throw error;
    });
    const kind = field && kindOfField(field);
    this.#columns.set(query, kind);
    return kind;
  }
}

function kindOfField({ columnType, flags, extendedTypeName }: FieldPacket): Kind {
  if (Number(flags) & ENUM_OR_SET || extendedTypeName) return 'other';
  return KINDS.find(([, numbers]) => numbers.includes(columnType!))?.[0] ?? 'other';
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
