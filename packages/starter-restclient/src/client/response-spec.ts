import { invalidRequest } from '../errors/errors';
import type { RequestDraft } from '../request/client-http-request';
import { checkBodyType, type BodyOf, type BodyType, type ClientHttpResponse } from '../response/client-http-response';
import { statusError } from '../response/status-error';
import { perform } from './call';
import { statusRule, type Settings, type StatusHandler, type StatusMatch, type StatusRule } from './settings';

/** An answer that has been read. */
export interface HttpEntity<Body> {
  readonly status: number;
  readonly headers: Headers;
  readonly body: Body;
}

/** Says how the answer is read. Each method that returns a promise sends the request. */
export class ResponseSpec {
  #rules: readonly StatusRule[] = [];
  readonly #settings: Settings;
  readonly #draft: RequestDraft;

  constructor(settings: Settings, draft: RequestDraft) {
    this.#settings = settings;
    this.#draft = draft;
  }

  /** The first handler that matches takes the place of the error for a status from 400 up. */
  onStatus(match: StatusMatch, handler: StatusHandler): this {
    this.#rules = [...this.#rules, statusRule(match, handler)];
    return this;
  }

  /** A redirect that was not followed is an error here, since its body would pass for the resource. */
  async body<Type extends BodyType | undefined = undefined>(type?: Type): Promise<BodyOf<Type>> {
    checkBodyType(type);
    return this.#retrieve(300, (response) => response.body(type));
  }

  async toEntity<Type extends BodyType | undefined = undefined>(type?: Type): Promise<HttpEntity<BodyOf<Type>>> {
    checkBodyType(type);
    return this.#retrieve(400, async (response) => {
      const { status, headers } = response;
      return { status, headers, body: await response.body(type) };
    });
  }

  /** Does not wait for the body. */
  toBodilessEntity(): Promise<HttpEntity<undefined>> {
    return this.#retrieve(400, ({ status, headers }) => ({ status, headers, body: undefined }));
  }

  #retrieve<T>(firstFailure: number, read: (response: ClientHttpResponse) => T | Promise<T>): Promise<T> {
    const rules = [...this.#rules, ...this.#settings.statusRules];
    return perform(this.#settings, this.#draft, async (request, response, call) => {
      const [, handler] = rules.find(([matches]) => matches(response.status)) ?? [];
      if (handler) await handler(request, response);
      else if (response.status >= firstFailure) throw await statusError(call, response);
      return read(response);
    });
  }
}

/** Awaiting half a call would otherwise send nothing, and pass for a success. */
export function refuseAwait({ prototype }: { prototype: object }): void {
  const then = (): never => {
    throw invalidRequest(
      'A request was awaited that has not been sent.',
      'End it with retrieve() and then body(), toEntity() or toBodilessEntity(), or with exchange().',
    );
  };
  Object.defineProperty(prototype, 'then', { value: then });
}

refuseAwait(ResponseSpec);
