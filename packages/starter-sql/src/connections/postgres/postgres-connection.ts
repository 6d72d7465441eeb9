import type { QueryResult } from 'kysely';
import type pg from 'pg';
import { classify, QueryTimeoutError } from '../../errors/data-access-errors';
import type { Statement } from '../../statements/split-statements';
import { TransactionOutcomeUnknownError } from '../../transactions/transaction-errors';
import { expectFewParameters, GRACE_MS, type BeginOptions, type Connection } from '../data-source';
import type { DriverMode, DriverResult } from '../driver-mode';
import type { Client } from './postgres-client';
import { classifyPostgres } from './postgres-errors';
import { ARRAY_TYPES, type ArrayType, type PostgresValues } from './postgres-values';

/** "vernal" in ASCII. Releases that run side by side must agree on it. */
export const ADVISORY_LOCK = 0x7665726e616c;
const WRITES = ['INSERT', 'UPDATE', 'DELETE', 'MERGE'];
const QUERY_CANCELED = '57014';
/** pg reads no other styles, and gives null for them. The order of day and month in input stays as it is. */
const STYLES = Object.entries({ DateStyle: 'ISO', IntervalStyle: 'postgres' });

type Result = pg.QueryResult<Record<string, unknown>>;

interface CopyChannel {
  sendCopyFromChunk(chunk: Buffer): void;
  endCopyFrom(): void;
}

/** Times are in milliseconds. */
export interface ConnectionRules {
  readonly queryTimeout: number | undefined;
  readonly rollbackTimeout: number;
  readonly initSql: string | undefined;
}

/** One loan of a client. */
export class PostgresConnection implements Connection {
  /** Stops the statement that is under way. */
  #stop: ((reason: Error) => void) | undefined;
  #isReleased = false;

  constructor(
    private readonly client: Client,
    private readonly values: PostgresValues,
    private readonly rules: ConnectionRules,
    private readonly giveBack: () => void,
  ) {}

