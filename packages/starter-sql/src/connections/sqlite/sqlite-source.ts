import fs from 'node:fs';
import path from 'node:path';
import { VernalError } from '@vernal/boot';
import type { QueryResult } from 'kysely';
import type Libsql from 'libsql';
import { splitStatements } from '../statements/split-statements';
import { databaseBusy, databaseClosed, invalidParameters } from './data-source';
import type { Connection, DataSource, PoolLimits } from './data-source';
import { fromSqlite, toSqlite } from './sqlite-values';
import { Turns } from './turns';

/** One SQLite connection, which its users take in turns. */
export class SqliteSource implements DataSource {
  readonly vendor = 'sqlite';
  readonly description: string;
  readonly #turns: Turns;
  #opened: Libsql.Database | undefined;
  #isClosed = false;

  constructor(
    private readonly file: string | undefined,
    readonly limits: PoolLimits,
  ) {
    this.description = `sqlite:${file ?? ':memory:'}`;
    const action = 'Keep transactions short, and do not make one wait for a query that is outside it.';
    const { connectionTimeout } = limits;
    this.#turns = new Turns(connectionTimeout, () => databaseBusy("SQLite's connection", connectionTimeout, action));
  }

  async acquire(): Promise<Connection> {
    await this.#turns.take();
    try {
      if (this.#isClosed) throw databaseClosed();
      this.#opened ??= await this.#open();
    } catch (error) {
      this.#turns.pass();
      throw error;
    }
    let isReadOnly = false;
    // libsql aborts the process when a closed database is asked.
    const isInTransaction = (): boolean => this.#opened?.inTransaction === true;
    return {
      isInTransaction,
      query: (sql, parameters = []) => this.#query(sql, parameters),
      begin: async ({ readOnly }) => {
        isReadOnly = readOnly;
        // A transaction that asks for the write lock only later fails at once if another process has written since.
        await this.#patiently(() =>
          this.#database.exec(readOnly ? 'pragma query_only = on; begin' : 'begin immediate'),
        );
      },
      commit: async () => {
        if (this.#opened && !isInTransaction()) return false;
        await this.#patiently(() => this.#database.exec('commit'));
        return true;
      },
      release: () => {
        try {
          if (isInTransaction()) this.#database.exec('rollback');
          if (isReadOnly) this.#database.exec('pragma query_only = off');
        } catch {
          if (this.file) this.#discard();
        }
        this.#turns.pass();
        return Promise.resolve();
      },
    };
  }

  close(): Promise<void> {
    this.#isClosed = true;
    try {
      if (this.#opened?.inTransaction) this.#opened.exec('rollback');
      // libsql really closes only when its statements have been collected. This leaves the file complete by itself.
      this.#opened?.exec('pragma wal_checkpoint(truncate)');
    } finally {
      this.#discard();
    }
    return Promise.resolve();
  }

  get #database(): Libsql.Database {
    if (!this.#opened) throw databaseClosed();
    return this.#opened;
  }

  #discard(): void {
    this.#opened?.close();
    this.#opened = undefined;
  }

  async #open(): Promise<Libsql.Database> {
    try {
      const Database = require('libsql') as typeof Libsql;
      if (this.file) fs.mkdirSync(path.dirname(this.file), { recursive: true });
      const database = new Database(this.file ?? ':memory:');
      await this.#patiently(() => database.exec('pragma journal_mode = wal; pragma foreign_keys = on'));
      return database;
    } catch (cause) {
      throw new VernalError({
        code: 'DATABASE_UNREACHABLE',
        description: `The database ${this.description} cannot be opened: ${(cause as Error).message}`,
        action: 'Check that spring.datasource.url names an SQLite file, in a folder that this user may write to.',
        cause,
      });
    }
  }

  /** libsql runs the first statement of a text and silently drops the others. */
  async #query<Row>(sql: string, parameters: readonly unknown[]): Promise<QueryResult<Row>> {
    const values = parameters.map(toSqlite);
    const isSimple = /^\s*\w/.test(sql) && !sql.includes(';');
    const statements = isSimple ? [sql] : splitStatements(sql, 'sqlite').map(({ text }) => text);
    if (statements.length > 1 && values.length > 0)
      throw invalidParameters('A query with parameters holds several statements.', 'Send them one by one.');
    let result: QueryResult<Row> = { rows: [] };
    for (const statement of statements) result = await this.#execute(statement, values);
    return result;
  }

  async #execute<Row>(sql: string, values: readonly unknown[]): Promise<QueryResult<Row>> {
    let statement: Libsql.Statement<unknown[]> | undefined;
    try {
      return await this.#patiently(() => resultOf<Row>((statement ??= prepare(this.#database, sql)), values));
    } catch (error) {
      // libsql cannot reset a statement that found the file locked, and until it is collected nothing could commit.
      if (error instanceof VernalError && this.file && !this.#opened?.inTransaction) {
        this.#discard();
        if (!this.#isClosed) this.#opened = await this.#open();
      }
      throw error;
    }
  }

  /** Waits for another process's lock. SQLite's own busy timeout would stop the event loop meanwhile. */
  async #patiently<T>(work: () => T): Promise<T> {
    const { connectionTimeout } = this.limits;
    const deadline = performance.now() + connectionTimeout;
    for (let pause = 1; ; pause = Math.min(pause * 2, 50)) {
      try {
        return work();
      } catch (error) {
        const { code } = error as { code?: string };
        if (!code?.startsWith('SQLITE_BUSY') || code === 'SQLITE_BUSY_SNAPSHOT') throw error;
      }
      if (performance.now() > deadline)
        throw databaseBusy(this.description, connectionTimeout, 'Find the other process that is writing to it.');
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
  }
}

function prepare(database: Libsql.Database, sql: string): Libsql.Statement<unknown[]> {
  return database.prepare(sql).safeIntegers(true);
}

function resultOf<Row>(statement: Libsql.Statement<unknown[]>, values: readonly unknown[]): QueryResult<Row> {
  if (!statement.reader) {
    const { changes, lastInsertRowid } = statement.run(values);
    // It arrives as a number, so a larger one has been rounded.
    const insertId = Number.isSafeInteger(lastInsertRowid) ? BigInt(lastInsertRowid) : undefined;
    return { rows: [], numAffectedRows: BigInt(changes), insertId };
  }
  const rows = statement.all(values) as Record<string, unknown>[];
  // Of two columns with one name, a row keeps the later.
  const columns = new Map(statement.columns().map(({ name, type }) => [name, type?.toLowerCase() ?? '']));
  for (const [name, type] of columns) for (const row of rows) row[name] = fromSqlite(row[name], type);
  return { rows: rows as Row[] };
}
