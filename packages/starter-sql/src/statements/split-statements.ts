export type Vendor = 'sqlite' | 'postgresql';

/** One statement of a script. */
export interface Statement {
  readonly text: string;
  readonly line: number;
  /** Its first few words, in lower case and without comments. */
  readonly opening: string;
}

const WORD = /[A-Za-z_\u0080-\uffff][\w$\u0080-\uffff]*/y;
const DOLLAR_QUOTE = /\$(?:[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*)?\$/y;
const HAS_BODY = {
  sqlite: /^create (temp |temporary )?trigger\b/,
  postgresql: /^create (or replace )?(function|procedure)\b/,
};

/** Splits at the semicolons that are outside literals, comments, parentheses and the bodies of triggers and functions. */
export function splitStatements(script: string, vendor: Vendor): Statement[] {
  const statements: Statement[] = [];
  let start = -1;
  let words: string[] = [];
  let previous = '';
  let depth = 0;
  let isInBody = false;
  let line = 1;
  let counted = 0;

  const finish = (end: number): void => {
    for (; counted < start; counted++) if (script[counted] === '\n') line++;
    if (start >= 0) statements.push({ text: script.slice(start, end), line, opening: words.join(' ') });
    [start, words, depth] = [-1, [], 0];
  };

  for (let at = 0, end: number; at < script.length; at = end) {
    end = endOfComment(script, at, vendor) ?? at;
    if (end > at) continue;
    end = endOfLiteral(script, at, vendor) ?? endOfMatch(WORD, script, at) ?? at + 1;
    const token = end - at > 20 ? '…' : script.slice(at, end).toLowerCase();
    if (!token.trim()) continue;
    if (token === ';' && depth === 0 && !isInBody) finish(at);
    else if (start < 0) start = at;

    if (token === '(' || token === ')') depth = Math.max(0, depth + (token === '(' ? 1 : -1));
    else if (token === 'end' && (previous === ';' || previous === 'atomic')) isInBody = false;
    else if (opensBody(token, previous, vendor) && HAS_BODY[vendor].test(words.join(' '))) isInBody = true;
    if (start >= 0 && words.length < 5) words.push(token);
    previous = token;
  }
  finish(script.length);
  return statements;
}

function opensBody(token: string, previous: string, vendor: Vendor): boolean {
  return vendor === 'sqlite' ? token === 'begin' : previous === 'begin' && token === 'atomic';
}

function endOfMatch(pattern: RegExp, script: string, at: number): number | undefined {
  pattern.lastIndex = at;
  return pattern.test(script) ? pattern.lastIndex : undefined;
}

/** What is never closed runs to the end, for the database to complain of. */
function past(closer: string, script: string, from: number): number {
  const found = script.indexOf(closer, from);
  return found < 0 ? script.length : found + closer.length;
}

function endOfComment(script: string, at: number, vendor: Vendor): number | undefined {
  if (script.startsWith('--', at)) return past('\n', script, at);
  if (!script.startsWith('/*', at)) return undefined;
  if (vendor === 'sqlite') return past('*/', script, at + 2);
  // PostgreSQL's comments nest.
  const marks = /\/\*|\*\//g;
  marks.lastIndex = at;
  for (let depth = 0, mark = marks.exec(script); mark; mark = marks.exec(script)) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return undefined;
}

function endOfLiteral(script: string, at: number, vendor: Vendor): number | undefined {
  const first = script[at]!;
  // A doubled quote reads as two literals in a row, which splits the same.
  if (first === "'" || first === '"') return past(first, script, at + 1);
  if (vendor === 'sqlite')
    return first === '`' || first === '[' ? past(first === '[' ? ']' : '`', script, at + 1) : undefined;
  const tagEnd = first === '$' ? endOfMatch(DOLLAR_QUOTE, script, at) : undefined;
  if (tagEnd) return past(script.slice(at, tagEnd), script, tagEnd);
  if ((first !== 'e' && first !== 'E') || script[at + 1] !== "'") return undefined;
  for (let end = at + 2; end < script.length; end++) {
    if (script[end] === '\\' || script.startsWith("''", end)) end++;
    else if (script[end] === "'") return end + 1;
  }
  return script.length;
}
