import type { Logger } from '@vernal/boot';
import type { Cluster } from 'ioredis';
import type { RedisSettings } from '../settings/settings';
import { connectionFailure, reasonOf } from './connection-failure';
import { newClient, type RedisConnectionOptions } from './new-client';
import type { RedisConnection } from './redis-connection';

/** Opens and closes one client, and logs once when it loses the server and once when it has it again. */
export class ManagedConnection {
  readonly client: RedisConnection;
  #state: 'opening' | 'up' | 'away' | 'closed' = 'opening';
  #lastError: unknown;

  constructor(
    private readonly settings: RedisSettings,
    private readonly options: RedisConnectionOptions,
    private readonly logger: Logger,
  ) {
    this.client = newClient(settings, options)
      .on('error', (error) => (this.#lastError = error))
      .on('reconnecting', () => this.#lost())
      .on('ready', () => this.#found());
    // A @Bean method that returns the client would otherwise have `shutdown` inferred, which stops the server.
    Object.assign(this.client, { close: () => this.close() });
  }

  async open(): Promise<void> {
    try {
      await this.#connect();
      this.#state = 'up';
    } catch (error) {
      const failure = connectionFailure(error, this.settings);
      if (this.settings.failFast || failure.code !== 'REDIS_UNREACHABLE') {
        await this.close();
        throw failure;
      }
      this.#state = 'away';
      this.logger.warn(`${this.#subject} cannot be reached, and is tried again: ${reasonOf(error, this.settings)}`);
    }
  }

  /** Lets the commands that were sent end, for as long as their timeout allows. */
  async close(): Promise<void> {
    const { client } = this;
    const waits = this.#state === 'up' && !this.options.blocking && client.status === 'ready';
    this.#state = 'closed';
    if (waits) await within(this.settings.options.commandTimeout!, client.quit()).catch(() => {});
    if (client.status !== 'end') client.disconnect();
  }

  /** Rejects with the first error, which says more than the "Connection is closed" that follows it. */
  async #connect(): Promise<void> {
    const { client } = this;
    let fail!: (error: unknown) => void;
    const failed = new Promise<never>((_, reject) => (fail = reject));
    let sentinelError: unknown;
    const note = (error: unknown): void => void (sentinelError = error);
    const failWith = (error: unknown): void =>
      fail(sentinelError && client.status === 'connecting' ? sentinelError : error);
    client.on('error', failWith).on('sentinelError', note);
    try {
      await within(this.settings.options.connectTimeout!, Promise.race([failed, client.connect()]));
      // A cluster connects to a node only for its first command, and turns others away meanwhile.
      const nodes = client.isCluster ? (client as unknown as Cluster).nodes('master') : [];
      await Promise.allSettled(nodes.map((node) => node.ping()));
    } finally {
      client.off('error', failWith).off('sentinelError', note);
    }
  }

  #lost(): void {
    if (this.#state !== 'up') return;
    this.#state = 'away';
    const reason = this.#lastError ? reasonOf(this.#lastError, this.settings) : 'the connection was closed';
    this.logger.warn(`${this.#subject} is away, and is tried again: ${reason}`);
  }

  #found(): void {
    this.#lastError = undefined;
    if (this.#state !== 'away') return;
    this.#state = 'up';
    this.logger.info(`${this.#subject} is back`);
  }

  get #subject(): string {
    return `Redis at ${this.settings.where} (connection "${this.options.name}")`;
  }
}

async function within<T>(millis: number, work: Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`It was not ready within ${millis} ms`)), millis);
  });
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}
