import type { VernalError } from '@vernal/boot';
import type pg from 'pg';
import { databaseClosed, databaseUnreachable, GRACE_MS, poolTurns } from '../data-source';
import { RESERVED_CONNECTIONS, withConnection } from '../data-source';
import type { Connection, DataSource, PoolLimits, SourceSettings } from '../data-source';
import type { Turns } from '../turns';
import { ZoneWarning } from '../zone-warning';
import { clientClass, type Client } from './postgres-client';
import { PostgresConnection } from './postgres-connection';
import type { ServerLocation } from './postgres-url';
import { PostgresValues } from './postgres-values';

const ZONE_SURVEY = `
  select current_setting('TimeZone') as zone, exists (
    select from pg_catalog.pg_attribute a
    join pg_catalog.pg_class c on c.oid = a.attrelid and c.relkind in ('r', 'p')
    join pg_catalog.pg_namespace n on n.oid = c.relnamespace and n.nspname = any(current_schemas(false))
    where a.atttypid in (1082, 1114, 1115, 1182) and not a.attisdropped and c.relname <> 'flyway_schema_history'
  ) as "hasColumns"`;

/** A connection may have died on its way to us. More than a few in a row are no such accident. */
const ATTEMPTS = 3;

/** By the code and the message of a failure to connect. */
const ADVICE: [RegExp, string][] = [
  [/^28|^\S+ SASL/, 'Check spring.datasource.username and spring.datasource.password.'],
  [/^3D000/, 'Create the database, or correct its name in spring.datasource.url.'],
  [/certificate|SSL/, 'Check sslmode and sslrootcert in spring.datasource.url.'],
  [/search path|startup parameter/, 'Take the option out of spring.datasource.url, and use alter role … set instead.'],
];

/** A pg pool, which outlasts the loss of any of its connections. */
export class PostgresSource implements DataSource {
  readonly vendor = 'postgresql';
  readonly product = 'PostgreSQL';
  readonly syntax = 'postgresql';
  readonly description: string;
  readonly limits: PoolLimits;
  readonly #zoneWarning: ZoneWarning;
  readonly #pool: pg.Pool;
  readonly #values: PostgresValues;
  /** Callers wait here, because pg's own queue is never told that the pool has closed. */
  readonly #turns: Turns;
  readonly #open = new Set<Client>();
  readonly #lent = new Set<Connection>();
  readonly #atLogIn: Record<string, string>;
  #isPathUnchecked = false;
  #reserve: PostgresSource | undefined;
  #closing: Promise<void> | undefined;

