import type { Logger } from '@vernal/boot';
import type { Cluster } from 'ioredis';
import type { RedisSettings } from '../settings/settings';
import { connectionFailure, reasonOf } from './connection-failure';
import { newClient, type RedisConnectionOptions } from './new-client';
import type { RedisConnection } from './redis-connection';
import { allowDuplicates } from './sharing';
import { watchCommands, type Observed } from './watch-commands';

/** Opens and closes one client, and logs once when it loses the server and once when it has it again. */
export class ManagedConnection {
  readonly client: RedisConnection;
  #state: 'opening' | 'up' | 'away' | 'closed' = 'opening';
  #lastError: unknown;
  readonly #endCopies: (() => void) | undefined;

  constructor(
    private readonly settings: RedisSettings,
    readonly options: RedisConnectionOptions,
    private readonly logger: Logger,
    private readonly observed: Observed,
  ) {
    this.client = newClient(settings, options)
      .on('error', (error) => (this.#lastError = error))
      .on('reconnecting', () => this.#lost())
      .on('ready', () => this.#found());
    // A @Bean method that returns the client would otherwise have `shutdown` inferred, which stops the server.
    Object.assign(this.client, { close: () => this.close() });
    watchCommands(this.client, options.name, settings.where, observed);
    // The copy of one that blocks waits as that does, and BullMQ ends its own.
    if (!options.blocking) this.#endCopies = allowDuplicates(this.client);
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
    this.#endCopies?.();
    if (waits) await within(this.settings.options.commandTimeout!, client.quit()).catch(() => {});
    if (client.status !== 'end') client.disconnect();
  }

  /** Rejects with the first error, which says more than the "Connection is closed" that follows it. */
  async #connect(): Promise<void> {
    const { client } = this;
    let [succeed, fail] = [(): void => {}, (_error: unknown): void => {}];
    const ready = new Promise<void>((resolve, reject) => ([succeed, fail] = [resolve, reject]));
    let sentinelError: unknown;
    let wasLate = false;
    const note = (error: unknown): void => void (sentinelError = error);
    const failWith = (error: unknown): void => {
      const cause = sentinelError && client.status === 'connecting' ? sentinelError : error;
      // A start that blocks the event loop makes any server seem late, so that alone is no failure yet.
      if (/timed out|Socket timeout|REDIS_NO_ANSWER/.test(reasonOf(cause, this.settings))) wasLate = true;
      else fail(cause);
    };
    client.on('ready', succeed).on('error', failWith).on('sentinelError', note);
    try {
      client.connect().catch((error) => wasLate || fail(error));
      await within(this.settings.options.connectTimeout!, ready);
      // A cluster connects to a node only for its first command, and turns others away meanwhile.
      const nodes = client.isCluster ? (client as unknown as Cluster).nodes('master') : [];
      await Promise.allSettled(nodes.map((node) => node.ping()));
    } finally {
      client.off('ready', succeed).off('error', failWith).off('sentinelError', note);
    }
  }

  #lost(): void {
    if (this.#state !== 'up') return;
    this.observed.onLoss?.(this.options.name);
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
