import type { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { essenceOf } from '../http/media-types';

/** Sends what an async iterable yields: text and bytes as they are, other values as lines of JSON, or all as events. */
export function streamOf(items: AsyncIterable<unknown>, reply: FastifyReply): Readable {
  const sendsEvents = essenceOf(reply.getHeader('content-type') as string | undefined) === 'text/event-stream';
  if (sendsEvents && !reply.hasHeader('cache-control')) reply.header('cache-control', 'no-cache');
  const iterator = items[Symbol.asyncIterator]();
  const encode = (item: unknown): string | Uint8Array => {
    if (sendsEvents) return eventOf(item);
    const isBytes = ArrayBuffer.isView(item);
    if (!reply.raw.headersSent && !reply.hasHeader('content-type')) {
      const type = isBytes ? 'application/octet-stream' : 'application/x-ndjson';
      reply.raw.setHeader('content-type', typeof item === 'string' ? 'text/plain; charset=utf-8' : type);
    }
    return isBytes || typeof item === 'string' ? (item as string | Uint8Array) : `${JSON.stringify(item ?? null)}\n`;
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
        .then((step) => this.push(step.done ? null : encode(step.value)))
        .catch((error: unknown) => this.destroy(error as Error));
    },
    destroy(error, done) {
      const failed = (cause: unknown): void => reply.log.error({ err: cause }, 'A stream failed as it was ended');
      Promise.resolve(iterator.return?.()).catch(failed);
      done(error);
    },
  });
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
  const lines = (typeof data === 'string' ? data : JSON.stringify(data ?? null)).split(/\r\n|\r|\n/);
  return `${head.join('')}${lines.map((line) => `data: ${line}\n`).join('')}\n`;
}
