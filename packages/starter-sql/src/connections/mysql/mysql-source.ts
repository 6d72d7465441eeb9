import { VernalError } from '@vernal/boot';
import type { Syntax } from '../../statements/tokens';
import { databaseClosed, databaseUnreachable, GRACE_MS, poolTurns, RESERVED_CONNECTIONS } from '../data-source';
import type { Connection, DataSource, PoolLimits, SourceSettings } from '../data-source';
import type { Turns } from '../turns';
import { ComparedColumns } from './compared-columns';
import type { MysqlClient } from './mysql-client';
import { MysqlConnection, type Shared } from './mysql-connection';
import { MysqlPool } from './mysql-pool';
import { MysqlSessions } from './mysql-session';
import type { MysqlLocation } from './mysql-url';
import { MysqlValues } from './mysql-values';
import { chosenZone, SessionZone } from './session-zone';

/** By the code and the message of a failure to connect. */
const ADVICE: [RegExp, string][] = [
  [/^ER_ACCESS_DENIED/, 'Check spring.datasource.username and spring.datasource.password.'],
  [/^ER_DBACCESS_DENIED/, "Check the database's name in spring.datasource.url, and that the user has been granted it."],
  [
    /^ER_HOST_|account is locked|password has expired|^ER_MUST_CHANGE/i,
    "Have the server's administrator let this user in from this host.",
  ],
  [
    /^(AUTH_SWITCH|MYSQL_CLEAR_PASSWORD|ER_NOT_SUPPORTED_AUTH|ER_PLUGIN_IS_NOT_LOADED)/,
    'Give the user the plugin caching_sha2_password on MySQL, or mysql_native_password on MariaDB.',
  ],
  [/^ER_BAD_DB/, 'Create the database, correct its name, or add createDatabaseIfNotExist=true to the URL.'],
  [/^ER_UNKNOWN_TIME_ZONE/, "Load the server's time zone tables with mariadb-tzinfo-to-sql or mysql_tzinfo_to_sql."],
  [/^PUBLIC_KEY/, 'Let the connection use TLS, or add allowPublicKeyRetrieval=true to spring.datasource.url.'],
  [/SSL|SECURE_TRANSPORT|certificate/, 'Check sslMode and sslrootcert in spring.datasource.url.'],
  [
    /^ER_(CON_COUNT|TOO_MANY|USER_LIMIT)/,
    'Lower spring.datasource.hikari.maximum-pool-size, or allow the server more.',
  ],
  [
    /^ER_(PARSE|UNKNOWN_(SYSTEM|COLL)|WRONG_(VALUE|TYPE)_FOR)/,
    "Check the URL's sessionVariables and connectionCollation, and spring.datasource.hikari.connection-init-sql.",
  ],
];

/** mysql2 goes on to name options of its own, which a URL here does not have. */
const DRIVERS_ADVICE = /^(Server request\w+ authentication using .*?\.) .*/s;

/** Connections to MySQL or MariaDB. The pool outlasts the loss of any of them. */
export class MysqlSource implements DataSource {
  readonly vendor = 'mysql';
  readonly description: string;
  readonly limits: PoolLimits;
  readonly #zone: SessionZone;
  readonly #shared: Shared;
  readonly #pool: MysqlPool;
  readonly #turns: Turns;
  /** Those who have a connection, or are making one. */
  #holders = 0;
  #onDrained: (() => void) | undefined;
  #reserve: MysqlSource | undefined;
  #closing: Promise<void> | undefined;

  constructor(
    private readonly location: MysqlLocation,
    private readonly settings: SourceSettings,
  ) {
    const { limits, logger, maxLifetime = 0 } = settings;
    [this.description, this.limits] = [location.description, limits];
    this.#zone = new SessionZone(chosenZone(location.zone, settings.zone), logger);
    const sessions = new MysqlSessions(location.session, settings.connectionInitSql, this.#zone);
    this.#shared = {
      sessions,
      values: new MysqlValues(location.values, this.#zone),
      columns: new ComparedColumns(),
      queryTimeout: location.queryTimeout,
      rollbackTimeout: limits.connectionTimeout,
      logger,
    };
    const connectTimeout = Math.min(location.connectTimeout ?? Infinity, limits.connectionTimeout);
    this.#pool = new MysqlPool(location, { ...limits, connectTimeout, maxLifetime }, sessions, logger);
    this.#turns = poolTurns(limits);
  }

  get product(): string {
    return this.#shared.sessions.product;
  }

  get syntax(): Syntax {
    return this.#shared.sessions.syntax;
  }

  get isWanted(): boolean {
    return this.#turns.isWanted;
  }

  get reserve(): DataSource {
    if (this.#closing) return this;
    const limits = { ...this.limits, maximumPoolSize: RESERVED_CONNECTIONS };
    // A lease that is renewed to the same millisecond must still count as held.
    const location = { ...this.location, countsChangedRows: false };
    return (this.#reserve ??= new MysqlSource(location, { ...this.settings, limits }));
  }

  async acquire(): Promise<Connection> {
    await this.#turns.take();
    this.#holders++;
    const client = await this.#take().catch((error: Error) => {
      this.#leave();
      throw this.#closing ? databaseClosed() : this.#explain(error);
    });
    return new MysqlConnection(client, this.#shared, (isReusable) => {
      this.#pool.giveBack(client, isReusable && !this.#closing);
      this.#leave();
    });
  }

  async survey(): Promise<void> {
    const connection = await this.acquire();
    await this.#zone.survey(connection).finally(() => connection.release());
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#drain());
  }

  async #take(): Promise<MysqlClient> {
    const client = await this.#pool.take();
    if (!this.#zone.isOutdated(client)) return client;
    this.#pool.giveBack(client, false);
    return this.#take();
  }

  #leave(): void {
    this.#turns.pass();
    if (--this.#holders === 0) this.#onDrained?.();
  }

  /** Work that has a connection gets a moment to end. */
  async #drain(): Promise<void> {
    this.#turns.close(databaseClosed);
    this.#pool.endIdle();
    let timer: NodeJS.Timeout | undefined;
    const drained = new Promise<void>((resolve) => {
      if (this.#holders === 0) resolve();
      else timer = setTimeout((this.#onDrained = resolve), GRACE_MS);
    });
    await Promise.all([drained, this.#reserve?.close()]);
    clearTimeout(timer);
    this.#pool.severAll();
  }

  #explain(cause: NodeJS.ErrnoException): VernalError {
    if (cause instanceof VernalError) return cause;
    const action =
      ADVICE.find(([pattern]) => pattern.test(`${cause.code} ${cause.message}`))?.[1] ??
      'Check that the server is running, and that spring.datasource.url has its host and port.';
    // A host with several addresses fails with an AggregateError, which has no message.
    const reason = (cause.message || String(cause.code)).replace(DRIVERS_ADVICE, '$1');
    const description = `The database ${this.description} cannot be reached: ${reason}`;
    return databaseUnreachable(description, action, cause);
  }
}
