import type { Readable } from 'node:stream';
import type { Dispatcher } from 'undici';
import { invalidRequest } from '../errors/errors';
import type { ClientHttpRequest } from '../request/client-http-request';
import type { RawResponse } from '../response/client-http-response';

/** An answer, and the way to give up what is unread of it. */
export interface OpenResponse extends RawResponse {
  readonly discard: () => void;
}

/** Sends one request, and follows no redirect. */
export type Transport = (request: ClientHttpRequest) => Promise<OpenResponse>;

export function newAgent(connectTimeout: number): Dispatcher {
  const { Agent } = require('undici') as typeof import('undici');
  return new Agent({ connect: { timeout: connectTimeout } });
}

export async function sendOver(dispatcher: Dispatcher, request: ClientHttpRequest): Promise<OpenResponse> {
  const { method, url, body, signal } = request;
  const answer = await dispatcher.request({
    origin: url.origin,
    path: url.pathname + url.search,
    method,
    headers: Object.fromEntries(request.headers),
    body,
    signal,
    // One deadline of ours covers both. undici's are reset by every chunk.
    headersTimeout: 0,
    bodyTimeout: 0,
  });
  // Nobody may be reading when it is cut.
  answer.body.on('error', () => {});
  const status = answer.statusCode;
  const headers = new Headers();
  for (const [name, values = []] of Object.entries(answer.headers)) {
    for (const value of [values].flat()) headers.append(name, asBytes(value));
  }
  const isBodiless = method === 'HEAD' || status === 204 || status === 304 || headers.get('content-length') === '0';
  return {
    status,
    headers,
    chunks: isBodiless ? [] : decoded(answer.body, headers),
    discard: () => answer.body.destroy(),
  };
}

/** `Headers` holds one character for each byte. */
const asBytes = (value: string): string => (/[^\0-\xff]/.test(value) ? Buffer.from(value).toString('latin1') : value);

const DECODERS = new Map([
  ['gzip', 'createGunzip'],
  ['x-gzip', 'createGunzip'],
  ['deflate', 'createInflate'],
  ['br', 'createBrotliDecompress'],
] as const);

/** So that an unknown encoding is reported as any other that cannot be unpacked. */
const ZLIB_FAILURE = 'Z_DATA_ERROR';

/** The bound on an answer's size then applies to what it unpacks to. */
function decoded(body: Readable, headers: Headers): RawResponse['chunks'] {
  const encoding = headers.get('content-encoding')?.toLowerCase() || 'identity';
  if (encoding === 'identity') return body;
  const decoder = DECODERS.get(encoding as 'gzip');
  if (decoder) for (const name of ['content-encoding', 'content-length']) headers.delete(name);
  return (async function* () {
    if (!decoder) throw Object.assign(new Error('The content encoding is not known'), { code: ZLIB_FAILURE });
    const { pipeline } = require('node:stream') as typeof import('node:stream');
    yield* pipeline(body, (require('node:zlib') as typeof import('node:zlib'))[decoder](), () => {});
  })();
}

/** For an answer that an interceptor or a request factory has made. */
export function fromFetch({ status, headers, body, bodyUsed }: Response): OpenResponse {
  // It would pass for an empty answer.
  if (bodyUsed) throw invalidRequest('A Response was given whose body has been read.', 'Give a clone() of it.');
  const discard = (): void => void body?.cancel().catch(() => {});
  return { status, headers, chunks: (body as AsyncIterable<Uint8Array> | null) ?? [], discard };
}
