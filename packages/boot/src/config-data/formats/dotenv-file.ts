import { MapPropertySource, originAt, VernalError } from '@vernal/context';
import type { FileResource, Place, PropertyProvider } from '@vernal/context';
import { CURLY_QUOTES, hasCurlyQuotes } from './advice';

export const DOTENV_SOURCE = '.env';

const ASSIGNMENT = /^\s*(?:export\s+)?([^\s=:#"']+)(?:\s*=|:(?=\s)|\s*$)\s*/;
const NEXT_QUOTED = /^\s*(?:export\s+)?\w+=(["'`])(?!\s*$|\s+#)/;

/**
 * dotenv reads the values. It knows no line numbers and skips what it cannot read, so it is given one assignment at
 * a time, and only a whole one.
 */
export function loadDotenvFile(resource: FileResource): PropertyProvider {
  const source = new MapPropertySource(DOTENV_SOURCE, {}, { holdsVariables: true });
  const lines = resource.readText().split(/\r\n?|\n/);
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index]!;
    if (/^\s*(#|$)/.test(line)) continue;
    const [start, name] = ASSIGNMENT.exec(line) ?? [];
    const place = { file: resource.path, line: index + 1, column: (start?.length ?? 0) + 1 };
    if (!start || !name)
      throw malformed(place, 'The line is not an assignment.', 'Write NAME=value, or start a comment with #.');
    // To Docker, a name alone means that the real variable is passed on.
    if (!/[=:]/.test(start)) continue;

    const rest = line.slice(start.length);
    const quoted = /^["'`]/.test(rest) ? readQuoted(lines, index, start.length, place) : undefined;
    source.set(name, quoted?.value ?? readBare(rest, /\s$/.test(start), place), originAt(place));
    index = quoted?.lastIndex ?? index;
  }
  return source;
}

/** A `#` only starts a comment after a space, so that it survives in a password. */
function readBare(text: string, followsSpace: boolean, place: Place): string {
  const value = parseValue(hide(followsSpace ? ` ${text}` : text, /(?<!\s)#/g)).trim();
  if (hasCurlyQuotes(value)) throw malformed(place, CURLY_QUOTES.description, CURLY_QUOTES.action);
  return withShellDefaults(value);
}

function readQuoted(lines: readonly string[], first: number, column: number, place: Place) {
  const quote = lines[first]![column]!;
  const closing = new RegExp(`${quote}\\s*(?:(?<=\\s)#|$)`);
  const pieces: string[] = [];
  for (let index = first; index < lines.length; index++) {
    const line = index === first ? lines[index]!.slice(column + 1) : lines[index]!;
    const end = closing.exec(line)?.index;
    // Another assignment that opens a quote shows that this one was never closed. The last line of Base64 is none.
    if (index > first && NEXT_QUOTED.exec(line)?.[1] === quote) break;
    pieces.push(line.slice(0, end));
    if (end !== undefined) return { value: unquote(pieces.join('\n'), quote), lastIndex: index };
  }
  throw malformed(place, `The value's opening ${quote} is never closed.`, `End the value with ${quote}.`);
}

function unquote(inner: string, quote: string): string {
  const text = quote === '"' ? inner.replaceAll('\\"', '"') : inner;
  const value = parseValue(quote + hide(text, new RegExp(quote, 'g')) + quote);
  return quote === '"' ? withShellDefaults(value) : value.replace(/\$\{(?=[^{}]*\})/g, () => '\\${');
}

/** Keeps characters from meaning anything to dotenv. Decoded text never holds a NUL of its own. */
function hide(text: string, characters: RegExp): string {
  return text.replace(characters, (character) => `\0${character.charCodeAt(0)}\0`);
}

function parseValue(written: string): string {
  const { parse } = require('dotenv') as typeof import('dotenv');
  // Its patterns take Unicode's line separators for line ends.
  const { VALUE = '' } = parse(`VALUE=${hide(written, /[\u2028\u2029]/g)}`);
  return VALUE.replace(/\0(\d+)\0/g, (_, code: string) => String.fromCharCode(Number(code)));
}

/** The shell's `${NAME:-default}` is `${NAME:default}` here. */
function withShellDefaults(value: string): string {
  return value.replace(/(\$\{\w+:)-/g, '$1');
}

function malformed(place: Place, description: string, action: string): VernalError {
  return new VernalError({ code: 'DOTENV_MALFORMED', description, place, action });
}
