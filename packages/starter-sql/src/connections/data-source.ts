import { VernalError } from '@vernal/boot';
import type { QueryResult } from 'kysely';
import { classify, DataAccessResourceFailureError, type ErrorKind } from '../errors/data-access-errors';
import type { Statement } from '../statements/split-statements';
import type { Vendor } from '../statements/tokens';
import type { TransactionDefinition } from '../transactions/definition';
import type { DriverMode } from './driver-mode';

export type BeginOptions = Pick<TransactionDefinition, 'isolation' | 'readOnly'>;

/** A connection that one holder has to itself until it releases it. */
export interface Connection {
  /** With a `mode`, the query is another library's, and the result is a `DriverResult`. */
  query<Row>(sql: string, parameters?: readonly unknown[], mode?: DriverMode): Promise<QueryResult<Row>>;
  /** Runs a statement of a script. */
  run(statement: Pick<Statement, 'text' | 'rows'>): Promise<void>;
  /** Undoes what scripts have set for the session. */
  reset(): Promise<void>;
  isInTransaction(): boolean;
  begin(options: BeginOptions): Promise<void>;
  /** `false` when the database has rolled back instead, because of an earlier failure. */
  commit(): Promise<boolean>;
  /** Has the statement that is under way fail for this reason, if it can still be stopped. */
  cancel(reason: Error): void;
  /** Rolls back a transaction that is still open, and does not wait for a silent server. It never rejects. */
  release(): Promise<void>;
}

/** Lends out connections to one database. */
export interface DataSource {
  readonly vendor: Vendor;
  /** Says which database it is, without any secret. */
  readonly description: string;
  readonly limits: PoolLimits;
  /** Whether somebody waits for a connection. */
  readonly isWanted: boolean;
  /** Connections that the application's queries cannot use up. SQLite has none, and gives its one. */
  readonly reserve: Pick<DataSource, 'acquire'>;
  acquire(): Promise<Connection>;
  close(): Promise<void>;
}

/** Times are in milliseconds. */
export interface PoolLimits {
  readonly maximumPoolSize: number;
  readonly connectionTimeout: number;
  readonly idleTimeout: number;
}

/** With a `deadline`, the connection is taken back when that aborts, which fails the work's query. */
export async function withConnection<T>(
  source: Pick<DataSource, 'acquire'>,
  work: (connection: Connection) => Promise<T>,
  deadline?: AbortSignal,
): Promise<T> {
  const connection = await source.acquire();
  const giveUp = (): void => void connection.release();
  deadline?.addEventListener('abort', giveUp);
  try {
    deadline?.throwIfAborted();
    return await work(connection);
  } finally {
    deadline?.removeEventListener('abort', giveUp);
    await connection.release();
  }
}

export function databaseBusy(
  what: string,
  millis: number,
  action: string,
  kind: ErrorKind = DataAccessResourceFailureError,
): VernalError {
  const description = `${what} did not come free within ${millis} ms (spring.datasource.hikari.connection-timeout).`;
  return classify(new VernalError({ code: 'DATABASE_BUSY', description, action }), kind);
}

export function databaseUnreachable(description: string, action: string, cause: unknown): VernalError {
  const error = new VernalError({ code: 'DATABASE_UNREACHABLE', description, action, cause });
  return classify(error, DataAccessResourceFailureError);
}

export function databaseClosed(): VernalError {
  return new VernalError({
    code: 'DATABASE_CLOSED',
    description: 'The database was used after it had been closed.',
    action: 'End background work in a Lifecycle bean or a @PreDestroy method, which run before the database closes.',
  });
}

export function invalidParameters(description: string, action: string): VernalError {
  return new VernalError({ code: 'SQL_PARAMETER_INVALID', description, action });
}

/** Both databases have 64-bit integers. They are numbers here wherever that loses nothing. */
export function narrowInteger(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}
