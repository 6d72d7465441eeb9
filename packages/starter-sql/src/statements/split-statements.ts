import { splitMysql } from './mysql-statements';
import type { Statement } from './statement';
import { is, tokensOf, type Syntax, type Token } from './tokens';

export type { Statement };

type Vendor = keyof typeof HAS_BODY;

const OPENING_WORDS = 10;
const HAS_BODY = {
  sqlite: /^create (temp |temporary )?trigger\b/,
  postgresql: /^create (or replace )?(function|procedure)\b/,
};

/** Splits at the semicolons that are outside literals, comments, parentheses and the bodies of triggers and functions. */
export function splitStatements(script: string, syntax: Syntax): Statement[] {
  return syntax === 'sqlite' || syntax === 'postgresql'
    ? splitAtSemicolons(script, syntax)
    : splitMysql(script, syntax);
}

function splitAtSemicolons(script: string, vendor: Vendor): Statement[] {
  const statements: Statement[] = [];
  let [line, counted] = [1, 0];
  for (let from = 0; from < script.length;) {
    const { start, end, opening, readsRows } = firstStatement(script.slice(from), vendor);
    const [begins, ends] = [from + start, from + end];
    const [rows, next] = readsRows ? rowsAfter(script, ends) : [undefined, ends + 1];
    from = next;
    if (!opening) continue;
    for (; counted < begins; counted++) if (script[counted] === '\n') line++;
    statements.push({ text: script.slice(begins, ends), line, opening, rows });
  }
  return statements;
}

function firstStatement(
  script: string,
  vendor: Vendor,
): { start: number; end: number; opening: string; readsRows: boolean } {
  const words: string[] = [];
  let [start, end, depth] = [0, script.length, 0];
  let [isInBody, readsRows] = [false, false];
  let previous: Token | undefined;
  for (const token of tokensOf(script, vendor)) {
    if (is(token, ';') && depth === 0 && !isInBody) {
      end = token.start;
      break;
    }
    if (!previous) start = token.start;
    if (is(token, '(', ')')) depth = Math.max(0, depth + (token.value === '(' ? 1 : -1));
    else if (is(token, 'end') && is(previous, ';', 'atomic')) isInBody = false;
    else if (opensBody(token, previous, vendor) && HAS_BODY[vendor].test(words.join(' '))) isInBody = true;
    else if (is(token, 'stdin') && is(previous, 'from') && words[0] === 'copy') readsRows = true;
    if (words.length < OPENING_WORDS) words.push(token.kind === 'string' ? token.value.slice(0, 100) : token.value);
    previous = token;
  }
  return { start, end, opening: words.join(' '), readsRows };
}

function opensBody(token: Token, previous: Token | undefined, vendor: Vendor): boolean {
  return vendor === 'sqlite' ? is(token, 'begin') : is(previous, 'begin') && is(token, 'atomic');
}

/** They begin on the next line, and end at a line that holds `\.`. */
function rowsAfter(script: string, at: number): [rows: string, next: number] {
  const start = script.indexOf('\n', at) + 1 || script.length;
  const mark = /^\\\.[ \t]*$/gm;
  mark.lastIndex = start;
  const found = mark.exec(script);
  return [script.slice(start, found?.index), found ? mark.lastIndex : script.length];
}
