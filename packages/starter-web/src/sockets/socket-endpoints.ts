import { EventEmitter } from 'node:events';
import type { IncomingMessage, Server } from 'node:http';
import type { Socket as NetSocket } from 'node:net';
import type { Logger } from '@vernal/boot';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { beanSupplier } from '../handling/beans';
import { Exchange } from '../handling/exchange';
import { adopt, problemFor } from '../handling/problems';
import type { CompiledRoute, Handling } from '../handling/route-handler';
import { isSameOrigin, originMatcher, splitOrigins } from '../http/origins';
import { pathOf } from '../http/request-path';
import { ResponseStatusError } from '../http/response-status-error';
import type { Route } from '../routes/route';
import { invalidHandler } from '../routes/handler-method';
import { Connection, type ConnectionSettings, type Socket } from './connection';

export interface SocketSettings extends Pick<ConnectionSettings, 'pingIntervalMs' | 'sendBufferSize'> {
  readonly maxMessageSize: number;
  readonly logger: Logger;
}

/** How long a client has to agree to a close. */
const CLOSE_MS = 2000;

/** The routes of `@WebSocketMapping` beans. Their handshakes pass through Fastify's hooks, as any request does. */
export class SocketEndpoints {
  readonly #protocols = new WeakMap<IncomingMessage, readonly string[]>();
  #app!: FastifyInstance;

  constructor(
    private readonly settings: SocketSettings,
    private readonly handling: Handling,
  ) {}

  /** `app` is a context of its own, since the plugin wraps every handler that it sees. */
  async install(app: FastifyInstance, isSocketRequest: (request: IncomingMessage) => boolean): Promise<void> {
    this.#app = app;
    if (app.hasDecorator('websocketServer')) return;
    const { server } = app;
    const upgrades = new EventEmitter();
    await app.register((require('@fastify/websocket') as typeof import('@fastify/websocket')).default, {
      options: {
        server: upgrades,
        maxPayload: this.settings.maxMessageSize,
        handleProtocols: (offered: Set<string>, request: IncomingMessage) =>
          [...offered].find((protocol) => this.#protocols.get(request)?.includes(protocol)) ?? false,
      },
      // By now `ws` has sent the client the reason. The plugin would cut that short, and log an error.
      errorHandler: (error: Error) => this.settings.logger.debug(`A WebSocket was closed: ${error.message}`),
    });
    server.on('upgrade', (request: IncomingMessage, socket: NetSocket, head: Buffer) => {
      if (
        request.method === 'GET' &&
        request.headers.upgrade?.toLowerCase() === 'websocket' &&
        isSocketRequest(request)
      ) {
        upgrades.emit('upgrade', request, socket, head);
        // The plugin closes the socket of a refused handshake only if its own hook has run, which a guard's may precede.
        (socket as { _httpMessage?: EventEmitter })._httpMessage?.once('finish', () => socket.destroySoon());
      } else if (server.listenerCount('upgrade') === 1) decline(server, request, socket, head);
    });
  }

  compile(route: Route): CompiledRoute {
    const { context, singletons, interceptors, pending } = this.handling;
    const { handler, pattern } = route;
    const getHandler = beanSupplier(context, handler.beanName, singletons.has(handler.beanName));
    const isAllowed = allowedOriginsOf(route);
    const admit = (request: FastifyRequest, reply: FastifyReply, done: (error?: Error) => void): void => {
      if (pattern.segmentKeys.some((key) => (request.params as Record<string, string>)[key] === ''))
        return void reply.callNotFound();
      this.#protocols.set(request.raw, route.socket!.protocols ?? []);
      // A browser sends its cookies with the handshake of any page, and CORS does not apply.
      done(
        isSameOrigin(request) || isAllowed(request.headers.origin!)
          ? undefined
          : new ResponseStatusError(403, 'This origin may not connect.'),
      );
    };
    const replies = new WeakMap<FastifyRequest, FastifyReply>();
    const wsHandler = async (socket: Socket, request: FastifyRequest): Promise<void> => {
      const onError = (error: unknown): number => {
        if ([401, 403].includes(problemFor(adopt(error, true)).getStatusCode())) return 1008;
        this.settings.logger.error(`The WebSocket at ${pathOf(request)} failed`, error);
        return 1011;
      };
      const variables = [...pattern.variables].map(([name, key]) => [
        name,
        (request.params as Record<string, string>)[key] ?? '',
      ]);
      const connection = new Connection(socket, request, Object.fromEntries(variables) as Record<string, string>, {
        ...this.settings,
        pending,
        onError,
      });
      const established = connection.serve(getHandler);
      if (!this.#app.server.listening) goAway(socket);
      await established;
      endHandshake(replies.get(request)!);
    };
    const options = {
      wsHandler,
      handler: (): never => {
        throw new ResponseStatusError(426, 'This is a WebSocket endpoint.', { headers: { upgrade: 'websocket' } });
      },
      onRequest: [admit, interceptors.hookFor(route) ?? []].flat(),
      preHandler: (request: FastifyRequest, reply: FastifyReply, done: () => void) => {
        replies.set(request, reply);
        done();
      },
    };
    return options;
  }
}

/** Tells the clients of a context's plugin that the server is going away. */
export function closeSockets(app: FastifyInstance): void {
  const { websocketServer } = app as { readonly websocketServer?: { readonly clients?: ReadonlySet<Socket> } };
  for (const socket of websocketServer?.clients ?? []) goAway(socket);
}

function goAway(socket: Socket): void {
  socket.close(1001, 'The server is shutting down.');
  const timer = setTimeout(() => socket.terminate(), CLOSE_MS).unref();
  socket.once('close', () => clearTimeout(timer));
}

/** The response would otherwise stay open with the socket, and observers would time the whole conversation. */
function endHandshake(reply: FastifyReply): void {
  const { raw } = reply;
  if (raw.closed || !raw.socket) return;
  Exchange.of(reply).isUpgraded = true;
  raw.detachSocket(raw.socket);
  raw.emit('close');
}

function allowedOriginsOf({ socket, handler }: Route): (origin: string) => boolean {
  const given = splitOrigins(socket!.allowedOrigins);
  const isPattern = (origin: string): boolean => /\*|:\[\d/.test(origin);
  try {
    return originMatcher(
      given.filter((origin) => !isPattern(origin)),
      given.filter(isPattern),
    );
  } catch (error) {
    throw invalidHandler(
      handler,
      `allows "${(error as Error).message}", which is no origin.`,
      'Write it like https://example.com or https://*.example.com.',
    );
  }
}

/**
 * Once anything listens for upgrades, Node hands it every request that offers one, as Java's client offers h2c.
 * This gives the request back to the server without the offer.
 */
function decline(
  server: Server,
  { method, url, httpVersion, rawHeaders }: IncomingMessage,
  socket: NetSocket,
  head: Buffer,
): void {
  const lines = rawHeaders.flatMap((name, at) =>
    at % 2 === 1 || /^upgrade$/i.test(name) ? [] : `${name}: ${rawHeaders[at + 1]}\r\n`,
  );
  socket.unshift(
    Buffer.concat([Buffer.from(`${method} ${url} HTTP/${httpVersion}\r\n${lines.join('')}\r\n`, 'latin1'), head]),
  );
  server.emit('encrypted' in socket ? 'secureConnection' : 'connection', socket);
}
