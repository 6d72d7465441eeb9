import type { HttpObserver, Logger } from '@vernal/boot';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { configOf, Exchange } from '../handling/exchange';
import { pathOf } from '../http/request-path';

/** The status, as nginx has it, of a request whose client went away before there was an answer. */
const CLIENT_CLOSED = 499;

export interface Audience {
  readonly observers: readonly HttpObserver[];
  readonly accessLog: Logger | undefined;
  readonly logger: Logger;
  readonly contextPath: string;
}

/** Reports a request when its response closes. Fastify's `onResponse` would miss those that are given up. */
export function observe(request: FastifyRequest, reply: FastifyReply, audience: Audience): void {
  const { observers, accessLog, logger, contextPath } = audience;
  const began = performance.now();
  // A closed socket no longer knows its peer.
  const client = accessLog && request.ip;
  reply.raw.once('close', () => {
    const durationMs = performance.now() - began;
    const { method } = request;
    const { error, isUnmatched, isCut, isUpgraded } = Exchange.of(reply);
    const status = isUpgraded ? 101 : isCut ? 500 : reply.raw.headersSent ? reply.statusCode : CLIENT_CLOSED;
    const route = isUnmatched ? undefined : (configOf(request).pattern ?? pluginRoute(request, contextPath));
    accessLog?.info(`${method} ${pathOf(request)} ${status}`, { client, ms: Math.round(durationMs * 10) / 10 });
    for (const observer of observers) {
      try {
        observer.onExchange({ method, route, status, durationMs, error: isUnmatched ? undefined : error });
      } catch (failure) {
        logger.error(`${observer.constructor.name} failed in onExchange()`, failure);
      }
    }
  });
}

function pluginRoute({ routeOptions: { url } }: FastifyRequest, contextPath: string): string | undefined {
  return contextPath && url?.startsWith(`${contextPath}/`) ? url.slice(contextPath.length) : url;
}
