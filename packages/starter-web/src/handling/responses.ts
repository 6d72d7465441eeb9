import type { FastifyReply } from 'fastify';
import { ProblemDetail } from '../http/problem-detail';
import { pathOf } from '../http/request-path';
import { ResponseEntity } from '../http/response-entity';
import { streamOf, unlessBodiless } from './streams';

/** Puts the status and the headers of a handler's result on the reply, and gives what is left for Fastify to send. */
export function payloadOf(result: unknown, reply: FastifyReply): unknown {
  if (typeof result !== 'object') return result;
  if (result === null) return undefined;
  if (result.constructor === Object ? !(Symbol.asyncIterator in result) : Array.isArray(result)) return result;

  if (result instanceof ResponseEntity) return entityPayload(result as ResponseEntity<unknown>, reply);
  if (result instanceof ProblemDetail) return problemPayload(result, reply.code(result.status));
  // JSON would make `{}` of both.
  if (result instanceof Map) return Object.fromEntries(result as Map<string, unknown>);
  if (result instanceof Set) return [...(result as Set<unknown>)];
  if (result instanceof ArrayBuffer) return Buffer.from(result);
  if (result instanceof Blob) return streamPayload(result.stream(), reply, result.type);
  if ('pipe' in result && 'readableObjectMode' in result && result.readableObjectMode) {
    return unlessBodiless(streamOf(result as unknown as AsyncIterable<unknown>, reply), reply);
  }
  if ('pipe' in result || 'getReader' in result) return streamPayload(result, reply);
  if (!(Symbol.asyncIterator in result)) return result;
  return unlessBodiless(streamOf(result as AsyncIterable<unknown>, reply), reply);
}

/** Without a type, a browser would guess one, and might run an uploaded file as a page. */
function streamPayload(stream: object, reply: FastifyReply, type?: string): object {
  if (!reply.hasHeader('content-type')) reply.type(type || 'application/octet-stream');
  return unlessBodiless(stream, reply);
}

function entityPayload(entity: ResponseEntity<unknown>, reply: FastifyReply): unknown {
  const [body, headers] = [entity.getBody(), entity.getHeaders()];
  reply.code(entity.getStatusCode()).headers(headers as Record<string, string>);
  if (body instanceof ProblemDetail) return problemPayload(body, reply);
  if (headers.etag === undefined || !isUnchanged(String(headers.etag), reply)) return payloadOf(body, reply);
  // This closes a stream that will not be sent.
  payloadOf(body, reply.code(304));
  return undefined;
}

function isUnchanged(etag: string, { statusCode, request: { method, headers } }: FastifyReply): boolean {
  if (statusCode !== 200 || (method !== 'GET' && method !== 'HEAD')) return false;
  const opaque = (tag: string): string => tag.trim().replace(/^W\//, '');
  return headers['if-none-match']?.split(',').some((tag) => ['*', opaque(etag)].includes(opaque(tag))) ?? false;
}

function problemPayload(problem: ProblemDetail, reply: FastifyReply): string {
  reply.type('application/problem+json');
  return JSON.stringify({ ...problem.toJSON(), instance: problem.instance ?? pathOf(reply.request) });
}

/**
 * Tells whether user code has answered. `reply.sent` cannot: it stays false while a plugin's hook works on the
 * response, and while a stream flows.
 */
export function watchReply(reply: FastifyReply): () => boolean {
  let hasSent = false;
  const send = reply.send.bind(reply);
  reply.send = (payload) => {
    hasSent = true;
    return send(payload);
  };
  return () => hasSent || reply.sent || reply.raw.headersSent;
}
