import type { Server } from 'node:http';
import { EventListener, Order, Ordered, WebServerInitializedEvent, type ApplicationContext } from '@vernal/boot';
import type { Gate } from '../chain/gate';
import { watchAnswers } from '../chain/security-headers';

/** Has the application's server add the security headers, from the moment that its port opens. */
export class ServerWatch {
  #watched: Server | undefined;

  constructor(
    private readonly context: ApplicationContext,
    private readonly gate: Gate,
  ) {}

  @EventListener(WebServerInitializedEvent)
  @Order(Ordered.HIGHEST_PRECEDENCE)
  watch(event: WebServerInitializedEvent): void {
    if (event.getApplicationContext() !== this.context) return;
    const [{ prefix }, server] = [event.getWebServer(), event.getWebServer().getServer()];
    if (prefix === 'server' && server !== this.#watched) watchAnswers((this.#watched = server), this.gate.headers);
  }
}
