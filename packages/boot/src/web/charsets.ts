import { TextDecoder } from 'node:util';

/** A fault of the request. It has the shape that http-errors has, which both web stacks answer with its status. */
export class UnreadableContentError extends Error {
  readonly expose = true;

  constructor(
    readonly statusCode: 400 | 415,
    message: string,
  ) {
    super(message);
  }
}

/** In lower case, and `utf-8` when the type names none. */
export function charsetOf(contentType: string | undefined): string {
  const named = contentType?.includes(';') && /;\s*charset\s*=\s*"?([^\s";]+)/i.exec(contentType)?.[1]?.toLowerCase();
  return !named || named === 'utf8' ? 'utf-8' : named;
}

const UTF_8 = new TextDecoder('utf-8', { fatal: true });
// The web's decoders read both of these as windows-1252.
const ASCII = /^(us-)?ascii$/;
const LATIN_1 = /^(iso[-_]?8859[-_]?1|latin-?1)$/;

/** Never puts a replacement character in place of bytes that are wrong. */
export function decodeText(bytes: Uint8Array, charset: string): string {
  try {
    if (charset === 'utf-8') return UTF_8.decode(bytes);
    if (ASCII.test(charset) && bytes.some((byte) => byte > 127)) throw new TypeError();
    // Without a mark, UTF-16 is big-endian.
    const decoder = new TextDecoder(charset === 'utf-16' && !isLittleEndian(bytes) ? 'utf-16be' : charset, {
      fatal: true,
    });
    // Unless it streams, Node 20 reads windows-1252 as Latin-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (error) {
    if ((error as Error).name === 'RangeError') throw new UnreadableContentError(415, 'The charset is not known.');
    throw new UnreadableContentError(400, `Expected text in ${charset}`);
  }
}

const isLittleEndian = ([first, second]: Uint8Array): boolean => first === 0xff || (first !== 0 && second === 0);

/** Throws for a character that the charset lacks, and for a charset of several bytes other than Unicode's. */
export function encodeText(text: string, charset: string): Buffer {
  if (charset === 'utf-8') return Buffer.from(text);
  if (charset === 'utf-16le') return Buffer.from(text, 'utf16le');
  if (/^utf-16(be)?$/.test(charset))
    return Buffer.from(charset === 'utf-16' ? `\uFEFF${text}` : text, 'utf16le').swap16();
  const table = tableOf(charset);
  const bytes = Buffer.allocUnsafe(text.length);
  for (let at = 0; at < text.length; at++) {
    const byte = table.get(text[at]!);
    if (byte === undefined)
      throw new RangeError(`The text has a character, at ${at}, that cannot be sent as ${charset}.`);
    bytes[at] = byte;
  }
  return bytes;
}

const tables = new Map<string, ReadonlyMap<string, number>>();

/** Node only decodes, so this turns a decoder round. */
function tableOf(charset: string): ReadonlyMap<string, number> {
  const known = tables.get(charset);
  if (known) return known;
  const table = new Map<string, number>();
  for (let byte = 0; byte < 256; byte++) {
    try {
      table.set(LATIN_1.test(charset) ? String.fromCharCode(byte) : decodeText(Uint8Array.of(byte), charset), byte);
    } catch {
      // The byte means nothing by itself.
    }
  }
  if (table.size === 0) throw new RangeError(`The charset ${charset} is not known.`);
  tables.set(charset, table);
  return table;
}

/** The fields of `application/x-www-form-urlencoded`. One that is repeated is a list. */
export function parseForm(bytes: Uint8Array, charset: string): Record<string, string | string[]> {
  const decode = (part: string): string => {
    if (!/[%+\x80-\xff]/.test(part)) return part;
    const unescaped = part
      .replaceAll('+', ' ')
      .replace(/%([\da-f]{2})/gi, (_escape, hex: string) => String.fromCharCode(parseInt(hex, 16)));
    return decodeText(Buffer.from(unescaped, 'latin1'), charset);
  };
  if (decodeText(Buffer.from('a=b&'), charset) !== 'a=b&')
    throw new UnreadableContentError(415, 'Send the form as UTF-8.');
  const fields = Object.create(null) as Record<string, string | string[]>;
  for (const pair of Buffer.from(bytes).toString('latin1').split('&')) {
    if (pair === '') continue;
    const split = pair.includes('=') ? pair.indexOf('=') : pair.length;
    const [name, value] = [decode(pair.slice(0, split)), decode(pair.slice(split + 1))];
    const earlier = fields[name];
    if (Array.isArray(earlier)) earlier.push(value);
    else fields[name] = earlier === undefined ? value : [earlier, value];
  }
  return fields;
}
