import type { RequestListener, Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { ApplicationEvent, MapPropertySource, SmartLifecycle } from '@vernal/context';
import type { ApplicationContext, Logger } from '@vernal/context';
import { partsOf } from '@vernal/context/internal';
import { Connections } from './connections';
import { cannotListen, createNodeServer, listen, type WebServerSettings } from './node-server';
import { refuseUnmetTls, usesTls } from './tls-options';

const PORTS_SOURCE = 'server.ports';

/** What a {@link WebServer} serves, and under which names. */
export interface WebServerOptions {
  /** Asked once, just before the port first opens. */
  readonly listener: () => RequestListener | Promise<RequestListener>;
  /** The prefix of its properties, for reports. By default `server`. */
  readonly prefix?: string;
  /** The property that is given the port. By default `local.server.port`. */
  readonly portProperty?: string;
  /** Shown in the log. */
  readonly contextPath?: string;
  /** By default {@link WebServer.PHASE}. */
  readonly phase?: number;
  /** Called as a graceful stop begins, to end what would otherwise stay open until the deadline. */
  readonly stopping?: () => void;
  /** Awaited in a stop, up to its deadline, for handlers that still work although their clients have gone. */
  readonly settled?: () => Promise<void>;
}

/** A port has opened. */
export class WebServerInitializedEvent extends ApplicationEvent<WebServer> {
  constructor(
    server: WebServer,
    private readonly context: ApplicationContext,
  ) {
    super(server);
  }

  getWebServer(): WebServer {
    return this.source;
  }

  getApplicationContext(): ApplicationContext {
    return this.context;
  }
}

/** A Node HTTP or HTTPS server that opens when every singleton is ready, and drains before any is destroyed. */
export class WebServer extends SmartLifecycle {
  /** Spring's phase for a graceful shutdown. */
  static readonly PHASE = SmartLifecycle.DEFAULT_PHASE - 1024;

  /** The prefix of its properties, which tells the application's server from any other. */
  readonly prefix: string;
  #connections: Connections | undefined;
  #hasListener = false;
  #port = -1;

  constructor(
    private readonly context: ApplicationContext,
    private readonly settings: WebServerSettings,
    private readonly options: WebServerOptions,
  ) {
    super();
    this.prefix = options.prefix ?? 'server';
  }

  /** `-1` while no port is open. */
  getPort(): number {
    return this.#port;
  }

  /** The Node server, for whatever listens to its `upgrade` event. It need not be listening yet. */
  getServer(): Server {
    return this.#open().server;
  }

  override getPhase(): number {
    return this.options.phase ?? WebServer.PHASE;
  }

  isRunning(): boolean {
    return this.#port >= 0;
  }

  async start(): Promise<void> {
    if (this.settings.port < 0 || this.isRunning()) return;
    const connections = this.#open();
    const { server } = connections;
    if (!this.#hasListener) {
      const listener = await this.options.listener();
      this.#hasListener = true;
      server.on('request', (request, response) => {
        connections.track(request.socket, response);
        listener(request, response);
      });
    }
    await listen(server, this.settings).catch((cause: unknown) => {
      throw cannotListen(cause, this.settings, this.prefix, this.context.getEnvironment());
    });
    this.#port = (server.address() as AddressInfo).port;
    await this.#announce();
  }

  /** Lets requests in flight finish. Whatever is still open when `deadline` aborts is cut. */
  async stop(deadline: AbortSignal = new AbortController().signal): Promise<void> {
    if (!this.isRunning()) return;
    this.#port = -1;
    const limit = this.settings.shutdown === 'immediate' ? AbortSignal.abort() : deadline;
    if (!limit.aborted) this.options.stopping?.();
    await this.#open().drain(limit);
    if (limit.aborted) return;
    const aborted = new Promise((resolve) => limit.addEventListener('abort', resolve, { once: true }));
    await Promise.race([this.options.settled?.(), aborted]);
  }

  #open(): Connections {
    if (this.#connections) return this.#connections;
    refuseUnmetTls(this.settings.ssl, this.prefix, this.context.getEnvironment());
    const server = createNodeServer(this.settings, this.prefix, this.context.getResourceLoader());
    // Running out of file descriptors, say, must not end the process.
    server.on('error', (error) => server.listening && this.#logger().error('A connection failed', error));
    return (this.#connections = new Connections(server, usesTls(this.settings.ssl)));
  }

  async #announce(): Promise<void> {
    const { portProperty = 'local.server.port', contextPath = '' } = this.options;
    const sources = this.context.getEnvironment().getPropertySources();
    const known = sources.get(PORTS_SOURCE);
    const ports = known instanceof MapPropertySource ? known : new MapPropertySource(PORTS_SOURCE);
    sources.addFirst(ports.set(portProperty, this.#port));

    const { address, ssl } = this.settings;
    const host = !address || address === '0.0.0.0' || address === '::' ? 'localhost' : address;
    const origin = `${usesTls(ssl) ? 'https' : 'http'}://${host.includes(':') ? `[${host}]` : host}:${this.#port}`;
    const name = this.prefix === 'server' ? 'Server' : `Server (${this.prefix})`;
    this.#logger().info(`${name} started on port ${this.#port}: ${origin}${contextPath}/`);
    await this.context.publishEvent(new WebServerInitializedEvent(this, this.context));
  }

  #logger(): Logger {
    return partsOf(this.context).loggers.getLogger('vernal.web.server');
  }
}
