import { createHash } from 'node:crypto';
import type { Logger } from '@vernal/boot';
import type { QueryResult } from 'kysely';
import { ConcurrencyFailureError } from '../../errors/data-access-errors';
import type { Statement } from '../../statements/split-statements';
import { transactionEnded, TransactionOutcomeUnknownError } from '../../transactions/transaction-errors';
import {
  expectFewParameters,
  invalidParameters,
  type BeginOptions,
  type Chunks,
  type Connection,
} from '../data-source';
import type { DriverMode } from '../driver-mode';
import type { ComparedColumns } from './compared-columns';
import { endedByStatement, expectNoImplicitCommit, rollBack } from './implicit-commits';
import type { Answer, MysqlClient, Row } from './mysql-client';
import type { MysqlSessions } from './mysql-session';
import type { MysqlValues } from './mysql-values';
import { atOnce, RowStream } from './row-stream';
import { StatementWatch } from './statement-watch';
import { isOneOf, verbsOf } from './verbs';

/** What the connections of a pool share. Times are in milliseconds. */
export interface Shared {
  readonly sessions: MysqlSessions;
  readonly values: MysqlValues;
  readonly columns: ComparedColumns;
  readonly queryTimeout: number | undefined;
  readonly rollbackTimeout: number;
  readonly logger: Logger | undefined;
}

/** A prepared statement keeps the database and these settings as they were when it was made. */
const BINDS_STATEMENTS = /\b(use|sql_mode|names|charset|character|collation_connection|character_set_\w+)\b/i;
/** Rows that nobody wants are read for this long before the server is told to stop. */
const LONGEST_DISCARD_MS = 100;

/** One loan of a client. */
export class MysqlConnection implements Connection {
  ending: Error | undefined;
  readonly #watch: StatementWatch;
  /** `locked` is a run of transactions under the lock, since DDL ends each. */
  #state: 'free' | 'begun' | 'locked' | 'released' = 'free';
  /** A script may have changed the session. */
  #isAltered = false;
  /** A query of the transaction has changed it. PostgreSQL's rollback would undo that, and this one does not. */
  #hasSet = false;
  #reading: { readonly rows: RowStream; readonly ended: Promise<void> } | undefined;

  constructor(
    private readonly client: MysqlClient,
    private readonly shared: Shared,
    private readonly giveBack: (isReusable: boolean) => void,
  ) {
    this.#watch = new StatementWatch(client, shared.sessions, shared.queryTimeout);
  }

  async query<R>(sql: string, parameters: readonly unknown[] = [], mode?: DriverMode): Promise<QueryResult<R>> {
    if (mode?.rowMode) throw invalidParameters('Rows cannot be lists on MySQL.', 'Leave rowMode out.');
    const bound = await this.#bind(sql, parameters);
    const verbs = verbsOf(sql, this.client.syntax);
    const changesSession = verbs.includes('set') || verbs.includes('use');
    if (changesSession && this.#state === 'begun') this.#hasSet = true;
    // The text protocol would shorten a `float` to six digits.
    const isPrepared = bound.length > 0 || isOneOf(verbs, 'select', 'call') || isReturning(sql, verbs);
    const { rows, fields, header } = await this.#inStep(sql, () =>
      this.#send(sql, isPrepared ? bound : undefined),
    ).finally(() => changesSession && BINDS_STATEMENTS.test(sql) && this.client.statements.closeAll());
    if (!header) return { rows: rows.map(this.shared.values.readerOf(fields, mode)) as R[] };
    const insertId = header.insertId ? BigInt.asUintN(64, BigInt(header.insertId)) : undefined;
    const [numAffectedRows, numChangedRows] = [BigInt(header.affectedRows), BigInt(header.changedRows)];
    return { rows: [], insertId, numAffectedRows, numChangedRows };
  }

