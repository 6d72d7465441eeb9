/** Headers that describe a response that failed, and would misdescribe the error that is sent in its place. */
export const STALE_HEADERS: readonly string[] = [
  'accept-ranges',
  'age',
  'cache-control',
  'content-disposition',
  'content-encoding',
  'content-language',
  'content-length',
  'content-location',
  'content-range',
  'content-type',
  'etag',
  'expires',
  'last-modified',
  'location',
  'transfer-encoding',
];

const OF_ONE_CONNECTION = [
  'connection',
  'keep-alive',
  'proxy-authenticate',
  'te',
  'trailer',
  'transfer-encoding',
  'upgrade',
];

/** The headers to send with the body of a response. `fetch()` unpacks a body, and leaves the headers as they came. */
export function headersToRelay({ headers, type }: Response): Headers {
  const relayed = new Headers(headers);
  if (type === 'default') return relayed;
  const named = listOf(headers.get('connection')).filter((name) => /^[\w-]+$/.test(name));
  for (const name of [...OF_ONE_CONNECTION, ...named]) relayed.delete(name);
  const codings = listOf(headers.get('content-encoding'));
  if (codings.length > 0 && codings.every(isUnpackedByFetch)) {
    relayed.delete('content-encoding');
    relayed.delete('content-length');
  }
  return relayed;
}

function isUnpackedByFetch(coding: string): boolean {
  if (coding.toLowerCase() !== 'zstd') return /^((x-)?gzip|deflate|br)$/i.test(coding);
  const [major = 0, minor = 0] = (process.versions.undici ?? '').split('.').map(Number);
  return major > 7 || (major === 7 && minor >= 11);
}

/** One value of `Vary` that names each header of the given values once. */
export function mergeVary(...values: unknown[]): string {
  const names = values.flat().flatMap(listOf);
  const isFirst = (name: string, at: number): boolean =>
    names.findIndex((other) => other.toLowerCase() === name.toLowerCase()) === at;
  return names.includes('*') ? '*' : names.filter(isFirst).join(', ');
}

function listOf(value: unknown): string[] {
  return typeof value === 'string' ? value.split(',').flatMap((item) => item.trim() || []) : [];
}
