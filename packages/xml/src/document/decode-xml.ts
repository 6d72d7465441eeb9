import { decodeText } from '@vernal/context/internal';
import { VernalError } from '@vernal/core';

// It matches only where the first bytes are ASCII, so a byte-order mark or UTF-16 outranks the declaration.
const DECLARED = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)["']/;

/** The text of an XML file, in the encoding that its first bytes or its declaration give. */
export function decodeXml(bytes: Buffer, file: string): string {
  const declared = DECLARED.exec(bytes.toString('latin1', 0, 512))?.[1];
  if (declared && !/^utf-?(8|16)/i.test(declared)) return decodeText(bytes, file, declared).text;

  const { text, guessedLine } = decodeText(bytes, file);
  if (guessedLine === undefined) return text;
  throw new VernalError({
    code: 'XML_MALFORMED',
    description: 'This line is not UTF-8, and the file declares no other encoding.',
    place: { file, line: guessedLine },
    action: 'Save the file as UTF-8, or declare its encoding: <?xml version="1.0" encoding="windows-1252"?>.',
  });
}
