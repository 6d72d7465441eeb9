import type { Duration } from '@vernal/boot';
import { invalidRequest } from '../errors/errors';
import type { ClientHttpRequest, RequestDraft } from '../request/client-http-request';
import { basicAuthorization, withHeader } from '../request/headers';
import type { UriValue } from '../request/uri-template';
import type { ClientHttpResponse } from '../response/client-http-response';
import { perform } from './call';
import { refuseAwait, ResponseSpec } from './response-spec';
import { callback, readTimeout, type Settings } from './settings';

type QueryValue = UriValue | readonly UriValue[] | undefined;

/** Describes one request. Each method changes it and returns it. */
export class RequestSpec {
  readonly #settings: Settings;
  #draft: RequestDraft;

  constructor(settings: Settings, method: string) {
    if (!/^[A-Za-z-]+$/.test(method ?? '')) throw invalidRequest('That is no HTTP method.', 'Give one such as GET.');
    this.#settings = settings;
    const empty = { template: '', variables: [], query: [], headers: new Map(), attributes: {} };
    this.#draft = { ...empty, method: method.toUpperCase() };
  }

  /** A path below the base URL, or a whole URL. Each `{variable}` takes the next value, or the field of its name. */
  uri(template: string, ...values: UriValue[]): this;
  uri(template: string, values: object): this;
  uri(url: URL): this;
  uri(template: string | URL, ...variables: unknown[]): this {
    return this.#with({ template, variables });
  }

  /** Adds a parameter, once for each item of a list, and not at all for `undefined`. */
  queryParam(name: string, ...values: QueryValue[]): this {
    const given = values.flatMap((value) => (value === undefined ? [] : [[name, value] as const]));
    return this.#with({ query: [...this.#draft.query, ...given] });
  }

  queryParams(parameters: Readonly<Record<string, QueryValue>> | URLSearchParams): this {
    for (const [name, value] of entriesOf(parameters)) this.queryParam(name, value);
    return this;
  }

  /** Replaces a default header of that name, and adds to what this request has said before. */
  header(name: string, ...values: string[]): this {
    const { headers } = this.#draft;
    const earlier = values.length > 0 ? (headers.get(String(name).toLowerCase()) ?? []) : [];
    return this.#with({ headers: withHeader(headers, name, [...earlier, ...values]) });
  }

  headers(headers: Readonly<Record<string, string>> | Headers): this {
    for (const [name, value] of entriesOf(headers)) this.#set(name, value);
    return this;
  }

  accept(...mediaTypes: string[]): this {
    return this.#set('accept', ...mediaTypes);
  }

  contentType(mediaType: string): this {
    return this.#set('content-type', mediaType);
  }

  basicAuth(username: string, password: string): this {
    return this.#set('authorization', basicAuthorization(username, password));
  }

  /** Text, bytes, a `Blob`, `URLSearchParams` and `FormData` are sent as such, and anything else as JSON. */
  body(value: unknown): this {
    return this.#with({ body: { value } });
  }

  /** Leaves a value for the interceptors. */
  attribute(name: string, value: unknown): this {
    return this.#with({ attributes: { ...this.#draft.attributes, [name]: value } });
  }

  /** Cancels the call, which then rejects with the signal's reason. */
  signal(signal: AbortSignal | undefined): this {
    if (signal === undefined || typeof signal?.aborted === 'boolean') return this.#with({ signal });
    throw invalidRequest('That is no AbortSignal.', "Give an AbortController's `signal`.");
  }

  /** In place of the client's. */
  readTimeout(time: number | string | Duration): this {
    return this.#with({ readTimeout: readTimeout(time) });
  }

  retrieve(): ResponseSpec {
    return new ResponseSpec(this.#settings, this.#draft);
  }

  /** Sends the request and hands the answer over, whatever its status. What is unread when `read` ends is dropped. */
  exchange<T>(read: (request: ClientHttpRequest, response: ClientHttpResponse) => T | Promise<T>): Promise<T> {
    callback('What reads the answer', read);
    return perform(this.#settings, this.#draft, (request, response) => read(request, response));
  }

  #set(name: string, ...values: string[]): this {
    return this.#with({ headers: withHeader(this.#draft.headers, name, values) });
  }

  #with(change: Partial<RequestDraft>): this {
    this.#draft = { ...this.#draft, ...change };
    return this;
  }
}

refuseAwait(RequestSpec);

export function entriesOf<T>(source: Readonly<Record<string, T>> | Iterable<[string, T]>): Iterable<[string, T]> {
  if (typeof source !== 'object' || !source) throw invalidRequest('Names and values were expected.', 'Give an object.');
  return Symbol.iterator in source ? source : Object.entries(source);
}
