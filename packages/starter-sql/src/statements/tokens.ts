/** `mysql` is MariaDB too. */
export type Vendor = 'sqlite' | 'postgresql' | 'mysql';
/** How SQL is read. Under NO_BACKSLASH_ESCAPES, MySQL reads its strings in another way. */
export type Syntax = Vendor | 'mysql-without-escapes';

/** A piece of SQL. White space and comments are none. */
export interface Token {
  /** A `name` is quoted, and so is never a keyword. A `mark` begins or ends a comment that MySQL runs. */
  readonly kind: 'word' | 'name' | 'string' | 'number' | 'parameter' | 'symbol' | 'mark';
  readonly text: string;
  /** A word or a name in lower case and without quotes. Otherwise the text. */
  readonly value: string;
  readonly start: number;
  readonly end: number;
}

const SPACE = /\s+/y;
const WORD = /[A-Za-z_\u0080-\uffff][\w$\u0080-\uffff]*/y;
const NUMBER = /0x[\da-f]+|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/iy;
const SYMBOL = /->>|->|<=>|<<|>>|<=|>=|<>|!=|==|\|\||::|[^]/y;
const DOLLAR_QUOTE = /\$(?:[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*)?\$/y;

type Scanned = [kind: Token['kind'], end: number];

/** What sets one vendor's SQL apart. */
interface Lexicon {
  readonly parameter: RegExp;
  endOfComment(sql: string, at: number): number | undefined;
  /** The kinds of token that are its own. */
  scan(sql: string, at: number): Scanned | undefined;
}

/** As the mysql client has it, `--` needs no space after it at the start of a line. */
const MYSQL_LINE_COMMENT = /#|--(?=\s|$)|(?<=(?:^|\n)[ \t]*)--/y;
const MYSQL_MARK = /\/\*M?!\d*|\*\/(?!\*)/y;

const LEXICONS: Record<Syntax, Lexicon> = {
  sqlite: {
    parameter: /\?\d*|[:@$]\w+/y,
    endOfComment: (sql, at) => (sql.startsWith('--', at) ? past('\n', sql, at) : endOfFlatComment(sql, at)),
    scan: (sql, at) =>
      sql[at] === '`' ? ['name', endOfQuoted(sql, at)] : sql[at] === '[' ? ['name', past(']', sql, at)] : undefined,
  },
  postgresql: {
    parameter: /\$\d+/y,
    endOfComment: (sql, at) => (sql.startsWith('--', at) ? past('\n', sql, at) : endOfNestedComment(sql, at)),
    scan: scanPostgresString,
  },
  mysql: mysqlLexicon(endOfEscaped),
  'mysql-without-escapes': mysqlLexicon(endOfQuoted),
};

export function vendorOf(syntax: Syntax): Vendor {
  return syntax === 'mysql-without-escapes' ? 'mysql' : syntax;
}

export function* tokensOf(sql: string, syntax: Syntax): Generator<Token> {
  const lexicon = LEXICONS[syntax];
  for (let start = 0; start < sql.length;) {
    const skipped = endOfMatch(SPACE, sql, start) ?? lexicon.endOfComment(sql, start);
    if (skipped !== undefined) {
      start = skipped;
      continue;
    }
    const [kind, end] = lexicon.scan(sql, start) ?? scan(sql, start, lexicon);
    const text = sql.slice(start, end);
    yield { kind, text, value: valueOf(kind, text), start, end };
    start = end;
  }
}

/** Whether it is one of these keywords or symbols. */
export function is(token: Pick<Token, 'kind' | 'value'> | undefined, ...values: string[]): boolean {
  return (token?.kind === 'word' || token?.kind === 'symbol') && values.includes(token.value);
}

export function quoteName(name: string, vendor?: Vendor): string {
  const quote = vendor === 'mysql' ? '`' : '"';
  return quote + name.replaceAll(quote, quote + quote) + quote;
}

/** For the log: values that were written into the text become `?`, and comments go. */
export function withoutValues(sql: string, syntax: Syntax): string {
  let shown = '';
  let last = 0;
  for (const { kind, text, start, end } of tokensOf(sql, syntax)) {
    shown += (shown && start > last ? ' ' : '') + (kind === 'string' || kind === 'number' ? '?' : text);
    last = end;
  }
  return shown;
}

function scan(sql: string, at: number, { parameter }: Lexicon): Scanned {
  const first = sql[at]!;
  if (first === "'") return ['string', endOfQuoted(sql, at)];
  if (first === '"') return ['name', endOfQuoted(sql, at)];
  if (sql[at + 1] === "'" && /x/i.test(first)) return ['string', endOfQuoted(sql, at + 1)];
  let end: number | undefined;
  if ((end = endOfMatch(WORD, sql, at))) return ['word', end];
  if ((end = endOfMatch(NUMBER, sql, at))) return ['number', end];
  if ((end = endOfMatch(parameter, sql, at))) return ['parameter', end];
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

/** Where a backslash takes the next character with it. */
function endOfEscaped(sql: string, at: number): number {
  const quote = sql[at];
  for (let end = at + 1; end < sql.length; end++) {
    if (sql[end] === '\\' || (sql[end] === quote && sql[end + 1] === quote)) end++;
    else if (sql[end] === quote) return end + 1;
  }
  return sql.length;
}

function endOfFlatComment(sql: string, at: number): number | undefined {
  return sql.startsWith('/*', at) ? past('*/', sql, at + 2) : undefined;
}

function endOfNestedComment(sql: string, at: number): number | undefined {
  if (!sql.startsWith('/*', at)) return undefined;
  const marks = /\/\*|\*\//g;
  marks.lastIndex = at;
  for (let depth = 0, mark = marks.exec(sql); mark; mark = marks.exec(sql)) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return undefined;
}

function scanPostgresString(sql: string, at: number): Scanned | undefined {
  const first = sql[at];
  const tagEnd = first === '$' ? endOfMatch(DOLLAR_QUOTE, sql, at) : undefined;
  if (tagEnd) return ['string', past(sql.slice(at, tagEnd), sql, tagEnd)];
  return (first === 'e' || first === 'E') && sql[at + 1] === "'" ? ['string', endOfEscaped(sql, at + 1)] : undefined;
}

function mysqlLexicon(endOfString: (sql: string, at: number) => number): Lexicon {
  return {
    parameter: /\?/y,
    endOfComment(sql, at) {
      if ('#-'.includes(sql[at]!)) return endOfMatch(MYSQL_LINE_COMMENT, sql, at) && past('\n', sql, at);
      return endOfMatch(MYSQL_MARK, sql, at) ? undefined : endOfFlatComment(sql, at);
    },
    scan(sql, at) {
      if (sql[at] === "'" || sql[at] === '"') return ['string', endOfString(sql, at)];
      if (sql[at] === '`') return ['name', endOfQuoted(sql, at)];
      const end = endOfMatch(MYSQL_MARK, sql, at);
      return end ? ['mark', end] : undefined;
    },
  };
}
