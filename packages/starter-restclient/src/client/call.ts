import type { Span } from '@vernal/boot';
import type { Dispatcher } from 'undici';
import { clientClosed, invalidRequest } from '../errors/errors';
import { prepareRequest, type ClientHttpRequest, type RequestDraft } from '../request/client-http-request';
import { expandUri, labelOf } from '../request/uri-template';
import { ClientHttpResponse, type RawResponse } from '../response/client-http-response';
import { abortable, follow } from '../transport/abortable';
import { Exchange } from '../transport/exchange';
import type { Naming } from '../transport/failures';
import { fromFetch, sendOver, type Transport } from '../transport/network';
import { followRedirects } from '../transport/redirects';
import type { Settings } from './settings';

/** Makes a call's result of its answer. `call` is how errors name it. */
export type Reader<T> = (request: ClientHttpRequest, response: ClientHttpResponse, call: string) => T | Promise<T>;

export async function perform<T>(settings: Settings, draft: RequestDraft, read: Reader<T>): Promise<T> {
  return new Call(settings, draft).run(read);
}

/** One use of a client, from the interceptors to the last byte that is read. */
class Call {
  readonly #abort = new AbortController();
  readonly #exchanges: Exchange[] = [];
  readonly #url: URL;
  readonly #label: string | undefined;
  readonly #naming: Naming;
  #status: number | undefined;
  #isOver = false;

  constructor(
    private readonly settings: Settings,
    private readonly draft: RequestDraft,
  ) {
    const { name, baseUrl } = settings;
    this.#url = expandUri(draft, baseUrl);
    this.#label = labelOf(draft.template);
    this.#naming = {
      // The base URL's path is left out too: that of a web hook is its password.
      call: `${draft.method} ${this.#label ?? 'of a URL'} at ${this.#url.origin}${name ? ` (${name})` : ''}`,
      setting: (key) =>
        name ? `spring.http.serviceclient.${name}.${key}` : `the client's ${key.replaceAll('-', ' ')}`,
    };
  }

  run<T>(read: Reader<T>): Promise<T> {
    const { tracer } = this.settings;
    if (!tracer) return this.#observed(read);
    const { method } = this.draft;
    const { hostname, port, protocol } = this.#url;
    const attributes = {
      'http.request.method': method,
      'server.address': hostname,
      'server.port': Number(port) || (protocol === 'https:' ? 443 : 80),
      'url.template': this.#label,
    };
    const name = this.#label ? `${method} ${this.#label}` : method;
    return tracer.span(name, { kind: 'client', attributes }, (span) => this.#observed(read, span));
  }

  giveUp(): void {
    this.#abort.abort(clientClosed(this.#naming.call));
  }

  async #observed<T>(read: Reader<T>, span?: Span): Promise<T> {
    const { connections, observer, name } = this.settings;
    const { signal } = this.#abort;
    const began = performance.now();
    const unfollow = follow(this.draft.signal, this.#abort);
    if (connections.isClosed) this.giveUp();
    connections.begin(this);
    let error: unknown;
    try {
      signal.throwIfAborted();
      return await abortable(this.#answer(read), signal);
    } catch (thrown) {
      error = thrown;
      throw thrown;
    } finally {
      this.#isOver = true;
      unfollow();
      for (const exchange of this.#exchanges) exchange.close(error);
      connections.end(this);
      const status = this.#status;
      if (status !== undefined) span?.setAttribute('http.response.status_code', status);
      const call = { client: name ?? this.#url.hostname, method: this.draft.method, uri: this.#label };
      observer?.onCall({ ...call, status, error, durationMs: performance.now() - began });
    }
  }

  async #answer<T>(read: Reader<T>): Promise<T> {
    const { baseUrl, credentials = [], headers, interceptors, tracer } = this.settings;
    const { request, seal } = await prepareRequest(this.draft, this.#url, {
      baseUrl,
      headers: new Map([...credentials, ...headers]),
      trace: tracer?.carrier() ?? {},
      signal: this.#abort.signal,
    });
    const from = async (index: number, passed: ClientHttpRequest | undefined): Promise<ClientHttpResponse> => {
      if (!passed?.url) throw invalidRequest('An interceptor passed no request on.', 'Write next(request).');
      const interceptor = interceptors[index];
      if (!interceptor) return this.#send(seal(passed));
      const answer = await interceptor(passed, (next) => from(index + 1, next));
      if (answer instanceof ClientHttpResponse) return answer;
      if (typeof answer?.status === 'number' && answer.headers) return this.#wrap(fromFetch(answer));
      throw invalidRequest('An interceptor gave no answer.', 'Return what next(request) gives, or a Response.');
    };
    const response = await from(0, request);
    this.#status = response.status;
    return read(request, response, this.#naming.call);
  }

  async #send(request: ClientHttpRequest): Promise<ClientHttpResponse> {
    const { readTimeout, redirects } = this.settings;
    this.#abort.signal.throwIfAborted();
    if (this.#isOver) throw invalidRequest('An interceptor called next() after the call had ended.', 'Await it.');
    const once = transportOf(this.settings);
    const transport: Transport =
      redirects === 'dont-follow' ? once : (first) => followRedirects(this.#naming.call, first, once);
    const exchange = new Exchange(this.#naming, this.draft.readTimeout ?? readTimeout);
    this.#exchanges.push(exchange);
    return this.#wrap(await exchange.send(request, transport));
  }

  #wrap(response: RawResponse): ClientHttpResponse {
    const { call, setting } = this.#naming;
    const maxBytes = this.settings.maxResponseSize;
    return new ClientHttpResponse(response, { call, maxBytes, limitName: setting('max-response-size') });
  }
}

/** It loads undici, which must come before the deadline is set. */
function transportOf({ connections, connectTimeout, dispatcher, requestFactory, tracer }: Settings): Transport {
  if (requestFactory) return async (request) => fromFetch(await requestFactory(request));
  const agent = (dispatcher as Dispatcher | undefined) ?? connections.agentFor(connectTimeout);
  return (request) => (tracer ? tracer.suppress(() => sendOver(agent, request)) : sendOver(agent, request));
}
