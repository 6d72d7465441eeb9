import { isAscii, isUtf8 } from 'node:buffer';
import { VernalError } from '@vernal/core';

/** What Windows-1252 has at 0x80 to 0x9F. Some releases of Node decode it as ISO-8859-1, which has controls there. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export interface DecodedText {
  readonly text: string;
  /** The first line that was not Unicode, and so was taken for Windows-1252. */
  readonly guessedLine?: number;
  /** Why the text may not be what its author wrote, as a warning. */
  readonly doubt?: string;
}

/** The one place where bytes become text: UTF-8 or UTF-16, with or without a byte-order mark, else Windows-1252. */
export function decodeText(bytes: Buffer, file: string, encoding?: string): DecodedText {
  // A byte-order mark outranks a code page, which may have been given for many files.
  const known =
    (/^utf/i.test(encoding ?? '') ? encoding : markedEncodingOf(bytes, encoding)) ?? encoding ?? wideEncodingOf(bytes);
  const decoded = known ? { text: decodeAs(bytes, known, file) } : decodeNarrow(bytes);
  if (decoded.text.includes('\0')) throw undecodable(file, 'The file is not text in UTF-8, UTF-16 or Windows-1252.');
  // Files that were joined with `cat` have a mark at the start of each part.
  const text = decoded.text.replace(/^\uFEFF+/gm, '');
  return { ...decoded, text, doubt: doubtAbout(decoded, bytes, file, known) };
}

/** Other code pages cannot be told from Windows-1252, so the guess is never made silently. */
function doubtAbout({ text, guessedLine }: DecodedText, bytes: Buffer, file: string, encoding?: string) {
  if (guessedLine) return `${file}:${guessedLine} is not UTF-8 and was read as Windows-1252. Save the file as UTF-8.`;
  if (encoding && !/^utf/i.test(encoding) && !isAscii(bytes) && isUtf8(bytes)) {
    return `${file} looks like UTF-8, but was read as ${encoding}, as the configuration asks. Remove that setting, or save the file so.`;
  }
  const lost = text.indexOf('\uFFFD');
  if (lost < 0) return undefined;
  const line = text.slice(0, lost).split('\n').length;
  return `${file}:${line} holds the replacement character (U+FFFD), so an editor has lost a character there. Type it again.`;
}

function markedEncodingOf(bytes: Buffer, given: string | undefined): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  return given && bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 'utf-8' : undefined;
}

function wideEncodingOf(bytes: Buffer): string | undefined {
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
