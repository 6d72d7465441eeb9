import type { IncomingMessage, RequestListener, Server } from 'node:http';
import type { Duplex } from 'node:stream';
import { HttpDispatcher } from '@vernal/boot';

const BODILESS = [204, 205, 304];

/**
 * Speaks real HTTP to a server that has no port, over a pair of streams. So streaming, aborts and limits behave as
 * they do on a socket, which Fastify's `inject` only imitates.
 */
export class InMemoryDispatcher extends HttpDispatcher {
  #server: Promise<Server> | undefined;

  constructor(private readonly listener: () => Promise<RequestListener>) {
    super();
  }

  async fetch(request: Request): Promise<Response> {
    const http = require('node:http') as typeof import('node:http');
    const { Readable } = require('node:stream') as typeof import('node:stream');
    const server = await (this.#server ??= this.listener().then((listener) => http.createServer(listener)));
    const { method, signal } = request;
    const url = new URL(request.url);
    const body = request.body ? Buffer.from(await request.arrayBuffer()) : undefined;
    signal.throwIfAborted();

    const [near, far] = socketPair();
    const remote = { remoteAddress: '127.0.0.1', remoteFamily: 'IPv4', encrypted: url.protocol === 'https:' };
    server.emit('connection', Object.assign(far, remote));
    const headers = {
      host: url.host,
      ...Object.fromEntries(request.headers),
      ...(body && { 'content-length': body.length }),
    };
    const answer = await new Promise<IncomingMessage>((resolve, reject) => {
      const options = { method, path: url.pathname + url.search, headers, signal, createConnection: () => near };
      http
        .request(options, resolve)
        .on('error', (error) => reject(signal.aborted ? (signal.reason as Error) : error))
        .end(body);
    });

    const init = { status: answer.statusCode!, statusText: answer.statusMessage, headers: new Headers() };
    const { rawHeaders } = answer;
    for (let at = 0; at < rawHeaders.length; at += 2) init.headers.append(rawHeaders[at]!, rawHeaders[at + 1]!);
    if (method !== 'HEAD' && !BODILESS.includes(init.status)) return new Response(Readable.toWeb(answer), init);
    answer.resume();
    return new Response(null, init);
  }
}

/** What is written to one is read from the other. As with sockets, the other hears when one is destroyed. */
function socketPair(): [Duplex, Duplex] {
  const { Duplex } = require('node:stream') as typeof import('node:stream');
  const waiting: ((() => void) | undefined)[] = [];
  const side = (own: 0 | 1, other: 0 | 1): Duplex =>
    new Duplex({
      read() {
        const resume = waiting[other];
        waiting[other] = undefined;
        resume?.();
      },
      write(chunk: Buffer, _encoding, done) {
        // A socket never delivers within the call that wrote.
        setImmediate(() => {
          if (sides[other].destroyed) this.destroy();
          else if (chunk.length === 0 || sides[other].push(chunk)) done();
          else waiting[own] = done;
        });
      },
      final(done) {
        sides[other].push(null);
        done();
      },
      destroy(error, done) {
        if (waiting[other]) sides[other].destroy();
        else if (!this.writableFinished) sides[other].push(null);
        done(error);
      },
    });
  const sides: [Duplex, Duplex] = [side(0, 1), side(1, 0)];
  return sides;
}
