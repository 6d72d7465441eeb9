import type { Readable } from 'node:stream';
import { HttpContent } from '@vernal/boot';
import type { FastifyReply } from 'fastify';
import { visibleJson } from '../dto/visible-json';
import { essenceOf, isJson } from '../http/media-types';

/**
 * Sends what an async iterable yields: text and bytes as they are, and other values as lines of JSON. Under their
 * content types, it sends all as events, or as one JSON list.
 */
export function streamOf(items: AsyncIterable<unknown>, reply: FastifyReply): Readable {
  const declared = reply.getHeader('content-type') as string | undefined;
  const sendsEvents = essenceOf(declared) === 'text/event-stream';
  if (sendsEvents && !reply.hasHeader('cache-control')) reply.header('cache-control', 'no-cache');
  const iterator = items[Symbol.asyncIterator]();
  const document = isJson(declared) ? new JsonDocument() : undefined;
  const charset = HttpContent.charsetOf(declared);
  let isFirst = true;
  const inCharset = (chunk: string | Uint8Array): string | Uint8Array => {
    if (typeof chunk !== 'string' || charset === 'utf-8') return chunk;
    // Only the first chunk has a byte-order mark.
    const bytes = HttpContent.encodeText(chunk, charset === 'utf-16' && !isFirst ? 'utf-16be' : charset);
    isFirst = false;
    return bytes;
  };
  const encode = (item: unknown): string | Uint8Array => {
    if (sendsEvents) return eventOf(item);
    if (document) return document.add(item);
    const isBytes = ArrayBuffer.isView(item);
    if (!reply.raw.headersSent && !reply.hasHeader('content-type')) {
      const type = isBytes ? 'application/octet-stream' : 'application/x-ndjson';
      reply.raw.setHeader('content-type', typeof item === 'string' ? 'text/plain; charset=utf-8' : type);
    }
    return isBytes || typeof item === 'string' ? (item as string | Uint8Array) : `${visibleJson(item ?? null)}\n`;
  };
  const { Readable } = require('node:stream') as typeof import('node:stream');
  // Readable.from() would not end an iterator that is waiting, such as one of events.on(), until it yields again.
  return new Readable({
    objectMode: true,
    highWaterMark: 1,
    read() {
      // A client of events waits for the headers, and the first event may be far off.
      if (sendsEvents && !reply.raw.headersSent) reply.raw.flushHeaders();
      iterator
        .next()
        .then((step) => {
          if (!step.done) return this.push(inCharset(encode(step.value)));
          if (document) this.push(inCharset(document.end()));
          return this.push(null);
        })
        .catch((error: unknown) => this.destroy(error as Error));
    },
    destroy(error, done) {
      const failed = (cause: unknown): void => reply.log.error({ err: cause }, 'A stream failed as it was ended');
      Promise.resolve(iterator.return?.()).catch(failed);
      done(error);
    },
  });
}

/** The items are those of a list, unless the first shows that the handler writes the document itself, piece by piece. */
class JsonDocument {
  #form: 'list' | 'pieces' | undefined;

  add(item: unknown): string | Uint8Array {
    const isFirst = this.#form === undefined;
    const isPiece = ArrayBuffer.isView(item) || typeof item === 'string';
    this.#form ??= isPiece && (typeof item !== 'string' || /^\s*[[{]/.test(item)) ? 'pieces' : 'list';
    if (this.#form === 'list') return (isFirst ? '[' : ',') + visibleJson(item ?? null);
    return isPiece ? (item as string | Uint8Array) : visibleJson(item ?? null);
  }

  end(): string {
    return this.#form === 'pieces' ? '' : this.#form ? ']' : '[]';
  }
}

/** Where no body may be sent, Fastify reads a stream to its end, which may never come. This closes it unread. */
export function unlessBodiless(stream: object, { request, statusCode }: FastifyReply): object {
  if (request.method !== 'HEAD' && statusCode !== 204 && statusCode !== 304) return stream;
  const ignore = (): void => {};
  if ('getReader' in stream) (stream as ReadableStream).cancel().catch(ignore);
  else (stream as Readable).on('error', ignore).destroy();
  // An empty stream, unlike no body, does not claim a length of zero.
  return (require('node:stream') as typeof import('node:stream')).Readable.from([]);
}

/** An item of a `text/event-stream` that has a name or an id. Any other item is an event's data. */
export class ServerSentEvent<T = unknown> {
  constructor(
    readonly data: T,
    readonly fields: { readonly event?: string; readonly id?: string | number; readonly retry?: number } = {},
  ) {}
}

function eventOf(item: unknown): string {
  const { data, fields } = item instanceof ServerSentEvent ? (item as ServerSentEvent) : new ServerSentEvent(item);
  // A line break in a value must not begin a field of its own.
  const head = Object.entries(fields).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}: ${String(value).replace(/[\r\n]/g, ' ')}\n`,
  );
  const lines = (typeof data === 'string' ? data : visibleJson(data ?? null)).split(/\r\n|\r|\n/);
  return `${head.join('')}${lines.map((line) => `data: ${line}\n`).join('')}\n`;
}
