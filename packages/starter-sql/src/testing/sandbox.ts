import { VernalError } from '@vernal/boot';
import { databaseBusy, type Connection, type DataSource, type PoolLimits } from '../connections/data-source';
import { Turns } from '../connections/turns';
import { splitStatements } from '../statements/split-statements';

const ENDS_TRANSACTION = /^(begin|start transaction|commit|end|abort|rollback(?!.*\bto\b))\b/;

/**
 * Stands in for a pool, with one connection whose transaction is never committed. Its users take turns, and their
 * transactions are savepoints. So they commit and roll back as ever, from any request or timer, and nothing is kept.
 */
export class Sandbox implements DataSource {
  readonly vendor: DataSource['vendor'];
  readonly product: string;
  readonly syntax: DataSource['syntax'];
  readonly description: string;
  readonly limits: PoolLimits;
  readonly isWanted = false;
  readonly reserve = this;
  readonly #turns: Turns;
  #connection: Connection | undefined;
  #opening: Promise<void> | undefined;

  constructor(private readonly pool: DataSource) {
    [this.vendor, this.product, this.syntax, this.description] = [
      pool.vendor,
      pool.product,
      pool.syntax,
      pool.description,
    ];
    this.limits = { ...pool.limits, maximumPoolSize: 1 };
    const timeout = pool.limits.connectionTimeout;
    const action = 'Do not make a transaction wait for a query outside it, or start the test with { rollback: false }.';
    this.#turns = new Turns({ timeout, complaint: () => databaseBusy("The test's one connection", timeout, action) });
  }

  /** Its users wait for this. In the pool's own queue they would wait until the test had ended. */
  open(): Promise<void> {
    return (this.#opening ??= this.pool.acquire().then((connection) => {
      this.#connection = connection;
      return connection.begin({ isolation: 'DEFAULT', readOnly: false });
    }));
  }

  /** Sets the state that `restore()` returns to. */
  async mark(): Promise<void> {
    await this.#turns.during(() => this.#send('savepoint vernal_mark'));
  }

  async restore(): Promise<void> {
    await this.#turns.during(() => this.#send('rollback to savepoint vernal_mark'));
  }

  /** Undoes everything, and gives the connection back. */
  async end(): Promise<void> {
    this.#turns.close(() => escaped('The database was used after its test had ended.', 'Await all work in the test.'));
    await this.#connection?.release();
  }

  survey(): Promise<void> {
    return Promise.resolve();
  }

  async close(): Promise<void> {
    await this.end();
    await this.pool.close();
  }

  async acquire(): Promise<Connection> {
    await this.open();
    const connection = this.#connection!;
    let begun: { readOnly: boolean } | undefined;
    const run = async <T>(sql: string, work: () => Promise<T>): Promise<T> => {
      this.#expectHarmless(sql);
      return begun ? this.#inside(work) : this.#turns.during(() => this.#byItself(work));
    };
    const end = async (keeps: boolean): Promise<boolean> => {
      const wasReadOnly = begun?.readOnly;
      begun = undefined;
      try {
        if (wasReadOnly && this.vendor === 'sqlite') await connection.query('pragma query_only = off');
        return await this.#leave(keeps);
      } finally {
        this.#turns.pass();
      }
    };
    const begin = async (readOnly: boolean): Promise<void> => {
      await this.#turns.take();
      begun = { readOnly };
      await this.#send('savepoint vernal_test');
      if (readOnly && this.vendor === 'sqlite') await this.#send('pragma query_only = on');
      if (readOnly && this.vendor === 'postgresql') await this.#send('set transaction read only');
    };
    // On MySQL only a query is checked for DDL, which would commit.
    const runScripted: Connection['run'] = async (statement) =>
      void (await (this.vendor === 'mysql' ? connection.query(statement.text) : connection.run(statement)));
    return {
      query: (sql, parameters, mode) => run(sql, () => connection.query(sql, parameters, mode)),
      stream: connection.stream?.bind(connection),
      run: (statement) => run(statement.text, () => runScripted(statement)),
      reset: () => run('', () => connection.reset()),
      isInTransaction: () => begun !== undefined && connection.isInTransaction(),
      begin: ({ readOnly }) => begin(readOnly),
      tryLock: () => begin(false).then(() => true),
      rollback: async () => void (begun && (await end(false))),
      commit: () => (begun ? end(true) : Promise.resolve(false)),
      cancel: (reason) => void (begun && connection.cancel(reason)),
      release: async () => void (begun && (await end(false).catch(() => undefined))),
    };
  }

  /** On PostgreSQL a failed statement would otherwise spoil the rest of the test. */
  async #byItself<T>(work: () => Promise<T>): Promise<T> {
    if (this.vendor !== 'postgresql') return this.#inside(work);
    await this.#send('savepoint vernal_test');
    return this.#inside(work).finally(() => this.#leave(true));
  }

  /** Resolves to whether the work since the savepoint has been kept. */
  async #leave(keeps: boolean): Promise<boolean> {
    const release = (): Promise<unknown> => this.#send('release savepoint vernal_test');
    if (keeps && (await release().catch(() => undefined))) return true;
    await this.#send('rollback to savepoint vernal_test');
    await release();
    return false;
  }

  #send(sql: string): Promise<unknown> {
    return this.#inside(() => this.#connection!.query(sql));
  }

  async #inside<T>(work: () => Promise<T>): Promise<T> {
    this.#expectOpen();
    const result = await work();
    this.#expectOpen();
    return result;
  }

  #expectOpen(): void {
    if (this.#connection?.isInTransaction()) return;
    const action = 'Start a test of such a statement with { rollback: false }.';
    throw escaped("The test's transaction has been ended, by a statement or by the database.", action);
  }

  #expectHarmless(sql: string): void {
    if (!/\b(begin|start|commit|end|abort|rollback)\b/i.test(sql)) return;
    if (!splitStatements(sql, this.syntax).some(({ opening }) => ENDS_TRANSACTION.test(opening))) return;
    const action = 'Use @Transactional in its place, or start the test with { rollback: false }.';
    throw escaped('A statement would begin or end a transaction, in a test that is to be rolled back.', action);
  }
}

function escaped(description: string, action: string): VernalError {
  return new VernalError({ code: 'TEST_ROLLBACK_IMPOSSIBLE', description, action });
}
