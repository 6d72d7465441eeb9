import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Route } from '../routes/route';
import type { PendingWork } from './pending-work';

const EXCHANGE = Symbol('vernal.exchange');

/** What is kept about one request. It exists only once an error, an interceptor or a scoped bean needs it. */
export class Exchange {
  /** The request-scoped beans. */
  beans: Map<string, unknown> | undefined;
  /** What ended the handling, if anything did. */
  error: unknown;
  /** Set when the error came from the application's code, and not from Fastify or a plugin. */
  failedIn: { readonly controller: object | undefined } | undefined;
  /** Set when no route would have the request. */
  isUnmatched = false;
  /** Set when the response was cut, after its status had been sent. */
  isCut = false;
  /** Set when the request has become a WebSocket. */
  isUpgraded = false;
  /** Set when a CORS policy covers the request. */
  hasCorsPolicy = false;
  /** Set when the result has been through its response schema. */
  isShaped = false;
  /** What the client would like, of a route that produces a wildcard. */
  wantedType: string | undefined;
  /** What the headers were that the result has set. */
  replacedHeaders: Map<string, unknown> | undefined;
  /** How far `preHandle` got. */
  interceptors: readonly object[] | undefined;
  #cleanUps: Record<'interceptors' | 'beans', (() => unknown)[]> | undefined;
  #isOver = false;

  private constructor(readonly reply: FastifyReply) {}

  static of(reply: FastifyReply): Exchange {
    return ((reply as { [EXCHANGE]?: Exchange })[EXCHANGE] ??= new Exchange(reply));
  }

  /** The request's beans last until the interceptors have had their last word. */
  get isOver(): boolean {
    return this.#cleanUps ? this.#isOver : this.reply.raw.closed || this.isUpgraded;
  }

  /** Runs when the response has been sent or given up: interceptors before beans, each newest first. It must not throw. */
  onEnd(stage: 'interceptors' | 'beans', cleanUp: () => unknown, pending: PendingWork): void {
    if (this.isOver) return pending.track(Promise.resolve(cleanUp()));
    if (!this.#cleanUps) {
      this.#cleanUps = { interceptors: [], beans: [] };
      this.reply.raw.once('close', () => pending.track(this.#end()));
    }
    this.#cleanUps[stage].push(cleanUp);
  }

  async #end(): Promise<void> {
    const { interceptors, beans } = this.#cleanUps!;
    for (let next; (next = interceptors.pop() ?? beans.pop());) await next();
    this.#isOver = true;
  }
}

/** What Vernal puts in the `config` of its Fastify routes. */
export interface RouteConfig {
  /** As observers see it. */
  readonly pattern?: string;
  readonly route?: Route;
}

export function routeConfig(vernal: RouteConfig): object {
  return { vernal };
}

export function configOf(request: FastifyRequest): RouteConfig {
  return (request.routeOptions.config as { vernal?: RouteConfig } | undefined)?.vernal ?? {};
}
