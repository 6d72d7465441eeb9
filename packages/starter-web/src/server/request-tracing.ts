import type { Span, Tracer } from '@vernal/boot';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { configOf, Exchange } from '../handling/exchange';

type Hook = (request: FastifyRequest, reply: FastifyReply, done: () => void) => void;

/** Runs a request in its trace. While tracing is off there is no hook, and so no cost. */
export function tracingHook(tracer: Tracer | undefined): Hook | undefined {
  if (!tracer?.isEnabled()) return undefined;
  return (request, reply, done) =>
    tracer.serve(request.raw, reply.raw, (span) => {
      if (span.isRecording()) describe(span, request, reply);
      done();
    });
}

function describe(span: Span, request: FastifyRequest, reply: FastifyReply): void {
  // The pattern, since a path may hold a secret.
  const route = configOf(request).pattern ?? request.routeOptions.url;
  if (route !== undefined) {
    span.updateName(`${request.method} ${route}`);
    span.setAttribute('http.route', route);
  }
  reply.raw.once('close', () => {
    const { error, isCut } = Exchange.of(reply);
    if (error !== undefined && (isCut || reply.statusCode >= 500) && span.isRecording()) span.fail(error);
  });
}
