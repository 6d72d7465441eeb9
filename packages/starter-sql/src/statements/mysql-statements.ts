import type { Statement } from './statement';
import { is, tokensOf, type Syntax, type Token } from './tokens';

const OPENING_WORDS = 16;
const DELIMITER = /^delimiter[ \t]+(?:(['"`])(.+?)\1|(\S+)).*/i;
const HAS_BODY =
  /^((create|alter) (or replace )?(definer = .+? )?(aggregate )?(procedure|function|trigger|event)|begin not atomic|(\S+ : )?(if|case|loop|while|repeat|for)) /;
const BLOCKS = ['if', 'case', 'loop', 'while', 'repeat', 'for'];

/** Splits as the mysql client does, by `DELIMITER`. As with Flyway, the body of a routine needs none. */
export function splitMysql(script: string, given: Syntax): Statement[] {
  const statements: Statement[] = [];
  let [syntax, delimiter, line, counted] = [given, ';', 1, 0];
  for (let from = 0; from < script.length;) {
    const rest = script.slice(from);
    const [first] = tokensOf(rest, syntax);
    if (!first) break;
    const command = is(first, 'delimiter') ? DELIMITER.exec(rest.slice(first.start)) : null;
    if (command) {
      delimiter = command[2] ?? command[3]!;
      from += first.start + command[0].length;
      continue;
    }
    const { end, opening } = firstStatement(rest, syntax, delimiter);
    for (; counted < from + first.start; counted++) if (script[counted] === '\n') line++;
    const text = rest.slice(first.start, end);
    if (text) statements.push({ text, line, opening });
    from += end + delimiter.length;
    syntax = syntaxAfter(opening, text, syntax, given);
  }
  return statements;
}

function firstStatement(script: string, syntax: Syntax, delimiter: string): { end: number; opening: string } {
  const words: string[] = [];
  /** Only as many as it takes to know that there is no body, as a dump's statement may have millions. */
  const kept: Token[] = [];
  const hasBody = (): boolean => delimiter === ';' && HAS_BODY.test(`${words.join(' ')} `);
  const blocks = new Blocks();
  let isKeeping = true;
  for (const token of tokensOf(script, syntax)) {
    const isQuoted = token.kind === 'string' || token.kind === 'name';
    // A delimiter such as $$ may be the tail of a word, and one such as // is two symbols.
    const reach = isQuoted ? '' : script.slice(token.start, token.end + delimiter.length - 1);
    const at = reach.indexOf(delimiter);
    if (at >= 0 && !(isKeeping && hasBody() && blocks.areOpenAfter(kept.splice(0)))) {
      if (at > 0) words.push(token.value.slice(0, at));
      return { end: token.start + at, opening: words.join(' ') };
    }
    if (token.kind === 'mark') continue;
    if (isKeeping) kept.push(token);
    if (words.length < OPENING_WORDS && words.push(token.value.slice(0, 100)) === OPENING_WORDS) isKeeping = hasBody();
  }
  return { end: script.length, opening: words.join(' ') };
}

/** Follows the nesting of a body, from semicolon to semicolon. Where it errs and keeps too much together, the server splits that. */
class Blocks {
  readonly #open: string[] = [];

  areOpenAfter(tokens: readonly Token[]): boolean {
    for (const [i, token] of tokens.entries()) {
      const [previous, next] = [tokens[i - 1], tokens[i + 1]];
      if (is(previous, '.', '@') || (is(previous, 'end') && is(token, ...BLOCKS))) continue;
      if (opensBlock(tokens, i)) this.#open.push(token.value);
      // A column may be called `end`.
      const closes = is(previous, ';', 'begin', 'atomic') || is(next, 'repeat') || this.#open.at(-1) === 'case';
      if (is(token, 'end') && closes) this.#open.pop();
    }
    return this.#open.length > 0;
  }
}

function opensBlock(tokens: readonly Token[], at: number): boolean {
  const [token, next] = [tokens[at], tokens[at + 1]];
  if (is(token, 'begin')) return !is(tokens[at - 1], '(', ',', 'select') && next?.kind !== 'symbol';
  if (is(token, 'case', 'loop', 'while')) return true;
  if (is(token, 'for')) return is(tokens[at + 2], 'in');
  if (!is(token, 'if', 'repeat')) return false;
  const exists = at + (is(next, 'not') ? 2 : 1);
  if (is(tokens[exists], 'exists')) return is(tokens[exists + 1], '(');
  // Both are functions too, of several arguments.
  for (let [i, depth] = [at + 2, is(next, '(') ? 1 : 0]; depth > 0 && i < tokens.length; i++) {
    if (is(tokens[i], '(', ')')) depth += is(tokens[i], '(') ? 1 : -1;
    else if (depth === 1 && is(tokens[i], ',')) return false;
  }
  return true;
}

/** A script may set a mode that decides what a backslash means, and a dump then goes back to the one that it has kept. */
function syntaxAfter(opening: string, text: string, current: Syntax, given: Syntax): Syntax {
  const mode = opening.startsWith('set ') ? /(?<![\w$])sql_mode\s*:?=(.*)/is.exec(text)?.[1] : undefined;
  if (mode === undefined) return current;
  if (/no_backslash_escapes/i.test(mode)) return /^\s*replace/i.test(mode) ? 'mysql' : 'mysql-without-escapes';
  return /^\s*['"]/.test(mode) ? 'mysql' : /@@(session\.)?sql_mode/i.test(mode) ? current : given;
}
