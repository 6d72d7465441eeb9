import { HttpContent } from '@vernal/boot';

const BOUNDARY = /;\s*boundary=(?:"([^"]+)"|([^\s;]+))/i;

/** Fetch reads every field as UTF-8, whatever its part says. So fields are checked, and made UTF-8, before it sees them. */
export function withUtf8Fields(body: Buffer, contentType: string): Buffer {
  const [, quoted, plain] = BOUNDARY.exec(contentType) ?? [];
  const opening = `--${quoted ?? plain ?? ''}`;
  const pieces: Buffer[] = [];
  let copied = 0;
  for (let start = body.indexOf(opening), end; start >= 0; start = end + 2) {
    end = body.indexOf(`\r\n${opening}`, start);
    if (end < 0) break;
    const part = body.subarray(start, end);
    const gap = part.indexOf('\r\n\r\n');
    const head = part.toString('latin1', 0, Math.max(gap, 0)).replace(/ name="[^"]*"/i, '');
    if (gap < 0 || /;\s*filename\*?=/i.test(head)) continue;
    const own = /^content-type:.*charset.*$/im.exec(head)?.[0];
    const charset = HttpContent.charsetOf(own ?? contentType);
    const text = HttpContent.decodeText(part.subarray(gap + 4), charset);
    if (charset === 'utf-8') continue;
    pieces.push(body.subarray(copied, start + gap + 4), Buffer.from(text));
    copied = end;
  }
  return copied === 0 ? body : Buffer.concat([...pieces, body.subarray(copied)]);
}
