import { VernalError } from '@vernal/core';

/** One key of a .properties file. The position is that of its value. */
export interface PropertiesEntry {
  readonly key: string;
  readonly value: string;
  readonly line: number;
  readonly column: number;
  /** The value ends in white space that no backslash asks for. Java's syntax keeps it. */
  readonly hasTrailingSpace: boolean;
}

const ESCAPES: Readonly<Record<string, string>> = { t: '\t', r: '\r', n: '\n', f: '\f' };

/**
 * Reads Java's .properties syntax into documents, which `#---` separates. A repeated key appears each time.
 * With `expandLists`, `key[]=a,b` becomes `key[0]` and `key[1]`.
 */
export function parseProperties(text: string, file: string, { expandLists = true } = {}): PropertiesEntry[][] {
  const lines = text.split(/\r\n?|\n/);
  const documents: PropertiesEntry[][] = [[]];
  let lastCommentMark: string | undefined;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index]!;
    const first = line[indentOf(line)];
    if (first === '#' || first === '!') {
      // A separator that touches a comment is part of that comment.
      if (first !== lastCommentMark && /^[#!]---[ \t\f]*$/.test(line)) {
        if (documents.at(-1)!.length > 0) documents.push([]);
        continue;
      }
      if (documents.length > 1 && documents.at(-1)!.length === 0) documents.pop();
      lastCommentMark = first;
      continue;
    }
    lastCommentMark = undefined;
    if (first === undefined) continue;
    const logical = new LogicalLine(lines, index, file);
    for (const entry of logical.entries(expandLists)) documents.at(-1)!.push(entry);
    index = logical.lastIndex;
  }
  return documents.filter((entries) => entries.length > 0);
}

/** A line and those that backslashes join to it. */
class LogicalLine {
  readonly lastIndex: number;
  readonly #file: string;
  readonly #pieces: { offset: number; line: number; indent: number }[] = [];
  #piece = 0;
  #text = '';

  constructor(lines: readonly string[], index: number, file: string) {
    this.#file = file;
    for (let continues = true; continues && index < lines.length; index++) {
      const line = lines[index]!;
      const indent = indentOf(line);
      continues = isEscaped(line, line.length);
      this.#pieces.push({ offset: this.#text.length, line: index + 1, indent });
      this.#text += line.slice(indent, continues ? -1 : undefined);
    }
    this.lastIndex = index - 1;
  }

  *entries(expandLists: boolean): Generator<PropertiesEntry> {
    const keyEnd = this.#find('=: \t\f', 0);
    const key = this.#unescape(0, keyEnd);
    let start = this.#skipSpace(keyEnd);
    if (this.#text[start] === '=' || this.#text[start] === ':') start = this.#skipSpace(start + 1);
    if (key === '') return;
    if (!expandLists || !key.endsWith('[]')) {
      yield this.#entry(key, start, this.#text.length);
      return;
    }
    for (let item = 0; item === 0 || start < this.#text.length; item++) {
      const end = this.#find(',', start);
      yield this.#entry(`${key.slice(0, -2)}[${item}]`, start, end);
      start = this.#skipSpace(end + 1);
    }
  }

  /** The first of the characters that is not escaped, or the end. */
  #find(characters: string, at: number): number {
    while (at < this.#text.length && !characters.includes(this.#text[at]!)) at += this.#text[at] === '\\' ? 2 : 1;
    return at;
  }

  #skipSpace(at: number): number {
    while (isSpace(this.#text[at])) at++;
    return at;
  }

  #entry(key: string, start: number, end: number): PropertiesEntry {
    const hasTrailingSpace = end > start && isSpace(this.#text[end - 1]) && !isEscaped(this.#text, end - 1);
    return { key, ...this.#positionOf(start), value: this.#unescape(start, end), hasTrailingSpace };
  }

  #unescape(start: number, end: number): string {
    return this.#text.slice(start, end).replace(/\\(u[\da-fA-F]{4}|.)/gs, (_, escape: string, offset: number) => {
      if (escape.length > 1) return String.fromCharCode(parseInt(escape.slice(1), 16));
      if (escape !== 'u') return ESCAPES[escape] ?? escape;
      throw new VernalError({
        code: 'PROPERTIES_MALFORMED',
        description: 'Malformed \\uXXXX escape: \\u must be followed by four hexadecimal digits.',
        place: { file: this.#file, ...this.#positionOf(start + offset) },
        action: 'Complete the escape. To write a backslash, as in a Windows path, double it: C:\\\\users.',
      });
    });
  }

  /** Offsets are asked for in rising order. */
  #positionOf(offset: number): { line: number; column: number } {
    while ((this.#pieces[this.#piece + 1]?.offset ?? Infinity) <= offset) this.#piece++;
    const piece = this.#pieces[this.#piece]!;
    return { line: piece.line, column: piece.indent + offset - piece.offset + 1 };
  }
}

function isSpace(character: string | undefined): boolean {
  return character === ' ' || character === '\t' || character === '\f';
}

/** Word processors and web pages indent with no-break spaces. */
function indentOf(line: string): number {
  return line.search(/[^ \t\f\u00a0]|$/);
}

function isEscaped(text: string, at: number): boolean {
  let backslashes = 0;
  while (text[at - 1 - backslashes] === '\\') backslashes++;
  return backslashes % 2 === 1;
}
