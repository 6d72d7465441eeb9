import { VernalError, type Logger } from '@vernal/boot';
import type { QueryResult } from 'kysely';
import type pg from 'pg';
import { databaseBusy, databaseClosed, invalidParameters, narrowInteger } from './data-source';
import type { BeginOptions, Connection, DataSource, PoolLimits } from './data-source';

/** The protocol counts parameters in 16 bits, and pg lets the count wrap around. */
const MOST_PARAMETERS = 65_535;
/** How long closing waits for connections that are in use. pg would wait for ever. */
const CLOSING_GRACE_MS = 2000;
const WRITES = ['INSERT', 'UPDATE', 'DELETE', 'MERGE'];

/** A pg pool, which outlasts the loss of any of its connections. */
export class PostgresSource implements DataSource {
  readonly vendor = 'postgresql';
  readonly #pool: pg.Pool;
  readonly #lent = new Set<PostgresConnection>();
  #closing: Promise<void> | undefined;

  constructor(
    connectionString: string,
    readonly description: string,
    readonly limits: PoolLimits,
    logger: Logger | undefined,
  ) {
    const { Pool, TypeOverrides, types } = require('pg') as typeof pg;
    // pg gives count(*) as text, and a date as midnight in the machine's zone. Its own table is process-wide.
    const parsers = new TypeOverrides();
    parsers.setTypeParser(types.builtins.INT8, (text: string) => narrowInteger(BigInt(text)));
    parsers.setTypeParser(types.builtins.DATE, (text: string) => text);
    this.#pool = new Pool({
      connectionString,
      types: parsers,
      max: limits.maximumPoolSize,
      connectionTimeoutMillis: limits.connectionTimeout,
      idleTimeoutMillis: limits.idleTimeout,
      keepAlive: true,
      keepAliveInitialDelayMillis: 30_000,
      allowExitOnIdle: true,
    });
    // Unheard, this would end the process. The error is not logged whole, as it holds the client and its settings.
    this.#pool.on('error', ({ message }) => logger?.warn(`An idle connection to ${description} was lost: ${message}`));
  }

  async acquire(): Promise<Connection> {
    if (this.#closing) throw databaseClosed();
    let client: pg.PoolClient;
    try {
      client = await this.#pool.connect();
    } catch (error) {
      throw this.#explain(error as NodeJS.ErrnoException);
    }
    const connection: PostgresConnection = new PostgresConnection(client, () => this.#lent.delete(connection));
    this.#lent.add(connection);
    return connection;
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#drain());
  }

  async #drain(): Promise<void> {
    const timer = setTimeout(() => this.#lent.forEach((connection) => connection.giveBack(true)), CLOSING_GRACE_MS);
    await this.#pool.end();
    clearTimeout(timer);
  }

  #explain(cause: NodeJS.ErrnoException): VernalError {
    const { connectionTimeout, maximumPoolSize } = this.limits;
    if (cause.message === 'timeout exceeded when trying to connect' && this.#lent.size > 0) {
      const action =
        'Keep transactions short, or raise spring.datasource.hikari.maximum-pool-size. REQUIRES_NEW needs a second connection.';
      return databaseBusy(`One of the pool's ${maximumPoolSize} connections`, connectionTimeout, action);
    }
    const isRefusedLogin = cause.code?.startsWith('28') === true || cause.message.startsWith('SASL');
    return new VernalError({
      code: 'DATABASE_UNREACHABLE',
      // A host with several addresses fails with an AggregateError, which has no message.
      description: `The database ${this.description} cannot be reached: ${cause.message || cause.code}`,
      action: isRefusedLogin
        ? 'Check spring.datasource.username and spring.datasource.password.'
        : cause.code === '3D000'
          ? 'Create the database, or correct its name in spring.datasource.url.'
          : 'Check that the server is running, and that spring.datasource.url has its host and port.',
      cause,
    });
  }
}

class PostgresConnection implements Connection {
  #isBroken = false;
  readonly #onError = (): void => void (this.#isBroken = true);

  constructor(
    private readonly client: pg.PoolClient,
    /** `false` if it has been given back before. */
    private readonly forget: () => boolean,
  ) {
    // The pool listens only to idle clients, so a server that stops between two queries would end the process.
    client.on('error', this.#onError);
  }

  async query<Row>(sql: string, parameters: readonly unknown[] = []): Promise<QueryResult<Row>> {
    const { command, rowCount, rows } = await this.#send(sql, parameters);
    return { rows: rows as Row[], numAffectedRows: WRITES.includes(command) ? BigInt(rowCount ?? 0) : undefined };
  }

  isInTransaction(): boolean {
    const status = this.client.getTransactionStatus();
    return status === 'T' || status === 'E';
  }

  async begin({ isolation, readOnly }: BeginOptions): Promise<void> {
    const level = isolation === 'DEFAULT' ? '' : ` isolation level ${isolation.replace('_', ' ')}`;
    await this.#send(`begin${level}${readOnly ? ' read only' : ''}`);
  }

  async commit(): Promise<boolean> {
    // The commit of a failed transaction is no error to PostgreSQL. It only answers with another word.
    return this.isInTransaction() && (await this.#send('commit')).command === 'COMMIT';
  }

  async release(): Promise<void> {
    if (!this.#isBroken && this.isInTransaction()) await this.#send('rollback').catch(this.#onError);
    this.giveBack(this.#isBroken);
  }

  giveBack(discards: boolean): void {
    if (!this.forget()) return;
    this.client.release(discards);
    if (!discards) this.client.off('error', this.#onError);
  }

  async #send(sql: string, parameters: readonly unknown[] = []): Promise<pg.QueryResult> {
    if (parameters.length > MOST_PARAMETERS) {
      const description = `A query has ${parameters.length} parameters, and PostgreSQL takes ${MOST_PARAMETERS}.`;
      throw invalidParameters(description, 'Send the rows in batches.');
    }
    try {
      // Several statements give several results.
      return [await this.client.query(sql, [...parameters])].flat().at(-1)!;
    } catch (error) {
      // A fatal error arrives before the socket closes, and the pool would lend the client out in between.
      const { severity, code } = error as pg.DatabaseError;
      if (severity === undefined || severity === 'FATAL' || code?.startsWith('57P')) this.#isBroken = true;
      // pg's stack shows only its parser.
      if (severity !== undefined) Error.captureStackTrace(error as Error);
      throw error;
    }
  }
}
