import type { RequestListener, ServerResponse } from 'node:http';
import type { Span, Tracer } from '@vernal/boot';
import type { Context, MiddlewareHandler } from 'hono';
import { routeOf } from './exchange';
import { streamFailures } from './node-response';

/** The spans of the requests that came through our own server. */
const spans = new WeakMap<object, Span>();

/** Runs each request in its trace, whichever handler answers it. While tracing is off it costs nothing. */
export function traceRequests(tracer: Tracer | undefined, listener: RequestListener): RequestListener {
  if (!tracer?.isEnabled()) return listener;
  return (incoming, outgoing) =>
    tracer.serve(incoming, outgoing, (span) => {
      spans.set(incoming, span);
      listener(incoming, outgoing);
    });
}

/** Names a request's span after its route. A request from a host that brings its own server gets its trace here. */
export function tracingMiddleware(tracer: Tracer, basePath: string): MiddlewareHandler {
  return (c, next) => {
    const served = spans.get((c.env as { incoming?: object } | undefined)?.incoming ?? c);
    if (served) {
      nameSpan(served, c, basePath);
      if (served.isRecording()) noteFailure(served, c);
      return next();
    }
    return tracer.serve({ method: c.req.method, headers: c.req.header() }, undefined, async (span) => {
      nameSpan(span, c, basePath);
      await next();
      span.setAttribute('http.response.status_code', c.res.status);
      if (c.res.status >= 500) span.fail(c.error ?? `Status ${c.res.status}`);
    });
  };
}

function nameSpan(span: Span, c: Context, basePath: string): void {
  const route = span.isRecording() ? routeOf(c, basePath) : undefined;
  if (route === undefined) return;
  span.updateName(`${c.req.method} ${route}`);
  span.setAttribute('http.route', route);
}

function noteFailure(span: Span, c: Context): void {
  const { outgoing } = c.env as { outgoing: ServerResponse };
  outgoing.once('close', () => {
    const error = streamFailures.get(outgoing)?.error ?? (outgoing.statusCode >= 500 ? c.error : undefined);
    if (error !== undefined && span.isRecording()) span.fail(error);
  });
}
