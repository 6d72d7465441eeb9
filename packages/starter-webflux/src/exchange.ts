import type { ServerResponse } from 'node:http';
import type { HttpExchange, HttpObserver, Logger, ServerProperties } from '@vernal/boot';
import type { Context, MiddlewareHandler } from 'hono';
import { limitBody } from './body-limit';
import { compressResponse } from './compression';
import { readExactly, writeExactly } from './exact-content';
import { streamFailures } from './node-response';
import { errorResponse, watchErrors } from './problem-details';
import { isHandler, patternOf } from './routers';
import { warnOfHonoStreams } from './streaming';

export interface ExchangeSettings extends Pick<ServerProperties, 'compression' | 'maxJsonDepth'> {
  readonly basePath: string;
  /** In bytes. A negative one is no limit. */
  readonly bodyLimit: number;
  readonly observers: readonly HttpObserver[];
  readonly logger: Logger;
}

/** The status, as nginx has it, of a request whose client went away before there was an answer. */
const CLIENT_CLOSED = 499;

/** What surrounds every request: the body limit, the failures that Hono lets through, compression, and the observers. */
export function exchangeMiddleware(settings: ExchangeSettings): MiddlewareHandler {
  const { bodyLimit, maxJsonDepth, compression, observers, logger } = settings;
  const onStream = warnOfHonoStreams(logger);
  return async (c, next) => {
    const handled = observers.length > 0 ? observe(c, settings) : undefined;
    let thrown: unknown;
    try {
      writeExactly(c, onStream);
      watchErrors(c);
      if (c.req.raw.body) readExactly(c, maxJsonDepth);
      if (bodyLimit >= 0) c.req.raw = limitBody(c.req.raw, bodyLimit);
      await next();
      if (!c.finalized) throw new Error('The handler neither returned a Response nor awaited next().');
      if (compression.enabled) await compressResponse(c, compression);
    } catch (error) {
      // Hono's onError hears only of instances of Error.
      thrown = error;

      c.res = await errorResponse(error, c, logger);
    }
    // Hono answers HEAD by dropping the body of a GET, whose source would never hear of that.
    if (c.req.method === 'HEAD') c.res.body?.cancel().catch(() => undefined);
    handled?.(thrown ?? c.error);
  };
}

/** On a socket, a request is reported when its response closes. Without one, that is when the handler has answered. */
function observe(c: Context, settings: ExchangeSettings): (error: unknown) => void {
  const began = performance.now();
  const report = (status: number, error: unknown): void =>
    tell(
      {
        method: c.req.method,
        route: routeOf(c, settings.basePath),
        status,
        durationMs: performance.now() - began,
        error,
      },
      settings,
    );
  const { outgoing } = (c.env ?? {}) as { outgoing?: ServerResponse };
  if (typeof outgoing?.once !== 'function' || outgoing.closed) {
    return (error) => report(c.req.raw.signal.aborted ? CLIENT_CLOSED : c.res.status, error);
  }
  let thrown: unknown;
  outgoing.once('close', () => {
    const failure = streamFailures.get(outgoing);
    report(
      failure ? 500 : outgoing.headersSent ? outgoing.statusCode : CLIENT_CLOSED,
      failure ? failure.error : thrown,
    );
  });
  return (error) => void (thrown = error);
}

/** When middleware answers, the request still counts for the route that it was meant for. */
export function routeOf({ req }: Context, basePath: string): string | undefined {
  const path = req.matchedRoutes.slice(req.routeIndex).find(isHandler)?.path;
  return path === undefined ? undefined : patternOf(path.slice(basePath.length) || '/');
}

function tell(exchange: HttpExchange, { observers, logger }: ExchangeSettings): void {
  for (const observer of observers) {
    try {
      observer.onExchange(exchange);
    } catch (failure) {
      logger.error('An HttpObserver failed', failure);
    }
  }
}
