import { FileResource, HttpContent } from '@vernal/boot';
import type { FastifyReply } from 'fastify';
import { visibleJson } from '../dto/visible-json';
import { Download } from '../http/download';
import { isJson } from '../http/media-types';
import { ProblemDetail } from '../http/problem-detail';
import { pathOf } from '../http/request-path';
import { ResponseEntity, type ResponseHeaders } from '../http/response-entity';
import { downloadPayload } from './downloads';
import { Exchange } from './exchange';
import { isUnchanged } from './freshness';
import { streamOf, unlessBodiless } from './streams';

/**
 * Puts the status and the headers of a handler's result on the reply, and gives what is left for Fastify to send.
 * For a download, that is a promise.
 */
export function payloadOf(result: unknown, reply: FastifyReply): unknown {
  if (typeof result !== 'object') return result;
  if (result === null) return undefined;
  const isPlain = result.constructor === Object && !(Symbol.asyncIterator in result) && !(Symbol.iterator in result);
  if (isPlain || Array.isArray(result)) return result;

  if (result instanceof ResponseEntity) return entityPayload(result as ResponseEntity<unknown>, reply);
  if (result instanceof ProblemDetail) return problemPayload(result, reply.code(result.status));
  if (result instanceof Download) return downloadPayload(result, reply);
  if (result instanceof FileResource) return downloadPayload(Download.ofFile(result.path), reply);
  if (isResponse(result)) return responsePayload(result, reply);
  if (tagOf(result) === 'Headers') return addHeaders([...(result as Headers)], reply);
  if (result instanceof ArrayBuffer) return Buffer.from(result);
  if (result instanceof Blob) return streamPayload(result.stream(), reply, result.type);
  if (isItemStream(result)) return unlessBodiless(streamOf(result, reply), reply);
  if (isOpaque(result)) return ArrayBuffer.isView(result) ? result : streamPayload(result, reply);
  return collected(result);
}

/** Whether a result is bytes in some form, and so cannot be looked into. */
export function isOpaque(result: unknown): boolean {
  if (typeof result !== 'object' || result === null || isItemStream(result)) return false;
  const isWhole =
    ArrayBuffer.isView(result) || [ArrayBuffer, Blob, Download, FileResource].some((type) => result instanceof type);
  return (
    isWhole ||
    isResponse(result) ||
    tagOf(result) === 'Headers' ||
    hasMethod(result, 'pipe') ||
    hasMethod(result, 'getReader')
  );
}

/** An async iterable, or a Node stream of objects. */
export function isItemStream(result: unknown): result is AsyncIterable<unknown> {
  if (!hasMethod(result, Symbol.asyncIterator) || hasMethod(result, 'getReader')) return false;
  return !hasMethod(result, 'pipe') || (result as { readableObjectMode?: boolean }).readableObjectMode === true;
}

/** JSON would make `{}` of a Map, a Set or an iterator. */
export function collected(result: unknown): unknown {
  if (result instanceof Map)
    return [...result.keys()].some((key) => Object(key) === key)
      ? result
      : Object.fromEntries(result as Map<string, unknown>);
  const isIterator =
    hasMethod(result, Symbol.iterator) && (hasMethod(result, 'next') || Object.keys(result!).length === 0);
  const isList = result instanceof Set || (isIterator && !hasMethod(result, 'toJSON'));
  return isList ? [...(result as Iterable<unknown>)] : result;
}

const hasMethod = (value: unknown, key: PropertyKey): boolean =>
  typeof value === 'object' && typeof (value as Record<PropertyKey, unknown> | null)?.[key] === 'function';

// As Fastify does, since undici's package has classes of its own.
const tagOf = (value: object): unknown => (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag];
const isResponse = (value: object): value is Response => tagOf(value) === 'Response';

/** Obeys the content type that the reply has: its charset, and a type of text for a number or a boolean. */
export function typedPayload(payload: unknown, reply: FastifyReply): unknown {
  const type = reply.getHeader('content-type');
  if (typeof type !== 'string' || payload === undefined || payload instanceof Promise) return payload;
  const isScalar = ['number', 'bigint', 'boolean'].includes(typeof payload);
  const text = isScalar && !isJson(type) ? `${payload as number}` : payload;
  const charset = HttpContent.charsetOf(type);
  if (charset === 'utf-8' || isOpaque(text) || isItemStream(text)) return text;
  if (typeof text === 'string') return HttpContent.encodeText(text, charset);
  if (!isJson(type)) return text;
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return HttpContent.encodeText(visibleJson(text).replace(/[\x80-\uffff]/g, escape), charset);
}

/** Without a type, a browser would guess one, and might run an uploaded file as a page. */
function streamPayload(stream: object, reply: FastifyReply, type?: string): object {
  if (!reply.hasHeader('content-type')) reply.type(type || 'application/octet-stream');
  return unlessBodiless(stream, reply);
}

function entityPayload(entity: ResponseEntity<unknown>, reply: FastifyReply): unknown {
  const body = entity.getBody();
  addHeaders(Object.entries(entity.getHeaders()), reply.code(entity.getStatusCode()));
  if (body instanceof ProblemDetail) return problemPayload(body, reply);
  if (body instanceof Download || body instanceof FileResource || !isUnchanged(reply))
    return typedPayload(payloadOf(body, reply), reply);
  // This closes a stream that will not be sent.
  payloadOf(body, reply.code(304));
  return undefined;
}

function responsePayload(response: Response, reply: FastifyReply): unknown {
  if (response.bodyUsed) throw new TypeError('The body of the Response has been read already.');
  const headers = [...HttpContent.headersToRelay(response)];
  // Which pages may read the answer is for this server to say, if it has a policy.
  const hasPolicy = response.type !== 'default' && Exchange.of(reply).hasCorsPolicy;
  addHeaders(
    hasPolicy ? headers.filter(([name]) => !name.startsWith('access-control-')) : headers,
    reply.code(response.status),
  );
  const { Readable } = require('node:stream') as typeof import('node:stream');
  return response.body
    ? unlessBodiless(response.body, reply)
    : reply.request.method === 'HEAD'
      ? Readable.from([])
      : undefined;
}

/** Notes what each header was before, so that an error can take it back. */
function addHeaders(headers: readonly (readonly [string, ResponseHeaders[string]])[], reply: FastifyReply): void {
  for (const [name, value] of headers) {
    const [before, replaced] = [reply.getHeader(name), (Exchange.of(reply).replacedHeaders ??= new Map())];
    if (!replaced.has(name)) replaced.set(name, Array.isArray(before) ? [...before] : before);
    // Fastify adds later cookies to the very list that it was given.
    reply.header(
      name,
      name === 'vary' ? HttpContent.mergeVary(before, value) : Array.isArray(value) ? value.slice() : value,
    );
  }
}

function problemPayload(problem: ProblemDetail, reply: FastifyReply): string {
  reply.type('application/problem+json');
  return visibleJson({ ...problem.toJSON(), instance: problem.instance ?? pathOf(reply.request) });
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
