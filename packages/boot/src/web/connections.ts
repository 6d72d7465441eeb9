import type { Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

/** How long an idle socket stays open during a stop, for a request that is already on its way. */
const LINGER_MS = 100;
/** Node's default backlog: no more connections than this can be waiting. */
const BACKLOG = 511;

/** The responses of one socket that have not been sent whole, the oldest first. */
class OpenResponses {
  readonly list: ServerResponse[] = [];
  /** They finish in order. One that stayed until the next request would survive collections, and make them slow. */
  readonly #dropFinished = (): void => {
    while (this.list[0]?.writableFinished) this.list.shift();
  };

  add(response: ServerResponse): void {
    // Not 'close', whose listeners come near Node's limit with one pipeline().
    this.list.push(response.on('finish', this.#dropFinished));
  }

  /** Node 20 never closes a pipelined response whose socket goes before its turn comes, and nothing would clean up. */
  abandon(): void {
    for (const response of this.list.splice(0))
      if (!response.closed && !response.socket) response.destroy().emit('close');
  }
}

/** The open sockets of a server, and the way to close them without losing a request. */
export class Connections {
  /** The sockets that speak HTTP. */
  readonly #responses = new Map<Socket, OpenResponses>();
  /** The TCP sockets, which under TLS are others. */
  readonly #sockets = new Set<Socket>();
  #accepted = 0;
  #isDraining = false;

  constructor(
    readonly server: Server,
    isSecure: boolean,
  ) {
    server.on('connection', (socket: Socket) => {
      // A socket whose upgrade was declined comes a second time.
      if (this.#sockets.has(socket)) return;
      this.#accepted++;
      this.#sockets.add(socket.once('close', () => this.#sockets.delete(socket)));
    });
    server.on(isSecure ? 'secureConnection' : 'connection', (socket: Socket) => {
      if (this.#responses.has(socket)) return;
      const responses = new OpenResponses();
      this.#responses.set(socket, responses);
      socket.once('close', () => {
        this.#responses.delete(socket);
        // After those that Node closes itself.
        process.nextTick(() => responses.abandon());
      });
    });
  }

  track(socket: Socket, response: ServerResponse): void {
    this.#responses.get(socket)?.add(response);
    if (this.#isDraining) response.shouldKeepAlive = false;
  }

  /** Stops listening, and resolves when every socket has closed. What is still open at the deadline is cut. */
  async drain(deadline: AbortSignal): Promise<void> {
    this.#isDraining = true;
    for (const { list } of this.#responses.values()) if (list[0]) list.at(-1)!.shouldKeepAlive = false;
    if (!deadline.aborted) await this.#acceptBacklog();
    const cut = (): void => this.#sockets.forEach((socket) => socket.destroy());
    const sweeper = setInterval(() => this.#closeIdle(), LINGER_MS);
    // The HTTP server's own close() destroys idle sockets at once, unread requests and unsent responses included.
    const { Server } = require('node:net') as typeof import('node:net');
    const closed = new Promise((resolve) => Server.prototype.close.call(this.server, resolve));
    if (deadline.aborted) cut();
    else deadline.addEventListener('abort', cut);
    await closed;
    // The server reports before its sockets do, and a request cleans up only when its socket has.
    const last = [...this.#sockets, ...this.#responses.keys()];
    await Promise.all(last.map((socket) => new Promise((resolve) => socket.once('close', resolve))));
    deadline.removeEventListener('abort', cut);
    clearInterval(sweeper);
    // Only this ends the timer that watches for late requests.
    this.server.close();
    this.#isDraining = false;
  }

  /** The system resets connections that it has accepted and Node has not, and Node takes one in each turn. */
  async #acceptBacklog(): Promise<void> {
    const turn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));
    await turn();
    for (let before = -1, turns = 0; before !== this.#accepted && turns < BACKLOG; turns++) {
      before = this.#accepted;
      await turn();
    }
  }

  #closeIdle(): void {
    // Only TLS handshakes that have stalled can be left.
    if (this.#responses.size === 0) for (const socket of this.#sockets) socket.destroy();
    let isFlushing = false;
    for (const [socket, { list }] of this.#responses) {
      const response = list.at(-1);
      // Node does not count a socket as idle before its first request.
      if (socket.bytesRead === 0) socket.destroy();
      isFlushing ||= response?.writableEnded === true && !response.writableFinished;
    }
    if (!isFlushing) this.server.closeIdleConnections();
  }
}
