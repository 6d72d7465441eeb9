import { Readable } from 'node:stream';
import { VernalError } from '@vernal/boot';
import { classifyLike, type Isolation, type LentConnection } from '@vernal/starter-sql';
import { QueryFailedError, QueryRunnerAlreadyReleasedError, TransactionNotStartedError } from 'typeorm';
import type { Driver, QueryRunner, ReplicationMode } from 'typeorm';
import type { Vendor } from './vendors';

/** A query runner that has no connection of its own. */
export interface LentRunner extends QueryRunner {
  lent: LentConnection;
  /** How many of its `startTransaction()` calls are open. */
  readonly depth: number;
}

export interface RunnerSetting {
  readonly vendor: Vendor;
  lend(): LentConnection;
  /** Hears each statement, without its values. */
  readonly show: ((sql: string) => void) | undefined;
}

export type RunnerClass = new (driver: Driver, mode?: ReplicationMode) => QueryRunner;

export function isolationOf(level: string | undefined): Isolation | undefined {
  return level?.replace(' ', '_') as Isolation | undefined;
}

/** Keeps what a driver's runner knows of its SQL, and replaces how it reaches the database. */
export function lentRunnerClass(Base: RunnerClass, setting: RunnerSetting): RunnerClass {
  const { vendor, show } = setting;
  class Runner extends (Base as unknown as new (...args: unknown[]) => Pick<QueryRunner, 'broadcaster'>) {
    lent = setting.lend();
    depth = 0;
    isReleased = false;
    /** Callers follow a failed commit with a rollback, which must not reach the transaction around that. */
    #hasFailedToCommit = false;

    /** With this, TypeORM allows locks, and begins no transaction of its own. */
    get isTransactionActive(): boolean {
      return this.lent.isInTransaction;
    }

    set isTransactionActive(_assignedByBase: boolean) {}

    connect(): Promise<LentConnection> {
      return Promise.resolve(this.lent);
    }

    release(): Promise<void> {
      [this.isReleased, this.depth] = [true, 0];
      return this.lent.release();
    }

    async [Symbol.asyncDispose](): Promise<void> {
      try {
        while (this.depth > 0) await this.commitTransaction();
      } finally {
        await this.release();
      }
    }

    async query(sql: string, parameters?: unknown[], isStructured = false): Promise<unknown> {
      const values = this.#prepare(sql, parameters);
      await this.broadcaster.broadcast('BeforeQuery', sql, parameters);
      const began = performance.now();
      let result: ReturnType<Vendor['result']>;
      try {
        result = vendor.result(await this.lent.query(sql, values));
      } catch (error) {
        await this.broadcaster.broadcast('AfterQuery', sql, parameters, false, undefined, undefined, error);
        throw queryFailed(sql, parameters, error as Error);
      }
      const millis = performance.now() - began;
      await this.broadcaster.broadcast('AfterQuery', sql, parameters, true, millis, result.raw, undefined);
      return isStructured ? result : result.raw;
    }

    async stream(
      sql: string,
      parameters?: unknown[],
      onEnd?: () => unknown,
      onError?: () => unknown,
    ): Promise<Readable> {
      const stream = Readable.from(await this.lent.stream(sql, this.#prepare(sql, parameters)));
      if (onError) stream.on('error', onError);
      // A reader that leaves early causes no 'end', and the connection must go back all the same.
      return stream.on('close', () => void (stream.errored ?? onEnd?.()));
    }

    async startTransaction(level?: string): Promise<void> {
      if (this.isReleased) throw new QueryRunnerAlreadyReleasedError();
      await this.broadcaster.broadcast('BeforeTransactionStart');
      await this.lent.begin({ name: 'queryRunner.startTransaction()', isolation: isolationOf(level) });
      this.#hasFailedToCommit = false;
      this.depth++;
      await this.broadcaster.broadcast('AfterTransactionStart');
    }

    async commitTransaction(): Promise<void> {
      if (this.depth === 0) throw new TransactionNotStartedError();
      await this.broadcaster.broadcast('BeforeTransactionCommit');
      this.depth--;
      try {
        await this.lent.commit();
      } catch (error) {
        this.#hasFailedToCommit = true;
        throw error;
      }
      await this.broadcaster.broadcast('AfterTransactionCommit');
    }

    async rollbackTransaction(): Promise<void> {
      const isUndone = this.#hasFailedToCommit;
      this.#hasFailedToCommit = false;
      if (this.depth === 0 && !isUndone) throw new TransactionNotStartedError();
      await this.broadcaster.broadcast('BeforeTransactionRollback');
      if (!isUndone) {
        this.depth--;
        await this.lent.rollback();
      }
      await this.broadcaster.broadcast('AfterTransactionRollback');
    }

    #prepare(sql: string, parameters: unknown[] = []): unknown[] {
      if (this.isReleased) throw new QueryRunnerAlreadyReleasedError();
      if (!Array.isArray(parameters)) throw new TypeError('The parameters of a query must be an array.');
      show?.(this.lent.describe(sql));
      return vendor.parameter ? parameters.map(vendor.parameter) : parameters;
    }
  }
  return Runner as unknown as RunnerClass;
}

/** TypeORM's own error, which is one of Spring's too. The users' data can be read in it, and is not logged with it. */
function queryFailed(sql: string, parameters: unknown[] | undefined, cause: Error & { detail?: string }): Error {
  if (cause instanceof VernalError) return cause;
  const error = new QueryFailedError(sql, parameters, cause);
  const hidden = { name: error.name, query: sql, parameters, driverError: cause, detail: cause.detail };
  for (const [key, value] of Object.entries(hidden))
    Object.defineProperty(error, key, { value, enumerable: false, writable: true, configurable: true });
  return classifyLike(error, cause);
}
