import { harmless, takeCredentials, toHeaders, type HeaderValues } from './headers';
import { writeBody } from './request-body';
import type { UriDraft } from './uri-template';

/** A request that is ready to be sent. An interceptor changes its `headers` or its `url`, or passes on a copy. */
export interface ClientHttpRequest {
  readonly method: string;
  readonly url: URL;
  readonly headers: Headers;
  readonly body: Uint8Array | undefined;
  /** What the caller has left for the interceptors with `attribute()`. */
  readonly attributes: Readonly<Record<string, unknown>>;
  /** Aborts when the call is cancelled. */
  readonly signal: AbortSignal;
}

/** What the caller has said about a request. */
export interface RequestDraft extends UriDraft {
  readonly method: string;
  readonly headers: HeaderValues;
  /** In a box, because `undefined` as a body is a mistake to report. */
  readonly body?: { readonly value: unknown };
  readonly attributes: Readonly<Record<string, unknown>>;
  readonly signal?: AbortSignal;
  readonly readTimeout?: number;
}

export interface PreparedRequest {
  readonly request: ClientHttpRequest;
  /** What is left to do to it after the interceptors. */
  readonly seal: (request: ClientHttpRequest) => ClientHttpRequest;
}

interface Defaults {
  readonly baseUrl: URL | undefined;
  readonly headers: HeaderValues;
  readonly trace: Record<string, string>;
  readonly signal: AbortSignal;
}

const USUAL: HeaderValues = new Map([
  ['accept', ['application/json, */*;q=0.8']],
  ['accept-encoding', ['gzip']],
  ['user-agent', ['vernal']],
]);

/** What belongs to the client, be it a default or an interceptor's doing, goes to the origin of its base URL alone. */
export async function prepareRequest(draft: RequestDraft, url: URL, defaults: Defaults): Promise<PreparedRequest> {
  const { baseUrl, signal } = defaults;
  const own = new Map([...takeCredentials(url), ...draft.headers]);
  const trace = new Map(Object.entries(defaults.trace).map(([name, value]) => [name, [value]]));
  const headers = toHeaders(USUAL, trace, defaults.headers, own);
  const body = draft.body && (await writeBody(draft.body.value, headers.get('content-type') ?? undefined));
  if (body) {
    headers.set('content-type', body.contentType);
    own.delete('content-type');
  }
  const request = {
    method: draft.method,
    url,
    headers,
    body: body?.bytes,
    attributes: { ...draft.attributes },
    signal,
  };
  if (!baseUrl || baseUrl.origin === url.origin) return { request, seal: (changed) => changed };

  const { href } = url;
  const strip = (from: Headers): Headers => {
    const kept = harmless(from);
    for (const [name, value] of toHeaders(own)) kept.set(name, value);
    return kept;
  };
  return {
    request: { ...request, headers: strip(headers) },
    seal: (changed) => ({ ...changed, url: new URL(href), headers: strip(changed.headers) }),
  };
}
