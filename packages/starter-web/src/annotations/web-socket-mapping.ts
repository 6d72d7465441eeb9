import { Component, createDecorator } from '@vernal/boot';

/** Options of `@WebSocketMapping`. */
export interface WebSocketOptions {
  /** The pages that may connect, besides the server's own: origins, patterns of them, or `*`. */
  readonly allowedOrigins?: string | readonly string[];
  /** The subprotocols that it speaks. The client's first choice among them is agreed on. */
  readonly protocols?: readonly string[];
}

/** A component that is a `WebSocketHandler`, and takes the connections to a path such as `/rooms/{room}`. */
export const WebSocketMapping = createDecorator({
  name: 'WebSocketMapping',
  on: ['class'],
  needs: { starter: '@vernal/starter-web' },
  attributes: (path: string, options: WebSocketOptions = {}) => ({ ...options, path }),
  composes: () => [Component()],
});
