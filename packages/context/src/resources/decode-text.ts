import { isUtf8 } from 'node:buffer';
import { VernalError } from '@vernal/core';

/** What Windows-1252 has at 0x80 to 0x9F. Some releases of Node decode it as ISO-8859-1, which has controls there. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export interface DecodedText {
  readonly text: string;
  /** The first line that was not Unicode, and so was taken for Windows-1252. */
  readonly guessedLine?: number;
}

/** The one place where bytes become text: UTF-8 or UTF-16, with or without a byte-order mark, else Windows-1252. */
export function decodeText(bytes: Buffer, file: string, encoding?: string): DecodedText {
  const known = encoding ?? wideEncodingOf(bytes);
  const decoded = known ? { text: decodeAs(bytes, known, file) } : decodeNarrow(bytes);
  if (decoded.text.includes('\0')) throw undecodable(file, 'The file is not text in UTF-8, UTF-16 or Windows-1252.');
  // Files that were joined with `cat` have a mark at the start of each part.
  return { ...decoded, text: decoded.text.replace(/^\uFEFF+/gm, '') };
}

function wideEncodingOf(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a mark, the zero half of an ASCII character gives the order away.
  const zero = bytes.indexOf(0);
  if (zero < 0 || bytes.length % 2 !== 0) return undefined;
  let balance = 0;
  for (let at = zero; at >= 0; at = bytes.indexOf(0, at + 1)) balance += at % 2 === 1 ? 1 : -1;
  return Math.abs(balance) * 20 < bytes.length ? undefined : balance > 0 ? 'utf-16le' : 'utf-16be';
}

/** Goes by runs of non-ASCII bytes, so that one character from another editor does not garble the UTF-8 around it. */
function decodeNarrow(bytes: Buffer): DecodedText {
  if (isUtf8(bytes)) return { text: bytes.toString() };
  const latin1 = bytes.toString('latin1');
  let guessedLine: number | undefined;
  const text = latin1.replace(/\xef\xbb\xbf|[\x80-\xff]+/g, (run, offset: number) => {
    const runBytes = Buffer.from(run, 'latin1');
    if (isUtf8(runBytes)) return runBytes.toString();
    guessedLine ??= latin1.slice(0, offset).split('\n').length;
    return fromWindows1252(run);
  });
  return { text, guessedLine };
}

function fromWindows1252(latin1: string): string {
  return latin1.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]!);
}

function decodeAs(bytes: Buffer, encoding: string, file: string): string {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    return decoder.encoding === 'windows-1252' ? fromWindows1252(bytes.toString('latin1')) : decoder.decode(bytes);
  } catch (cause) {
    throw undecodable(file, `The file cannot be decoded as ${encoding}.`, cause);
  }
}

function undecodable(file: string, description: string, cause?: unknown): VernalError {
  return new VernalError({ code: 'FILE_NOT_TEXT', description, place: { file }, action: 'Save it as UTF-8.', cause });
}
