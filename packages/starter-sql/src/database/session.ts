import type { Logger } from '@vernal/boot';
import type { CompiledQuery, DatabaseConnection, QueryResult } from 'kysely';
import type { Connection } from '../connections/data-source';
import type { TransactionDefinition } from '../transactions/definition';
import { unsupported } from '../transactions/transaction-errors';
import { SqlTransaction } from './sql-transaction';
import type { SqlTransactionManager } from './sql-transaction-manager';

/** What Kysely takes for a connection. It sends queries to the transaction that was ambient when it was asked for. */
export class Session implements DatabaseConnection {
  /** Begun through Kysely's own API. */
  #own: SqlTransaction | undefined;
  #held: Connection | undefined;

  constructor(
    private readonly manager: SqlTransactionManager,
    private readonly ambient: SqlTransaction | undefined,
    private readonly logger: Logger | undefined,
    private readonly nameCursor: () => string,
  ) {}

  executeQuery<Row>({ sql, parameters }: CompiledQuery): Promise<QueryResult<Row>> {
    return this.query(sql, parameters);
  }

  async *streamQuery<Row>({ sql, parameters }: CompiledQuery, chunkSize = 100): AsyncGenerator<QueryResult<Row>> {
    // libsql cannot put down a half-read statement, and the reader may need the one connection meanwhile.
    if (this.manager.source.vendor === 'sqlite') {
      yield await this.query<Row>(sql, parameters);
      return;
    }
    if (!Number.isInteger(chunkSize) || chunkSize < 1)
      throw new RangeError('The chunk size must be a positive integer');
    const cursor = this.nameCursor();
    const hold = (this.#own ?? this.ambient) ? '' : 'with hold ';
    await this.query(`declare ${cursor} no scroll cursor ${hold}for ${sql}`, parameters);
    try {
      for (let count = chunkSize; count === chunkSize;) {
        const { rows } = await this.query<Row>(`fetch ${chunkSize} from ${cursor}`);
        count = rows.length;
        yield { rows };
      }
    } finally {
      // This fails only where the cursor has gone with its transaction or its connection.
      await this.query(`close ${cursor}`).catch(() => undefined);
    }
  }

  async query<Row>(sql: string, parameters?: readonly unknown[]): Promise<QueryResult<Row>> {
    // Parameters are never logged: they are the users' data.
    this.logger?.debug(sql);
    const transaction = this.#own ?? this.ambient;
    if (transaction) return transaction.query(sql, parameters);
    const connection = (this.#held ??= await this.manager.acquire());
    try {
      return await connection.query(sql, parameters);
    } finally {
      // SQLite's one connection is the same every time, so nobody need wait for it between two statements.
      if (this.manager.source.vendor === 'sqlite' && !connection.isInTransaction()) await this.release();
    }
  }

  async begin(definition: TransactionDefinition): Promise<void> {
    const held = this.#held;
    // A connection that db.connection() has pinned stays pinned, with whatever has been set on it.
    const acquire = held ? () => Promise.resolve(keptAfterUse(held)) : () => this.manager.acquire();
    this.#own = await (this.ambient?.savepoint(definition.name) ??
      SqlTransaction.begin({ acquire, limits: this.manager.source.limits }, definition));
  }

  async end(ending: 'commit' | 'rollback'): Promise<void> {
    const transaction = this.#own;
    this.#own = undefined;
    await transaction?.[ending]();
  }

  async release(): Promise<void> {
    const connection = this.#held;
    this.#held = undefined;
    const wasLeftOpen = connection?.isInTransaction();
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
    query: (sql, parameters) => connection.query(sql, parameters),
    isInTransaction: () => connection.isInTransaction(),
    begin: (options) => connection.begin(options),
    commit: () => connection.commit(),
    release: async () => {
      if (connection.isInTransaction()) await connection.query('rollback').catch(() => undefined);
    },
  };
}
