import { types } from 'node:util';
import { is, tokensOf, type Syntax, type Token } from '../../statements/tokens';
import type { Answer } from './mysql-client';

type Kind = 'day' | 'text' | 'other';
type Send = (sql: string, parameters: unknown[]) => Promise<Answer>;

interface Query {
  readonly sql: string;
  readonly parameters: readonly unknown[];
  /** The parameters as they would be sent. */
  readonly bound: unknown[];
}

/** A column as a statement writes it. */
interface Reference {
  readonly qualifier: string | undefined;
  readonly name: string;
}

const COLUMNS = `
  select column_name as name, data_type as type from information_schema.columns
  where table_schema = coalesce(?, database()) and table_name = ?`;
const DDL = /(^|;)\s*(create|alter|drop|rename|use)\b/i;
const COMPARISONS = ['=', '<', '>', '<=', '>=', '<>', '!=', '<=>'];
const BEFORE_OPERAND = ['where', 'and', 'or', 'on', 'having', 'not', 'when', 'select', '(', ','];
const MOST_KEPT = 1000;

/**
 * PostgreSQL gives a parameter the type of the column that it is compared with. MySQL converts the column instead: every
 * word then equals 0, and no day equals a time of that day. So such parameters are converted here.
 */
export class ComparedColumns {
  readonly #statements = new Map<string, readonly (Kind | undefined)[]>();
  readonly #tables = new Map<string, ReadonlyMap<string, Kind>>();

  forget(): void {
    this.#statements.clear();
    this.#tables.clear();
  }

  async fit({ sql, parameters, bound }: Query, syntax: Syntax, send: Send): Promise<unknown[]> {
    if (parameters.length === 0 && DDL.test(sql)) this.forget();
    if (!parameters.some((value) => isNumeric(value) || types.isDate(value))) return bound;
    const kinds = this.#statements.get(sql) ?? (await this.#kindsIn(sql, syntax, send));
    return bound.map((sent, i) => {
      const value = parameters[i];
      if (kinds[i] === 'day' && types.isDate(sent)) return sent.toISOString().slice(0, 10);
      return kinds[i] === 'text' && isNumeric(value) ? String(typeof value === 'boolean' ? +value : value) : sent;
    });
  }

  async #kindsIn(sql: string, syntax: Syntax, send: Send): Promise<(Kind | undefined)[]> {
    const tokens = [...tokensOf(sql, syntax)];
    const references = comparedWith(tokens);
    const tables: { alias: string; columns: ReadonlyMap<string, Kind> }[] = [];
    for (const { schema, name, alias } of references.some(Boolean) ? tablesIn(tokens) : [])
      tables.push({ alias, columns: await this.#columnsOf(schema, name, send) });
    const kinds = references.map((reference) => {
      if (!reference) return undefined;
      const candidates = tables.filter(({ alias }) => (reference.qualifier ?? alias) === alias);
      const found = new Set(candidates.flatMap(({ columns }) => columns.get(reference.name) ?? []));
      return found.size === 1 ? [...found][0] : undefined;
    });
    if (this.#statements.size >= MOST_KEPT) this.forget();
    if (kinds.length <= MOST_KEPT) this.#statements.set(sql, kinds);
    return kinds;
  }

  async #columnsOf(schema: string | null, table: string, send: Send): Promise<ReadonlyMap<string, Kind>> {
    const key = JSON.stringify([schema, table]);
    const known = this.#tables.get(key);
    if (known) return known;
    const rows = (await send(COLUMNS, [schema, table])).rows;
    const kindOf = (type: string): Kind => (type === 'date' ? 'day' : /char$|text$/.test(type) ? 'text' : 'other');
    const columns = new Map(rows.map(({ name, type }) => [String(name).toLowerCase(), kindOf(String(type))]));
    if (columns.size > 0) this.#tables.set(key, columns);
    return columns;
  }
}

function isNumeric(value: unknown): value is number | bigint | boolean {
  return typeof value === 'number' || typeof value === 'boolean' || typeof value === 'bigint';
}

const isName = (token: Token | undefined): token is Token => token?.kind === 'name' || token?.kind === 'word';

/** For each parameter, the column on the other side of its comparison, `between` or `in`. */
function comparedWith(tokens: readonly Token[]): (Reference | undefined)[] {
  const endingAt = (last: number): Reference | undefined => {
    const at = is(tokens[last], 'not') ? last - 1 : last;
    let first = at;
    while (is(tokens[first - 1], '.')) first -= 2;
    if (!isName(tokens[at]) || !is(tokens[first - 1], ...BEFORE_OPERAND)) return undefined;
    return { qualifier: first < at ? tokens[at - 2]?.value : undefined, name: tokens[at].value };
  };
  const endsOperand = (at: number): boolean => tokens[at]?.kind !== 'symbol' || is(tokens[at], ')', ',', ';');
  let list: Reference | undefined;
  return tokens.flatMap((token, i) => {
    if (is(token, '(', ')')) list = is(token, '(') && is(tokens[i - 1], 'in') ? endingAt(i - 2) : undefined;
    if (token.kind !== 'parameter') return [];
    if (is(tokens[i + 1], ...COMPARISONS) && is(tokens[i - 1], ...BEFORE_OPERAND)) {
      let last = i + 2;
      while (is(tokens[last + 1], '.')) last += 2;
      const qualifier = last > i + 2 ? tokens[last - 2]!.value : undefined;
      return [isName(tokens[last]) && endsOperand(last + 1) ? { qualifier, name: tokens[last]!.value } : undefined];
    }
    if (!endsOperand(i + 1)) return [undefined];
    if (is(tokens[i - 1], ...COMPARISONS, 'between')) return [endingAt(i - 2)];
    if (is(tokens[i - 1], 'and') && is(tokens[i - 3], 'between')) return [endingAt(i - 4)];
    return [is(tokens[i - 1], '(', ',') ? list : undefined];
  });
}

function tablesIn(tokens: readonly Token[]): { schema: string | null; name: string; alias: string }[] {
  const written = ({ kind, text }: Token): string => (kind === 'name' ? text.slice(1, -1).replaceAll('``', '`') : text);
  const listAt = (start: number): ReturnType<typeof tablesIn> => {
    const at = is(tokens[start + 1], '.') ? start + 2 : start;
    const table = tokens[at];
    if (!isName(table)) return [];
    const next = at + (is(tokens[at + 1], 'as') ? 2 : 1);
    const found = { schema: at > start ? written(tokens[start]!) : null, name: written(table) };
    // The word after a table may be a keyword and no alias, which then qualifies nothing.
    const aliases = isName(tokens[next]) ? [table.value, tokens[next].value] : [table.value];
    const comma = [at + 1, next + 1].find((i) => is(tokens[i], ','));
    return [...aliases.map((alias) => ({ ...found, alias })), ...(comma ? listAt(comma + 1) : [])];
  };
  return tokens.flatMap((token, i) => (is(token, 'from', 'join', 'update') ? listAt(i + 1) : []));
}
