import type { Logger } from '@vernal/boot';
import type { CompiledQuery, DatabaseConnection, QueryResult } from 'kysely';
import type { Chunks, Connection } from '../connections/data-source';
import type { DriverMode } from '../connections/driver-mode';
import { DataAccessError } from '../errors/data-access-errors';
import { withoutValues } from '../statements/tokens';
import { definitionOf, type TransactionDefinition } from '../transactions/definition';
import { unsupported } from '../transactions/transaction-errors';
import { SqlTransaction } from './sql-transaction';
import type { SqlTransactionManager } from './sql-transaction-manager';
import { expectChunkSize, readCursor, whileRead } from './streams';

const LONGEST_LOGGED = 2000;

/** What Kysely takes for a connection. It sends queries to the transaction that was ambient when it was asked for. */
export class Session implements DatabaseConnection {
  /** Begun through Kysely's own API, or for a stream. */
  #own: SqlTransaction | undefined;
  #held: Connection | undefined;
  #hasFailed = false;

  constructor(
    private readonly manager: SqlTransactionManager,
    private readonly ambient: SqlTransaction | undefined,
    private readonly logger: Logger | undefined,
    private readonly nameCursor: () => string,
    private readonly mode?: DriverMode,
  ) {}

  executeQuery<Row>({ sql, parameters }: CompiledQuery): Promise<QueryResult<Row>> {
    return this.query(sql, parameters);
  }

  async *streamQuery<Row>(query: CompiledQuery, chunkSize = 100): AsyncGenerator<QueryResult<Row>, void, void> {
    const { source } = this.manager;
    // libsql cannot put down a half-read statement, and the reader may need the one connection meanwhile.
    if (source.vendor === 'sqlite') return yield await this.executeQuery<Row>(query);
    expectChunkSize(chunkSize);
    const chunks =
      source.vendor === 'mysql'
        ? this.#asTheyCome<Row>(query, chunkSize)
        : readCursor<Row>(this, this.nameCursor(), query, chunkSize);
    if (this.#own || this.ambient || this.#held?.isInTransaction()) return yield* chunks;

    // Only a transaction keeps a cursor and its reader on one backend, where a proxy shares those out.
    await this.begin(definitionOf({ name: 'a stream' }));
    let ending: 'commit' | 'rollback' = 'commit';
    try {
      yield* whileRead(chunks, source, () => this.end('rollback'));
    } catch (error) {
      ending = 'rollback';
      throw error;
    } finally {
      await this.end(ending);
    }
  }

  async query<Row>(sql: string, parameters?: readonly unknown[], mode = this.mode): Promise<QueryResult<Row>> {
    this.#log(sql);
    try {
      return await ((this.#own ?? this.ambient)?.query<Row>(sql, parameters, mode) ??
        this.#queryAlone<Row>(sql, parameters, mode));
    } catch (error) {
      throw this.#logged(error, sql);
    }
  }

  async *#asTheyCome<Row>({ sql, parameters }: CompiledQuery, chunkSize: number): Chunks<Row> {
    this.#log(sql);
    try {
      yield* await (this.#own ?? this.ambient ?? this.#held!).stream!<Row>(sql, parameters, chunkSize, this.mode);
    } catch (error) {
      throw this.#logged(error, sql);
    }
  }

  /** Parameters are never logged: they are the users' data. Other libraries write some of them into the text. */
  #log(sql: string): void {
    if (!this.mode) this.logger?.debug(sql);
    else if (this.logger?.isEnabled('debug')) this.logger.debug(withoutValues(sql, this.manager.source.syntax));
  }

  /** The database's message may quote a value too, so it is left out. */
  #logged(error: unknown, sql: string): unknown {
    if (!(error instanceof DataAccessError)) return error;
    const kind = [error.constructor.name, (error as { code?: string }).code].filter(Boolean).join(', ');
    const shown = withoutValues(sql, this.manager.source.syntax).slice(0, LONGEST_LOGGED);
    this.logger?.warn(`A query failed (${kind}): ${shown}`);
    return error;
  }

  async #queryAlone<Row>(sql: string, parameters?: readonly unknown[], mode?: DriverMode): Promise<QueryResult<Row>> {
    const connection = (this.#held ??= await this.manager.acquire());
    this.#hasFailed = true;
    try {
      const result = await connection.query<Row>(sql, parameters, mode);
      this.#hasFailed = false;
      return result;
    } finally {
      // SQLite's one connection is the same every time, so nobody need wait for it between two statements.
      if (this.manager.source.vendor === 'sqlite' && !connection.isInTransaction()) await this.release();
    }
  }

  async begin(definition: TransactionDefinition): Promise<SqlTransaction> {
    const held = this.#held;
    // A connection that db.connection() has pinned stays pinned, with whatever has been set on it.
    const acquire = held ? () => Promise.resolve(keptAfterUse(held)) : () => this.manager.acquire();
    this.#own = await (this.ambient?.savepoint(definition.name) ??
      SqlTransaction.begin({ acquire, limits: this.manager.source.limits }, definition));
    return this.#own;
  }

  async end(ending: 'commit' | 'rollback'): Promise<void> {
    const transaction = this.#own;
    this.#own = undefined;
    await transaction?.[ending]();
  }

  async release(): Promise<void> {
    const connection = this.#held;
    this.#held = undefined;
    // After a failure, that is the error to report.
    const wasLeftOpen = connection?.isInTransaction() && !this.#hasFailed;
    await connection?.release();
    if (wasLeftOpen) {
      throw unsupported(
        'A statement began a transaction and left it open, so it has been rolled back.',
        'Use @Transactional or db.transaction() in place of BEGIN.',
      );
    }
  }
}

function keptAfterUse(connection: Connection): Connection {
  return {
    query: (sql, parameters, mode) => connection.query(sql, parameters, mode),
    stream: connection.stream?.bind(connection),
    get ending() {
      return connection.ending;
    },
    tryLock: (schema) => connection.tryLock(schema),
    rollback: () => connection.rollback(),
    run: (statement) => connection.run(statement),
    reset: () => connection.reset(),
    cancel: (reason) => connection.cancel(reason),
    isInTransaction: () => connection.isInTransaction(),
    begin: (options) => connection.begin(options),
    commit: () => connection.commit(),
    release: async () => {
      if (connection.isInTransaction()) await connection.rollback().catch(() => undefined);
    },
  };
}
