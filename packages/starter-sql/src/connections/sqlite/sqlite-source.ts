import fs from 'node:fs';
import path from 'node:path';
import timers from 'node:timers/promises';
import type { QueryResult } from 'kysely';
import type Libsql from 'libsql';
import { CannotAcquireLockError } from '../../errors/data-access-errors';
import { splitStatements } from '../../statements/split-statements';
import { databaseBusy, databaseClosed, databaseUnreachable, invalidParameters, withConnection } from '../data-source';
import type { Connection, DataSource, PoolLimits, Renewal, SourceSettings } from '../data-source';
import type { DriverMode } from '../driver-mode';
import { Turns } from '../turns';
import { warnOfUnnumberedKeys } from './generated-keys';
import { OwedRenewals } from './owed-renewals';
import { classifySqlite } from './sqlite-errors';
import { SqliteStatements, type Execution } from './sqlite-statements';

/** Queries are synchronous, so a run of them is broken this often to let timers, sockets and signals through. */
const LONGEST_RUN_MS = 4;
/** Taken now, before a test's mock timers replace them. */
const { setImmediate: nextTurn, setTimeout: pause } = timers;

/** One SQLite connection, which its users take in turns. */
export class SqliteSource implements DataSource {
  readonly vendor = 'sqlite';
  readonly product = 'SQLite';
  readonly syntax = 'sqlite';
  readonly description: string;
  readonly limits: PoolLimits;
  readonly reserve = this;
  readonly #turns: Turns;
  readonly #renewals = new OwedRenewals(
    (sql, parameters) => this.#current.statements.prepare(sql, parameters, {})(),
    () => this.#current.database,
  );
  /** What the holder's transaction may do. One that writes has the file's write lock. */
  #transaction: 'reads' | 'writes' | undefined;
  #opened: { readonly database: Libsql.Database; readonly statements: SqliteStatements } | undefined;
  #isClosed = false;
  #lastBreak = performance.now();

  constructor(
    private readonly file: string | undefined,
    private readonly settings: SourceSettings,
  ) {
    this.description = `sqlite:${file ?? ':memory:'}`;
    this.limits = settings.limits;
    const action = 'Keep transactions short, and do not make one wait for a query that is outside it.';
    const timeout = this.limits.connectionTimeout;
    this.#turns = new Turns({ timeout, complaint: () => databaseBusy("SQLite's connection", timeout, action) });
  }

  get isWanted(): boolean {
    return this.#turns.isWanted;
  }

  async acquire(): Promise<Connection> {
    await this.#turns.take();
    try {
      if (!this.#opened) await this.#open();
    } catch (error) {
      this.#turns.pass();
      throw error;
    }
    let isReleased = false;
    // libsql aborts the process when a closed database is asked.
    const isInTransaction = (): boolean => !isReleased && this.#opened?.database.inTransaction === true;
    const exec = (sql: string): Promise<void> => this.#patiently(() => void this.#current.database.exec(sql));
    const begin = async ({ readOnly }: { readOnly: boolean }): Promise<void> => {
      if (!isInTransaction()) this.#afterTransaction();
      if (readOnly) this.#transaction = 'reads';
      // A transaction that asks for the write lock only later fails at once if another process has written since.
      await exec(readOnly ? 'pragma query_only = on; begin' : 'begin immediate');
      this.#transaction ??= 'writes';
    };
    let running: Promise<unknown> | undefined;
    return {
      isInTransaction,
      query: <Row>(sql: string, parameters: readonly unknown[] = [], mode?: DriverMode) =>
        (running = this.#query<Row>(sql, parameters, mode)),
      run: async ({ text }) => void (await this.#execute((statements) => statements.prepareScripted(text))),
      reset: () => Promise.resolve(),
      begin,
      tryLock: () => begin({ readOnly: false }).then(() => true),
      rollback: async () => {
        await (running = this.#query('rollback', []));
        this.#afterTransaction();
      },
      commit: async () => {
        if (this.#opened && !isInTransaction()) return false;
        await (this.#transaction === 'writes' ? this.#renewals.writeWith(() => exec('commit')) : exec('commit'));
        this.#afterTransaction();
        return true;
      },
      // A statement keeps the thread until it has ended.
      cancel: () => undefined,
      release: async () => {
        // One that still waits for the file's lock would run in the next holder's transaction.
        await running?.catch(() => undefined);
        if (isReleased) return;
        try {
          if (isInTransaction()) {
            this.#current.database.exec('rollback');
            this.#current.statements.forget();
          }
          this.#afterTransaction();
        } catch {
          if (this.file) this.#discard();
          this.#transaction = undefined;
          this.#renewals.settle();
        }
        isReleased = true;
        this.#turns.pass();
      },
    };
  }

  renewMeanwhile(renewal: Renewal): Promise<boolean> | undefined {
    if (!this.#transaction || !this.#opened?.database.inTransaction) return undefined;
    if (this.#transaction === 'writes' || !this.file) return Promise.resolve(this.#renewals.add(renewal));
    // A reader keeps no other process out, and no other connection either.
    const second = new SqliteSource(this.file, this.settings);
    return withConnection(second, (connection) => connection.query(...renewal.update))
      .then(({ numAffectedRows }) => !!numAffectedRows)
      .finally(() => second.#discard());
  }

  async survey(): Promise<void> {
    const { logger } = this.settings;
    if (logger) await withConnection(this, (connection) => warnOfUnnumberedKeys(connection, logger));
  }

  close(): Promise<void> {
    this.#isClosed = true;
    this.#turns.close(databaseClosed);
    const database = this.#opened?.database;
    try {
      if (database?.inTransaction) database.exec('rollback');
      // libsql really closes only when its statements have been collected. This leaves the file complete by itself.
      database?.exec('pragma wal_checkpoint(truncate)');
    } catch {
      // What has been committed is safe in the log beside the file.
    }
    this.#discard();
    return Promise.resolve();
  }

  get #current(): { database: Libsql.Database; statements: SqliteStatements } {
    if (!this.#opened) throw databaseClosed();
    return this.#opened;
  }

  #afterTransaction(): void {
    if (this.#transaction === 'reads') this.#opened?.database.exec('pragma query_only = off');
    this.#transaction = undefined;
    this.#renewals.settle();
  }

  #discard(): void {
    this.#opened?.database.close();
    this.#opened = undefined;
  }

  async #open(): Promise<void> {
    if (this.#isClosed) throw databaseClosed();
    const { connectionInitSql = '', zone, logger } = this.settings;
    try {
      const Database = require('libsql') as typeof Libsql;
      if (this.file) fs.mkdirSync(path.dirname(this.file), { recursive: true });
      const database = new Database(this.file ?? ':memory:');
      await this.#patiently(() => {
        database.exec(`pragma journal_mode = wal; pragma foreign_keys = on; ${connectionInitSql}`);
        this.#opened = { database, statements: new SqliteStatements(database, zone, logger) };
      });
    } catch (cause) {
      throw databaseUnreachable(
        `The database ${this.description} cannot be opened: ${(cause as Error).message}`,
        'Check that spring.datasource.url names an SQLite file, in a folder that this user may write to.',
        cause,
      );
    }
    if (this.#isClosed) this.#discard();
  }

  /** libsql runs the first statement of a text and silently drops the others. */
  async #query<Row>(sql: string, parameters: readonly unknown[], mode?: DriverMode): Promise<QueryResult<Row>> {
    const isSimple = /^\s*\w/.test(sql) && !sql.includes(';');
    const texts = isSimple ? [sql] : splitStatements(sql, 'sqlite').map(({ text }) => text);
    if (texts.length > 1 && parameters.length > 0)
      throw invalidParameters('A query with parameters holds several statements.', 'Send them one by one.');
    let result: QueryResult<Row> = { rows: [] };
    for (const text of texts)
      result = await this.#execute((statements) => statements.prepare<Row>(text, parameters, mode));
    return result;
  }

  async #execute<Row>(prepare: (statements: SqliteStatements) => Execution<Row>): Promise<QueryResult<Row>> {
    if (performance.now() - this.#lastBreak > LONGEST_RUN_MS) {
      await nextTurn();
      this.#lastBreak = performance.now();
    }
    let execution: Execution<Row> | undefined;
    try {
      return await this.#patiently(() => {
        const { statements } = this.#current;
        return (execution ??= prepare(statements))();
      });
    } catch (error) {
      // libsql cannot reset a statement that found the file locked, and until it is collected nothing could commit.
      if (error instanceof CannotAcquireLockError && this.file && this.#opened?.database.inTransaction === false) {
        this.#discard();
        await this.#open();
      }
      throw error;
    }
  }

  /** Waits for another process's lock. SQLite's own busy timeout would stop the event loop meanwhile. */
  async #patiently<T>(work: () => T): Promise<T> {
    const { connectionTimeout } = this.limits;
    const deadline = performance.now() + connectionTimeout;
    for (let wait = 1; ; wait = Math.min(wait * 2, 50)) {
      try {
        return work();
      } catch (error) {
        const { code } = error as { code?: string };
        if (!code?.startsWith('SQLITE_BUSY') || code === 'SQLITE_BUSY_SNAPSHOT') throw classifySqlite(error);
      }
      if (performance.now() > deadline) {
        const action = 'Find the other process that is writing to it.';
        throw databaseBusy(this.description, connectionTimeout, action, CannotAcquireLockError);
      }
      await pause(wait);
    }
  }
}
