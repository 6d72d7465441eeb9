import type { FastifyRequest } from 'fastify';

/** One open connection. */
export interface WebSocketSession {
  readonly id: string;
  /** The handshake, with what interceptors and plugins have put on it. */
  readonly request: FastifyRequest;
  readonly pathVariables: Readonly<Record<string, string>>;
  /** The subprotocol that was agreed on, or empty. */
  readonly protocol: string;
  /** For the handler's own use. */
  readonly attributes: Map<string, unknown>;
  isOpen(): boolean;
  /** Sends text and bytes as they are, and anything else as JSON. It resolves to `false` if the connection has closed. */
  sendMessage(message: unknown): Promise<boolean>;
  close(code?: number, reason?: string): void;
}

/** Why a connection ended. 1001 is a shutdown, 1006 a connection that was lost, and 1011 a handler that threw. */
export interface CloseStatus {
  readonly code: number;
  readonly reason: string;
}

/**
 * What a class with `@WebSocketMapping` may have. `implements` is enough. Each method may be async, and those of one
 * connection run one after another. A kind of message that has no method closes the connection with 1003.
 */
export abstract class WebSocketHandler {
  afterConnectionEstablished?(session: WebSocketSession): unknown;
  handleTextMessage?(session: WebSocketSession, message: string): unknown;
  handleBinaryMessage?(session: WebSocketSession, message: Buffer): unknown;
  afterConnectionClosed?(session: WebSocketSession, status: CloseStatus): unknown;
}