  async stream<R>(
    sql: string,
    parameters: readonly unknown[],
    chunkSize: number,
    mode?: DriverMode,
  ): Promise<Chunks<R>> {
    // A reader that leaves has the statement stopped, which would undo a write whose rows it has seen.
    if (!isOneOf(verbsOf(sql, this.client.syntax), 'select')) return atOnce(await this.query<R>(sql, parameters, mode));
    const bound = await this.#bind(sql, parameters);
    await this.#beReady();
    const rows = new RowStream(chunkSize, (isPaused) => this.client.setPaused(isPaused));
    let read: ((row: Row) => Row) | undefined;
    const all = (): Promise<void> =>
      this.client.each(sql, bound, (row, fields) => {
        if (!read) this.#watch.streams();
        try {
          rows.push((read ??= this.shared.values.readerOf(fields, mode))(row));
        } catch (error) {
          rows.fail(error);
        }
      });
    const ended = this.#inStep(sql, () => this.#watch.over(sql, all()))
      .catch((error) => rows.fail(error))
      .then(() => {
        this.#reading = undefined;
        rows.end();
      });
    this.#reading = { rows, ended };
    return rows.chunks(() => this.#stopReading()) as Chunks<R>;
  }

  async run({ text }: Pick<Statement, 'text'>): Promise<void> {
    this.#isAltered = true;
    this.shared.columns.forget();
    await this.#send(text);
  }

  /** It would roll back and give up the lock, so under that it waits for the end. */
  async reset(): Promise<void> {
    if (this.#state !== 'free') return;
    await this.#watch.over('reset', this.shared.sessions.restore(this.client));
    // A session cannot be taken back to having no database.
    this.#isAltered &&= this.client.options.database === undefined;
  }

  isInTransaction(): boolean {
    return this.#state === 'locked' || (this.#state !== 'released' && this.client.is('inTransaction'));
  }

  async begin({ isolation, readOnly }: BeginOptions): Promise<void> {
    const level = isolation === 'DEFAULT' ? '' : `set transaction isolation level ${isolation.replace('_', ' ')}; `;
    await this.#send(`${level}start transaction${readOnly ? ' read only' : ''}`);
    [this.#state, this.ending, this.#hasSet] = ['begun', undefined, false];
  }

  async tryLock(schema: string = this.client.options.database ?? ''): Promise<boolean> {
    // A lock is the whole server's, and its name has at most 64 characters.
    const name = `vernal:${createHash('sha256').update(schema.toLowerCase()).digest('hex').slice(0, 32)}`;
    if (!(await this.#send(`select get_lock('${name}', 0) as taken`)).rows[0]!.taken) return false;
    this.#state = 'locked';
    await this.#send('set autocommit = 0');
    return true;
  }

  async commit(): Promise<boolean> {
    await this.#stopReading();
    if (!this.isInTransaction()) return false;
    const canBeSent = !this.client.failure;
    try {
      await this.#send('commit');
    } catch (error) {
      const isUnknown = canBeSent && this.client.failure && !(error instanceof TransactionOutcomeUnknownError);
      throw isUnknown ? new TransactionOutcomeUnknownError(error) : error;
    }
    // The commit stands, whatever becomes of the connection now.
    await this.#unlock().catch(() => this.client.sever());
    return true;
  }

  async rollback(): Promise<void> {
    await this.#stopReading();
    await this.#send('rollback');
    this.#isAltered ||= this.#hasSet;
    await this.#unlock();
  }

  cancel(reason: Error): void {
    this.#reading?.rows.fail(reason);
    this.#watch.cancel(reason);
  }

  async release(): Promise<void> {
    if (this.#state === 'released') return;
    const { client } = this;
    const needsRollback = this.isInTransaction() && !client.failure;
    const isAsItWas = this.#state !== 'locked' && !this.#isAltered && !(this.#hasSet && this.#state === 'begun');
    this.#state = 'released';
    if (this.#watch.isBusy) client.sever();
    else if (needsRollback) {
      const timer = setTimeout(() => client.sever(), this.shared.rollbackTimeout);
      await rollBack(client, this.shared.logger).catch(() => client.sever());
      clearTimeout(timer);
    }
    this.giveBack(isAsItWas && client.is('autocommit') && client.syntax === this.shared.sessions.syntax);
  }

  async #bind(sql: string, parameters: readonly unknown[]): Promise<unknown[]> {
    const { sessions, columns, values } = this.shared;
    expectFewParameters(parameters, 'MySQL');
    if (this.#state === 'begun' && this.isInTransaction()) expectNoImplicitCommit(sql, sessions.syntax);
    const bound = parameters.map((value, index) => values.toParameter(value, index));
    return columns.fit({ sql, parameters, bound }, sessions.syntax, async (query) => {
      await this.#beReady();
      return this.#inStep(query, () => this.#watch.over(query, this.client.describe(query)));
    });
  }

  /** Notes why a transaction has ended behind its owner's back. */
  async #inStep<T>(sql: string, send: () => Promise<T>): Promise<T> {
    const wasOpen = this.#state === 'begun' && this.isInTransaction();
    const hasEnded = (): boolean => wasOpen && !this.client.is('inTransaction');
    const result = await send().catch((error: Error) => {
      if (hasEnded()) this.ending = error instanceof ConcurrencyFailureError ? error : endedByStatement(error);
      throw error;
    });
    if (hasEnded() && !/^\s*rollback\s*$/i.test(sql)) throw (this.ending = endedByStatement());
    return result;
  }

  async #send(sql: string, parameters?: unknown[]): Promise<Answer> {
    if (this.#reading || this.#state === 'released') await this.#beReady();
    return this.#watch.over(sql, this.client.send(sql, parameters));
  }

  /** A stream that is under way is read to its end first. That may be the end of the transaction too. */
  async #beReady(): Promise<void> {
    const reading = this.#reading;
    reading?.rows.unbind();
    await reading?.ended;
    if (this.#state === 'released') throw new Error('The connection was closed, or has gone back to its pool');
    if (reading && this.ending) throw this.ending;
  }

  async #stopReading(): Promise<void> {
    if (!this.#reading) return;
    const { rows, ended } = this.#reading;
    const reason = transactionEnded('a stream');
    const timer = setTimeout(() => this.#watch.cancel(reason), LONGEST_DISCARD_MS);
    rows.fail(reason);
    await ended.finally(() => clearTimeout(timer));
  }

  async #unlock(): Promise<void> {
    const wasLocked = this.#state === 'locked';
    if (this.#state !== 'released') this.#state = 'free';
    if (wasLocked) await this.reset();
  }
}

function isReturning(sql: string, verbs: readonly string[]): boolean {
  return isOneOf(verbs, 'insert', 'replace', 'delete') && /\breturning\b/i.test(sql);
}
