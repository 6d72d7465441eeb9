import { AsyncResource } from 'node:async_hooks';
import type { EventEmitter } from 'node:events';
import type { FastifyRequest } from 'fastify';
import { visibleJson } from '../dto/visible-json';
import type { PendingWork } from '../handling/pending-work';
import type { WebSocketHandler, WebSocketSession } from './web-socket-handler';

/** As much of a socket of `ws` as is used here. */
export interface Socket extends EventEmitter {
  readonly readyState: number;
  readonly bufferedAmount: number;
  readonly protocol: string;
  readonly isPaused: boolean;
  send(data: Uint8Array | string, done: (error?: Error | null) => void): void;
  close(code?: number, reason?: string): void;
  terminate(): void;
  ping(): void;
  pause(): void;
  resume(): void;
}

export interface ConnectionSettings {
  /** Zero for none. */
  readonly pingIntervalMs: number;
  /** In bytes. */
  readonly sendBufferSize: number;
  readonly pending: PendingWork;
  /** Gives the code to close with. */
  readonly onError: (error: unknown) => number;
}

const OPEN = 1;

/** Joins a socket to its handler. */
export class Connection implements WebSocketSession {
  readonly id = crypto.randomUUID();
  readonly attributes = new Map<string, unknown>();
  readonly #socket: Socket;
  readonly #settings: ConnectionSettings;
  /** A socket's events would lose what the handshake has in `AsyncLocalStorage`, such as the caller. */
  readonly #handshake = new AsyncResource('WebSocketSession');
  #queue: Promise<unknown> = Promise.resolve();
  #waiting = 0;
  #hasFailed = false;

  constructor(
    socket: Socket,
    readonly request: FastifyRequest,
    readonly pathVariables: Readonly<Record<string, string>>,
    settings: ConnectionSettings,
  ) {
    this.#socket = socket;
    this.#settings = settings;
  }

  get protocol(): string {
    return this.#socket.protocol;
  }

  /** Resolves when `afterConnectionEstablished` has ended. No message is lost while the handler is being made. */
  serve(getHandler: () => WebSocketHandler | Promise<WebSocketHandler>): Promise<unknown> {
    let handler: WebSocketHandler | undefined;
    this.#socket.on('message', (data: Buffer, isBinary: boolean) => {
      void this.#enqueue(() => {
        if (this.#hasFailed) return undefined;
        if (isBinary && handler!.handleBinaryMessage) return handler!.handleBinaryMessage(this, data);
        if (!isBinary && handler!.handleTextMessage) return handler!.handleTextMessage(this, data.toString());
        return this.close(1003, `${isBinary ? 'Binary' : 'Text'} messages are not taken here.`);
      });
    });
    this.#socket.once('close', (code: number, reason: Buffer) => {
      void this.#enqueue(() => handler?.afterConnectionClosed?.(this, { code, reason: reason.toString() }));
    });
    this.#watchPeer();
    return this.#enqueue(async () => (handler = await getHandler()).afterConnectionEstablished?.(this));
  }

  isOpen(): boolean {
    return this.#socket.readyState === OPEN;
  }

  sendMessage(message: unknown): Promise<boolean> {
    const data =
      typeof message === 'string' || ArrayBuffer.isView(message)
        ? (message as Uint8Array | string)
        : visibleJson(message ?? null);
    // A client that reads nothing would otherwise fill the server's memory.
    if (this.#socket.bufferedAmount > this.#settings.sendBufferSize) this.#socket.terminate();
    return new Promise((resolve) =>
      this.isOpen() ? this.#socket.send(data, (error) => resolve(!error)) : resolve(false),
    );
  }

  close(code = 1000, reason = ''): void {
    this.#socket.close(code, reason);
  }

  /** The socket is not read while messages wait, so a fast client cannot pile them up. */
  #enqueue(step: () => unknown): Promise<unknown> {
    if (++this.#waiting > 1) this.#socket.pause();
    this.#queue = this.#queue
      .then(() => this.#handshake.runInAsyncScope(step))
      .catch((error: unknown) => {
        this.#hasFailed = true;
        this.close(this.#settings.onError(error));
      })
      .finally(() => --this.#waiting === 0 && this.#socket.resume());
    this.#settings.pending.track(this.#queue);
    return this.#queue;
  }

  /** Pings keep a proxy from closing a quiet connection, and find a peer that has vanished. */
  #watchPeer(): void {
    const socket = this.#socket;
    if (this.#settings.pingIntervalMs <= 0) return;
    let [isHeard, backlog] = [true, 0];
    const timer = setInterval(() => {
      // A paused socket hears no pong, and then only what it fails to send shows that the peer is gone.
      const isGone = socket.isPaused ? backlog > 0 && socket.bufferedAmount >= backlog : !isHeard;
      if (isGone) return socket.terminate();
      [isHeard, backlog] = [socket.isPaused, socket.bufferedAmount];
      socket.ping();
    }, this.#settings.pingIntervalMs);
    for (const event of ['pong', 'message']) socket.on(event, () => (isHeard = true));
    socket.once('close', () => clearInterval(timer));
  }
}
