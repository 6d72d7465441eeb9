import { InvalidResponseError } from '../errors/errors';
import type { ClientHttpRequest } from '../request/client-http-request';
import { harmless } from '../request/headers';
import { isHttp } from '../request/uri-template';
import type { OpenResponse, Transport } from './network';

const REDIRECTS = new Set([301, 302, 303, 307, 308]);
const MOST = 20;

/** Follows redirects as fetch does, but takes far less along to another origin. */
export async function followRedirects(call: string, first: ClientHttpRequest, send: Transport): Promise<OpenResponse> {
  for (let request = first, count = 0; ; count++) {
    const response = await send(request);
    const location = response.headers.get('location');
    if (location === null || !REDIRECTS.has(response.status)) return response;
    response.discard();
    const next = count < MOST ? redirected(request, response.status, location) : `more than ${MOST} times`;
    if (typeof next === 'string') {
      const action = 'Correct the URL, or set redirects to dont-follow and read the Location header.';
      throw new InvalidResponseError(call, `redirects ${next}`, { action });
    }
    request = next;
  }
}

/** The next request, or why there is none. */
function redirected(request: ClientHttpRequest, status: number, location: string): ClientHttpRequest | string {
  const target = location.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
  const url = URL.canParse(target, request.url.href) ? new URL(target, request.url) : undefined;
  if (!url || !isHttp(url)) return 'to what is no http or https URL';
  if (request.url.protocol === 'https:' && url.protocol === 'http:') return 'from https to http';
  url.username = url.password = url.hash = '';
  // What has been left behind stays so, also if a later redirect leads home.
  const headers = url.origin === request.url.origin ? new Headers(request.headers) : harmless(request.headers);
  const becomesGet = status === 303 ? request.method !== 'HEAD' : status < 303 && request.method === 'POST';
  if (!becomesGet) return { ...request, url, headers };
  for (const name of [...headers.keys()]) if (name.startsWith('content-')) headers.delete(name);
  return { ...request, url, headers, method: 'GET', body: undefined };
}
