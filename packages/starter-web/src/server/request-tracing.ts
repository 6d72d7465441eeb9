import type { Tracer } from '@vernal/boot';
import type { FastifyInstance } from 'fastify';
import { configOf } from '../handling/exchange';

/** Runs each request in its trace. While tracing is off there is no hook, and so no cost. */
export function traceRequests(app: FastifyInstance, tracer: Tracer | undefined): void {
  if (!tracer?.isEnabled()) return;
  app.addHook('onRequest', (request, reply, done) =>
    tracer.serve(request.raw, reply.raw, (span) => {
      // The pattern, since a path may hold a secret.
      const route = span.isRecording() ? (configOf(request).pattern ?? request.routeOptions.url) : undefined;
      if (route !== undefined) {
        span.updateName(`${request.method} ${route}`);
        span.setAttribute('http.route', route);
      }
      done();
    }),
  );
}
