/** A `Content-Disposition` by RFC 6266. A name beyond plain ASCII is sent twice: in full, and simplified for old clients. */
export function contentDisposition(kind: 'attachment' | 'inline', filename: string | undefined): string {
  if (!filename) return kind;
  const plain = filename
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]|["\\/%]/gu, '_');
  if (plain === filename) return `${kind}; filename="${plain}"`;
  // A Buffer mends half of a surrogate pair, which encodeURIComponent() refuses.
  const encoded = encodeURIComponent(Buffer.from(filename).toString()).replace(
    /['()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  return `${kind}; filename="${plain}"; filename*=UTF-8''${encoded}`;
}
