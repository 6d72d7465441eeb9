import { invalidRequest } from '../errors/errors';
import type { ClientHttpRequest } from '../request/client-http-request';
import type { RawResponse } from '../response/client-http-response';
import { abortable, follow } from './abortable';
import { failureOf, timedOut, type Naming } from './failures';
import type { OpenResponse, Transport } from './network';

/** One pass to the service and back, under one deadline from the connection to the last byte. */
export class Exchange {
  readonly #abort = new AbortController();
  readonly #timer: NodeJS.Timeout | undefined;
  #unfollow: (() => void) | undefined;
  #response: OpenResponse | undefined;
  #isClosed = false;

  constructor(
    private readonly naming: Naming,
    millis: number,
  ) {
    if (millis > 0) this.#timer = setTimeout(() => this.#abort.abort(timedOut(naming, 'read-timeout', millis)), millis);
  }

  async send(request: ClientHttpRequest, transport: Transport): Promise<RawResponse> {
    const { signal } = this.#abort;
    this.#unfollow = follow(request.signal, this.#abort);
    signal.throwIfAborted();
    const response = (this.#response = await this.#guard(transport({ ...request, signal })));
    return { status: response.status, headers: response.headers, chunks: this.#read(response.chunks) };
  }

  /** Frees the connection, whatever is unread. */
  close(reason?: unknown): void {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    this.#unfollow?.();
    if (this.#response) this.#response.discard();
    else this.#abort.abort(reason);
  }

  async *#read(chunks: RawResponse['chunks']): AsyncGenerator<Uint8Array> {
    if (this.#isClosed)
      throw invalidRequest(`The answer to ${this.naming.call} was read too late.`, 'Read it inside exchange().');
    const source = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
    try {
      for (let step; !(step = await this.#guard(source.next())).done;) yield step.value;
    } finally {
      clearTimeout(this.#timer);
      // Not awaited: it may queue behind a read that never ends.
      void Promise.resolve(source.return?.()).catch(() => {});
    }
  }

  #guard<T>(work: T | Promise<T>): Promise<T> {
    const { signal } = this.#abort;
    return abortable(work, signal).catch((error: unknown) => {
      throw signal.aborted ? signal.reason : failureOf(error, this.naming);
    });
  }
}
