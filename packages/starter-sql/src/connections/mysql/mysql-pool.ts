import type { Logger } from '@vernal/boot';
import { quoteName } from '../../statements/tokens';
import { MysqlClient, type ClientOptions } from './mysql-client';
import { UNKNOWN_DATABASE } from './mysql-errors';
import type { MysqlSessions } from './mysql-session';
import type { MysqlLocation } from './mysql-url';

/** In milliseconds. Zero is no limit. */
interface PoolTimes {
  readonly connectTimeout: number;
  readonly idleTimeout: number;
  readonly maxLifetime: number;
}

/** Makes clients and keeps the idle ones. mysql2's own pool can neither prepare a session nor end an old one. */
export class MysqlPool {
  /** With the time at which each is too old. */
  readonly #open = new Map<MysqlClient, number>();
  readonly #idle = new Map<MysqlClient, NodeJS.Timeout | undefined>();
  #options: ClientOptions;

  constructor(
    private readonly location: MysqlLocation,
    private readonly times: PoolTimes,
    private readonly sessions: Pick<MysqlSessions, 'prepare'>,
    private readonly logger: Logger | undefined,
  ) {
    const { config, tls, countsChangedRows } = location;
    this.#options = { ...config, ssl: tls.ssl, countsChangedRows, connectTimeout: times.connectTimeout };
  }

  /** The one that was used last, so that those which are not needed run out. */
  async take(): Promise<MysqlClient> {
    const client = [...this.#idle.keys()].at(-1);
    if (!client) return this.#connect(this.location.createsDatabase);
    this.#leaveIdle(client);
    client.socket.ref();
    return client;
  }

  giveBack(client: MysqlClient, isReusable: boolean): void {
    const left = (this.#open.get(client) ?? 0) - performance.now();
    if (!isReusable || client.failure || client.isDemoted || left <= 0) return this.#end(client);
    const wait = Math.min(left, this.times.idleTimeout || Infinity);
    this.#idle.set(client, wait < Infinity ? setTimeout(() => this.#end(client), wait).unref() : undefined);
    // An idle connection does not keep the process alive.
    client.socket.unref();
  }

  endIdle(): void {
    for (const client of this.#idle.keys()) this.#end(client);
  }

  severAll(): void {
    for (const client of this.#open.keys()) client.sever();
  }

  async #connect(mayCreate: boolean): Promise<MysqlClient> {
    const options = this.#options;
    try {
      return await this.#logIn(options, (client) => this.sessions.prepare(client));
    } catch (error) {
      const { code, errno } = error as NodeJS.ErrnoException;
      if (code === 'HANDSHAKE_NO_SSL_SUPPORT' && this.location.tls.isOptional) {
        this.#options = { ...options, ssl: undefined };
        return this.#connect(mayCreate);
      }
      if (errno !== UNKNOWN_DATABASE || !mayCreate || !options.database) throw error;
      const create = `create database if not exists ${quoteName(options.database, 'mysql')}`;
      this.#end(await this.#logIn({ ...options, database: undefined }, (client) => client.send(create)));
      return this.#connect(false);
    }
  }

  async #logIn(options: ClientOptions, first: (client: MysqlClient) => Promise<unknown>): Promise<MysqlClient> {
    const client = new MysqlClient(options, ({ message }) => {
      if (this.#idle.has(client))
        this.logger?.warn(`An idle connection to ${this.location.description} was lost: ${message}`);
      this.#end(client);
    });
    this.#open.set(client, performance.now() + (this.times.maxLifetime || Infinity));
    const silence = (): void => client.sever(new Error(`it has not answered within ${options.connectTimeout} ms`));
    const timer = setTimeout(silence, options.connectTimeout);
    try {
      await client.ready;
      await first(client);
      return client;
    } catch (error) {
      client.sever();
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  #leaveIdle(client: MysqlClient): void {
    clearTimeout(this.#idle.get(client));
    this.#idle.delete(client);
  }

  #end(client: MysqlClient): void {
    this.#leaveIdle(client);
    this.#open.delete(client);
    client.end();
  }
}