  constructor(
    private readonly location: ServerLocation,
    private readonly settings: SourceSettings,
  ) {
    const { Client, Pool, types } = require('pg') as typeof pg;
    const { limits, zone, logger, maxLifetime = 0 } = settings;
    const { description, searchPath, tls } = location;
    const { connectionTimeout, maximumPoolSize } = limits;
    [this.description, this.limits] = [description, limits];
    this.#zoneWarning = new ZoneWarning(logger, 'timestamp and date');
    this.#values = new PostgresValues(types, zone, (use) => this.#zoneWarning.note(use));
    this.#turns = poolTurns(limits);

    this.#atLogIn = { ...(zone && { TimeZone: zone.name }), ...(searchPath && { search_path: searchPath }) };
    this.#pool = new Pool({
      ...({ ...location.config, ...tls } as pg.PoolConfig),
      Client: clientClass(Client, this.#atLogIn, this.#open),
      types: this.#values,
      max: maximumPoolSize,
      connectionTimeoutMillis: Math.min(location.connectTimeout ?? Infinity, connectionTimeout),
      idleTimeoutMillis: limits.idleTimeout,
      maxLifetimeSeconds: maxLifetime / 1000,
      // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the pool awaits it, which its types do not say
      onConnect: settings.connectionInitSql ? (client) => client.query(settings.connectionInitSql!) : undefined,
      keepAlive: true,
      keepAliveInitialDelayMillis: 30_000,
      allowExitOnIdle: true,
    });
    // The error is not logged whole, as it holds the client and its settings.
    this.#pool.on('error', ({ message }) => {
      if (!this.#closing) logger?.warn(`An idle connection to ${description} was lost: ${message}`);
    });
  }

  get isWanted(): boolean {
    return this.#turns.isWanted;
  }

  get reserve(): DataSource {
    if (this.#closing) return this;
    const limits = { ...this.limits, maximumPoolSize: RESERVED_CONNECTIONS };
    return (this.#reserve ??= new PostgresSource(this.location, { ...this.settings, limits }));
  }

  async acquire(): Promise<Connection> {
    await this.#turns.take();
    const client = await this.#connect().catch((error: Error) => {
      this.#turns.pass();
      throw this.#closing ? databaseClosed() : this.#explain(error);
    });
    const rules = {
      queryTimeout: this.location.queryTimeout,
      rollbackTimeout: this.limits.connectionTimeout,
      initSql: this.settings.connectionInitSql,
    };
    const connection = new PostgresConnection(client, this.#values, rules, () => {
      this.#lent.delete(connection);
      if (client.failure) client.sever();
      client.release(client.failure);
      this.#turns.pass();
    });
    this.#lent.add(connection);
    return connection;
  }

  async survey(): Promise<void> {
    if (this.settings.zone || !this.settings.logger) return;
    const { rows } = await withConnection(this, (one) => one.query<{ zone: string; hasColumns: boolean }>(ZONE_SURVEY));
    this.#zoneWarning.learn(rows[0]!.zone, rows[0]!.hasColumns);
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#drain());
  }

  async #connect(attempt = 1): Promise<Client> {
    const { options } = this.#pool;
    try {
      const client = (await this.#pool.connect()) as Client;
      if (!client.failure) return this.#isPathUnchecked ? await this.#withCheckedPath(client) : client;
      client.release(client.failure);
      if (attempt === ATTEMPTS) throw client.failure;
    } catch (error) {
      const { message } = error as Error;
      if (attempt === ATTEMPTS) throw error;
      if (message === 'The server does not support SSL connections' && this.location.tls.isOptional)
        options.ssl = false;
      else if (message === 'unsupported startup parameter: search_path')
        this.#isPathUnchecked = delete this.#atLogIn.search_path;
      else throw error;
    }
    return this.#connect(attempt + 1);
  }

  /** PgBouncer takes no search path. That does no harm where the server's own leads to the same schemas. */
  async #withCheckedPath(client: Client): Promise<Client> {
    const path = 'select current_schemas(false)::text as path';
    const wanted = `select set_config('search_path', ${client.escapeLiteral(this.location.searchPath!)}, true)`;
    try {
      const results = (await client.query(`${path}; ${wanted}; ${path}`)) as unknown as pg.QueryResult<{
        path: string;
      }>[];
      if (results[0]!.rows[0]!.path !== results[2]!.rows[0]!.path) throw new Error('its pooler takes no search path');
    } catch (error) {
      client.release(error as Error);
      throw error;
    }
    this.#isPathUnchecked = false;
    return client;
  }

  /** Work that has a connection gets a moment to end. pg would wait for ever. */
  async #drain(): Promise<void> {
    this.#turns.close(databaseClosed);
    const timer = setTimeout(() => {
      for (const client of this.#open) client.sever();
      for (const connection of this.#lent) void connection.release();
    }, GRACE_MS);
    await Promise.all([this.#pool.end(), this.#reserve?.close()]);
    clearTimeout(timer);
  }

  #explain(cause: NodeJS.ErrnoException): VernalError {
    const text = `${cause.code} ${cause.message}`;
    const action =
      ADVICE.find(([pattern]) => pattern.test(text))?.[1] ??
      'Check that the server is running, and that spring.datasource.url has its host and port.';
    // A host with several addresses fails with an AggregateError, which has no message.
    const description = `The database ${this.description} cannot be reached: ${cause.message || cause.code}`;
    return databaseUnreachable(description, action, cause);
  }
}
