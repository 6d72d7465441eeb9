import fs from 'node:fs';

/**
 * Changes a user's file, and leaves the rest of its bytes as they are. The edit sees no byte-order mark, and may add only
 * ASCII, since the code page is not known. Lines that it adds get the file's own ending.
 */
export function editText(file: string, edit: (text: string, newline: string) => string): boolean {
  const bytes = fs.existsSync(file) ? fs.readFileSync(file) : Buffer.alloc(0);
  const isWide =
    bytes.length > 0 &&
    bytes.length % 2 === 0 &&
    (/^(fffe|feff)/.test(bytes.toString('hex', 0, 2)) || bytes.includes(0));
  const isSwapped = isWide && (bytes[0] === 0xfe || (bytes[0] !== 0xff && bytes.indexOf(0) % 2 === 0));
  const encoding = isWide ? 'utf16le' : 'latin1';
  const whole = (isSwapped ? bytes.swap16() : bytes).toString(encoding);
  const mark = /^(\uFEFF|\xEF\xBB\xBF)?/.exec(whole)![0];
  const text = whole.slice(mark.length);
  const edited = edit(text, /\r\n?|\n/.exec(text)?.[0] ?? '\n');
  if (edited === text) return false;
  const written = Buffer.from(mark + edited, encoding);
  fs.writeFileSync(file, isSwapped ? written.swap16() : written);
  return true;
}
