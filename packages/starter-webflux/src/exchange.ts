import type { HttpObserver, Logger } from '@vernal/boot';
import type { Context, MiddlewareHandler } from 'hono';
import { limitBody } from './body-limit';
import { errorResponse } from './problem-details';
import { isHandler, patternOf } from './routers';

export interface ExchangeSettings {
  readonly basePath: string;
  /** In bytes. A negative one is no limit. */
  readonly bodyLimit: number;
  readonly observers: readonly HttpObserver[];
  readonly logger: Logger;
}

/** What surrounds every request: the body limit, the failures that Hono lets through, and the observers. */
export function exchangeMiddleware(settings: ExchangeSettings): MiddlewareHandler {
  const { bodyLimit, observers, logger } = settings;
  return async (c, next) => {
    const start = observers.length > 0 ? performance.now() : 0;
    let thrown: unknown;
    try {
      if (bodyLimit >= 0) c.req.raw = limitBody(c.req.raw, bodyLimit);
      await next();
      if (!c.finalized) throw new Error('The handler neither returned a Response nor awaited next().');
    } catch (error) {
      // Hono's onError hears only of instances of Error.
      thrown = error;
      c.res = await errorResponse(error, c, logger);
    }
    // Hono answers HEAD by dropping the body of a GET, whose source would never hear of that.
    if (c.req.method === 'HEAD') c.res.body?.cancel().catch(() => undefined);
    if (observers.length > 0) report(c, performance.now() - start, thrown ?? c.error, settings);
  };
}

function report(c: Context, durationMs: number, error: unknown, settings: ExchangeSettings): void {
  // When middleware answers, the request still counts for the route that it was meant for.
  const path = c.req.matchedRoutes.slice(c.req.routeIndex).find(isHandler)?.path;
  const route = path === undefined ? undefined : patternOf(path.slice(settings.basePath.length) || '/');
  for (const observer of settings.observers) {
    try {
      observer.onExchange({ method: c.req.method, route, status: c.res.status, durationMs, error });
    } catch (failure) {
      settings.logger.error('An HttpObserver failed', failure);
    }
  }
}