  async query<Row>(sql: string, parameters: readonly unknown[] = [], mode?: DriverMode): Promise<QueryResult<Row>> {
    expectFewParameters(parameters, 'PostgreSQL');
    for (const [name, style] of STYLES) {
      const isOther = this.client.reported.get(name)?.startsWith(style) === false;
      if (isOther && this.client.getTransactionStatus() !== 'E') await this.#send(`set ${name} = ${style}`);
    }
    const values = this.values.toParameter(parameters) as unknown[];
    if (mode) return this.#queryAsDriver(sql, values, mode);
    const result = await this.#send(sql, values);
    const unknown = this.values.unknownTypes(result);
    if (unknown.length > 0)
      this.values.learn((await this.#send(ARRAY_TYPES, [unknown])).rows as unknown as ArrayType[], result);
    const { command, rowCount, rows } = result;
    return { rows: rows as Row[], numAffectedRows: WRITES.includes(command) ? BigInt(rowCount ?? 0) : undefined };
  }

  async run({ text, rows }: Pick<Statement, 'text' | 'rows'>): Promise<void> {
    if (rows === undefined) return void (await this.#send(text));
    const { Query } = require('pg') as typeof pg;
    await this.#watch(
      new Promise((resolve, reject) => {
        const handleCopyInResponse = (channel: CopyChannel): void => {
          channel.sendCopyFromChunk(Buffer.from(rows));
          channel.endCopyFrom();
        };
        this.client
          .query(Object.assign(new Query(text), { handleCopyInResponse }))
          .on('end', resolve)
          .on('error', reject);
      }),
    );
  }

  async reset(): Promise<void> {
    await this.#send(`reset session authorization; reset role; reset all; ${this.rules.initSql ?? ''}`);
  }

  isInTransaction(): boolean {
    return !this.#isReleased && this.client.getTransactionStatus() !== 'I';
  }

  async begin({ isolation, readOnly }: BeginOptions): Promise<void> {
    const level = isolation === 'DEFAULT' ? '' : ` isolation level ${isolation.replace('_', ' ')}`;
    await this.#send(`begin${level}${readOnly ? ' read only' : ''}`);
  }

  async tryLock(): Promise<boolean> {
    // At a stricter level, the transaction would not see what the replica before it has done.
    await this.begin({ isolation: 'READ_COMMITTED', readOnly: false });
    if (await tryAdvisoryLock(this, ADVISORY_LOCK)) return true;
    // A statement that waited instead would keep a snapshot, for which CREATE INDEX CONCURRENTLY waits in turn.
    await this.rollback();
    return false;
  }

  async rollback(): Promise<void> {
    await this.#send('rollback');
  }

  async commit(): Promise<boolean> {
    // The commit of a failed transaction is no error to PostgreSQL. It only answers with another word.
    if (this.client.getTransactionStatus() !== 'T') return false;
    const canBeSent = !this.client.failure;
    try {
      return (await this.#send('commit')).command === 'COMMIT';
    } catch (error) {
      throw canBeSent && this.client.failure ? new TransactionOutcomeUnknownError(error) : error;
    }
  }

  cancel(reason: Error): void {
    this.#stop?.(reason);
  }

  async release(): Promise<void> {
    if (this.#isReleased) return;
    const needsRollback = this.isInTransaction() && !this.client.failure;
    this.#isReleased = true;
    if (this.#stop) this.client.sever();
    else if (needsRollback) {
      const timer = setTimeout(() => this.client.sever(), this.rules.rollbackTimeout);
      await this.client.query('rollback').catch(() => this.client.sever());
      clearTimeout(timer);
    }
    this.giveBack();
  }

  async #queryAsDriver<Row>(text: string, values: unknown[], mode: DriverMode): Promise<DriverResult<Row>> {
    const config = { text, rowMode: mode.rowMode, types: mode.types ?? this.values.asDriver };
    const { command, rowCount, rows, fields } = await this.#send(config as pg.QueryConfig, values);
    return { command, rowCount, rows: rows as Row[], fields };
  }

  async #send(sql: string | pg.QueryConfig, parameters?: unknown[]): Promise<Result> {
    if (this.#isReleased) throw new Error('The connection was closed, or has gone back to its pool');
    // Several statements give several results.
    return [await this.#watch(this.client.query(sql, parameters))].flat().at(-1)!;
  }

  /**
   * A timeout has the server stop the statement, and waits for the answer. pg's own only stops listening, and the
   * statement would commit behind the caller's back. One that has ended in the meantime counts as a success.
   */
  async #watch<T>(answer: Promise<T>): Promise<T> {
    const { client } = this;
    const { queryTimeout } = this.rules;
    let stopping: { reason: Error; heard: Promise<void> } | undefined;
    let timer = queryTimeout ? setTimeout(() => this.cancel(readTimeout()), queryTimeout) : undefined;
    this.#stop = (reason) => {
      if (stopping) return;
      stopping = { reason, heard: client.interrupt(GRACE_MS) };
      clearTimeout(timer);
      timer = setTimeout(() => client.sever(), GRACE_MS);
    };
    try {
      return await answer;
    } catch (error) {
      // Only then is it known whether the connection has survived, and whether it is in a transaction.
      await client.settled();
      // The driver's stack leads to its socket, and this one to the caller.
      if (error instanceof Error) Error.captureStackTrace(error);
      if (stopping && (error as pg.DatabaseError).code === QUERY_CANCELED) throw stopping.reason;
      if (stopping && client.failure && !this.isInTransaction())
        throw classify(new TransactionOutcomeUnknownError(stopping.reason), QueryTimeoutError);
      throw stopping && client.failure ? stopping.reason : classifyPostgres(error, client.failure !== undefined);
    } finally {
      clearTimeout(timer);
      // A request that is still on its way would hit the next statement.
      if (stopping) await stopping.heard;
      this.#stop = undefined;
    }
  }
}

/** For the rest of the transaction. */
export async function tryAdvisoryLock(connection: Connection, key: number): Promise<boolean> {
  const { rows } = await connection.query<{ taken: boolean }>(`select pg_try_advisory_xact_lock(${key}) as taken`);
  return rows[0]!.taken;
}

/** In pg's words, which callers may know. */
function readTimeout(): Error {
  return classify(new Error('Query read timeout'), QueryTimeoutError);
}
