export type Vendor = 'sqlite' | 'postgresql';

/** A piece of SQL. White space and comments are none. */
export interface Token {
  /** A `name` is quoted, and so is never a keyword. */
  readonly kind: 'word' | 'name' | 'string' | 'number' | 'parameter' | 'symbol';
  readonly text: string;
  /** A word or a name in lower case and without quotes. Otherwise the text. */
  readonly value: string;
  readonly start: number;
  readonly end: number;
}

const SPACE = /\s+/y;
const WORD = /[A-Za-z_\u0080-\uffff][\w$\u0080-\uffff]*/y;
const NUMBER = /0x[\da-f]+|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/iy;
const PARAMETER = { sqlite: /\?\d*|[:@$]\w+/y, postgresql: /\$\d+/y };
const SYMBOL = /->>|->|<<|>>|<=|>=|<>|!=|==|\|\||::|[^]/y;
const DOLLAR_QUOTE = /\$(?:[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*)?\$/y;

export function* tokensOf(sql: string, vendor: Vendor): Generator<Token> {
  for (let start = 0; start < sql.length;) {
    const skipped = endOfMatch(SPACE, sql, start) ?? endOfComment(sql, start, vendor);
    if (skipped !== undefined) {
      start = skipped;
      continue;
    }
    const [kind, end] = scan(sql, start, vendor);
    const text = sql.slice(start, end);
    yield { kind, text, value: valueOf(kind, text), start, end };
    start = end;
  }
}

/** Whether it is one of these keywords or symbols. */
export function is(token: Pick<Token, 'kind' | 'value'> | undefined, ...values: string[]): boolean {
  return (token?.kind === 'word' || token?.kind === 'symbol') && values.includes(token.value);
}

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** For the log: values that were written into the text become `?`, and comments go. */
export function withoutValues(sql: string, vendor: Vendor): string {
  let shown = '';
  let last = 0;
  for (const { kind, text, start, end } of tokensOf(sql, vendor)) {
    shown += (shown && start > last ? ' ' : '') + (kind === 'string' || kind === 'number' ? '?' : text);
    last = end;
  }
  return shown;
}

function scan(sql: string, at: number, vendor: Vendor): [Token['kind'], number] {
  const first = sql[at]!;
  if (first === "'") return ['string', endOfQuoted(sql, at)];
  if (first === '"' || (vendor === 'sqlite' && first === '`')) return ['name', endOfQuoted(sql, at)];
  if (vendor === 'sqlite' && first === '[') return ['name', past(']', sql, at)];
  if (sql[at + 1] === "'" && /x/i.test(first)) return ['string', endOfQuoted(sql, at + 1)];
  let end = vendor === 'postgresql' ? endOfPostgresString(sql, at) : undefined;
  if (end) return ['string', end];
  if ((end = endOfMatch(WORD, sql, at))) return ['word', end];
  if ((end = endOfMatch(NUMBER, sql, at))) return ['number', end];
  if ((end = endOfMatch(PARAMETER[vendor], sql, at))) return ['parameter', end];
  return ['symbol', endOfMatch(SYMBOL, sql, at)!];
}

function valueOf(kind: Token['kind'], text: string): string {
  if (kind !== 'name') return kind === 'word' ? text.toLowerCase() : text;
  const quote = text[0]!;
  return text
    .slice(1, -1)
    .replaceAll(quote + quote, quote)
    .toLowerCase();
}

function endOfMatch(pattern: RegExp, sql: string, at: number): number | undefined {
  pattern.lastIndex = at;
  return pattern.test(sql) ? pattern.lastIndex : undefined;
}

/** What is never closed runs to the end, for the database to complain of. */
function past(closer: string, sql: string, from: number): number {
  const found = sql.indexOf(closer, from);
  return found < 0 ? sql.length : found + closer.length;
}

function endOfQuoted(sql: string, at: number): number {
  let end = at;
  do end = past(sql[at]!, sql, end + 1);
  while (sql[end] === sql[at]);
  return end;
}

function endOfComment(sql: string, at: number, vendor: Vendor): number | undefined {
  if (sql.startsWith('--', at)) return past('\n', sql, at);
  if (!sql.startsWith('/*', at)) return undefined;
  if (vendor === 'sqlite') return past('*/', sql, at + 2);
  // PostgreSQL's comments nest.
  const marks = /\/\*|\*\//g;
  marks.lastIndex = at;
  for (let depth = 0, mark = marks.exec(sql); mark; mark = marks.exec(sql)) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return undefined;
}

function endOfPostgresString(sql: string, at: number): number | undefined {
  const first = sql[at];
  const tagEnd = first === '$' ? endOfMatch(DOLLAR_QUOTE, sql, at) : undefined;
  if (tagEnd) return past(sql.slice(at, tagEnd), sql, tagEnd);
  if ((first !== 'e' && first !== 'E') || sql[at + 1] !== "'") return undefined;
  for (let end = at + 2; end < sql.length; end++) {
    if (sql[end] === '\\' || sql.startsWith("''", end)) end++;
    else if (sql[end] === "'") return end + 1;
  }
  return sql.length;
}
