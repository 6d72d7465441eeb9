import { classify, QueryTimeoutError } from '../../errors/data-access-errors';
import { TransactionOutcomeUnknownError } from '../../transactions/transaction-errors';
import { GRACE_MS } from '../data-source';
import type { MysqlClient } from './mysql-client';
import { classifyMysql, INTERRUPTED, type ServerError } from './mysql-errors';
import type { MysqlSessions } from './mysql-session';
import { isAtomic, verbsOf } from './verbs';

interface Stopping {
  readonly reason: Error;
  readonly heard: Promise<void>;
  readonly timer: NodeJS.Timeout;
}

/** Sees the statements of a client to their end. To stop one, it has the server do so, and waits for the answer. */
export class StatementWatch {
  #stop: ((reason: Error) => void) | undefined;
  #timer: NodeJS.Timeout | undefined;
  #isStreaming = false;

  constructor(
    private readonly client: MysqlClient,
    private readonly sessions: Pick<MysqlSessions, 'interrupt'>,
    /** In milliseconds. */
    private readonly queryTimeout: number | undefined,
  ) {}

  get isBusy(): boolean {
    return this.#stop !== undefined;
  }

  cancel(reason: Error): void {
    this.#stop?.(reason);
  }

  /** The server has begun to answer, and how long it takes from here is up to the reader. */
  streams(): void {
    this.#isStreaming = true;
    clearTimeout(this.#timer);
  }

  /** A write that ends while it is being stopped counts as a success. */
  async over<T>(sql: string, answer: Promise<T>): Promise<T> {
    const { client, queryTimeout } = this;
    const mayCommit = !client.is('inTransaction') || sql === 'commit';
    const commitsEach = !client.is('inTransaction') && client.is('autocommit');
    let stopping: Stopping | undefined;
    this.#stop = (reason) => void (stopping ??= this.#interrupt(reason));
    if (queryTimeout) this.#timer = setTimeout(() => this.cancel(readTimeout()), queryTimeout);
    try {
      const result = await answer;
      // Some functions, such as sleep(), give a wrong value in place of an error when they are stopped.
      if (stopping && /^(select|do)$/.test(verbsOf(sql, client.syntax).at(-1) ?? '')) throw stopping.reason;
      return result;
    } catch (error) {
      // An error tells neither whether the connection has survived, nor whether it is still in a transaction.
      await stopping?.heard;
      await client.send('do 0').catch(() => client.sever());
      // The driver's stack leads to its socket, and this one to the caller.
      if (error instanceof Error) Error.captureStackTrace(error);
      const wasStopped = error === stopping?.reason || (error as ServerError).errno === INTERRUPTED;
      if (!stopping || !(wasStopped || client.failure)) throw classifyMysql(error, client.failure !== undefined);
      const mayStand = wasStopped ? commitsEach && !isAtomic(verbsOf(sql, client.syntax)) : mayCommit;
      throw mayStand
        ? classify(new TransactionOutcomeUnknownError(stopping.reason), QueryTimeoutError)
        : stopping.reason;
    } finally {
      this.#isStreaming = false;
      clearTimeout(this.#timer);
      clearInterval(stopping?.timer);
      // A request that is still on its way would hit the next statement.
      if (stopping) await stopping.heard;
      this.#stop = undefined;
    }
  }

  #interrupt(reason: Error): Stopping {
    const { client } = this;
    // A flood of rows would leave no time for the request.
    if (this.#isStreaming) client.setPaused(true);
    let [isHeard, read] = [false, client.received];
    const heard = this.sessions.interrupt(client, GRACE_MS).then((result) => {
      isHeard = result;
      client.setPaused(false);
    });
    // The rows that were on their way take as long as they need.
    const timer = setInterval(() => {
      if (!isHeard || client.received === read) client.sever();
      read = client.received;
    }, GRACE_MS);
    return { reason, heard, timer };
  }
}

/** In the words that it has on PostgreSQL. */
function readTimeout(): Error {
  return classify(new Error('Query read timeout'), QueryTimeoutError);
}
