import type { DataSize, Duration } from '@vernal/boot';
import { invalidSetting } from '../errors/errors';
import { withHeader } from '../request/headers';
import { Connections } from './connections';
import { entriesOf, RequestSpec } from './request-spec';
import { callback, DEFAULTS, readBaseUrl, readSize, readTimeout, REDIRECTS, statusRule } from './settings';
import type { ClientHttpRequestFactory, ClientHttpRequestInterceptor } from './settings';
import type { Settings, StatusHandler, StatusMatch } from './settings';

/** Calls another service over HTTP. It never changes, so one serves any number of calls at once. */
export class RestClient {
  readonly #settings: Settings;

  /** Inject one, or use a builder. */
  constructor(settings: Settings) {
    if (!settings?.connections)
      throw invalidSetting('A RestClient is not constructed directly.', 'Inject one, or use RestClient.create().');
    this.#settings = settings;
  }

  /** A client outside any application: it has no properties, trace or metrics. */
  static create(baseUrl?: string | URL): RestClient {
    return (baseUrl === undefined ? RestClient.builder() : RestClient.builder().baseUrl(baseUrl)).build();
  }

  /** As `create`. In an application, inject a `RestClientBuilder`. */
  static builder(): RestClientBuilder {
    return new RestClientBuilder({ ...DEFAULTS, connections: new Connections() });
  }

  /** A builder that starts from this client's settings. */
  mutate(): RestClientBuilder {
    return new RestClientBuilder(this.#settings);
  }

  method(method: string): RequestSpec {
    return new RequestSpec(this.#settings, method);
  }

  get(): RequestSpec {
    return this.method('GET');
  }

  head(): RequestSpec {
    return this.method('HEAD');
  }

  post(): RequestSpec {
    return this.method('POST');
  }

  put(): RequestSpec {
    return this.method('PUT');
  }

  patch(): RequestSpec {
    return this.method('PATCH');
  }

  delete(): RequestSpec {
    return this.method('DELETE');
  }

  options(): RequestSpec {
    return this.method('OPTIONS');
  }
}

/** Makes clients. Each method changes it and returns it, and each bean that injects one gets its own. */
export class RestClientBuilder {
  #settings: Settings;

  /** Inject one, or use `RestClient.builder()`. */
  constructor(settings: Settings) {
    this.#settings = settings;
  }

  /** Default headers, and what interceptors add, are sent to its origin alone. */
  baseUrl(url: string | URL): this {
    return this.#with(readBaseUrl(url));
  }

  defaultHeader(name: string, ...values: string[]): this {
    return this.#with({ headers: withHeader(this.#settings.headers, name, values) });
  }

  defaultHeaders(headers: Readonly<Record<string, string>> | Headers): this {
    for (const [name, value] of entriesOf(headers)) this.defaultHeader(name, value);
    return this;
  }

  /** As `onStatus`, and asked after a request's own handlers. */
  defaultStatusHandler(match: StatusMatch, handler: StatusHandler): this {
    return this.#with({ statusRules: [...this.#settings.statusRules, statusRule(match, handler)] });
  }

  /** The first one is outermost. */
  requestInterceptor(interceptor: ClientHttpRequestInterceptor): this {
    return this.#with({ interceptors: [...this.#settings.interceptors, callback('An interceptor', interceptor)] });
  }

  connectTimeout(time: number | string | Duration): this {
    return this.#with({ connectTimeout: readTimeout(time) });
  }

  /** From the sending of a request to the last byte of its answer, redirects included. */
  readTimeout(time: number | string | Duration): this {
    return this.#with({ readTimeout: readTimeout(time) });
  }

  /** After decompression. */
  maxResponseSize(size: number | string | DataSize): this {
    return this.#with({ maxResponseSize: readSize(size) });
  }

  redirects(redirects: Settings['redirects']): this {
    if (REDIRECTS.includes(redirects)) return this.#with({ redirects });
    throw invalidSetting(`Redirects cannot be ${String(redirects)}.`, `Give one of ${REDIRECTS.join(', ')}.`);
  }

  /** An undici dispatcher, as for a proxy or a client certificate. Its connect timeout and its closing are the caller's. */
  dispatcher(dispatcher: { request(options: never): unknown }): this {
    if (typeof dispatcher?.request === 'function') return this.#with({ dispatcher });
    throw invalidSetting('That is no dispatcher.', "Give one of undici's, such as an Agent or a ProxyAgent.");
  }

  requestFactory(factory: ClientHttpRequestFactory): this {
    return this.#with({ requestFactory: callback('A request factory', factory) });
  }

  clone(): RestClientBuilder {
    return new RestClientBuilder(this.#settings);
  }

  build(): RestClient {
    return new RestClient(this.#settings);
  }

  #with(change: Partial<Settings>): this {
    this.#settings = { ...this.#settings, ...change };
    return this;
  }
}

/** A bean that changes every builder of an application, after the properties have. */
export abstract class RestClientCustomizer {
  declare private readonly extendRestClientCustomizer: never;

  /** `name` is that under `spring.http.serviceclient`. A builder that a bean injects has none. */
  abstract customize(builder: RestClientBuilder, name: string | undefined): void;
}
