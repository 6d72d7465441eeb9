import { VernalError } from '@vernal/boot';
import type { QueryResult } from 'kysely';
import type { Vendor } from '../statements/split-statements';
import type { TransactionDefinition } from '../transactions/definition';

export type BeginOptions = Pick<TransactionDefinition, 'isolation' | 'readOnly'>;

/** A connection that one holder has to itself until it releases it. */
export interface Connection {
  query<Row>(sql: string, parameters?: readonly unknown[]): Promise<QueryResult<Row>>;
  isInTransaction(): boolean;
  begin(options: BeginOptions): Promise<void>;
  /** `false` when the database has rolled back instead, because of an earlier failure. */
  commit(): Promise<boolean>;
  /** Rolls back a transaction that is still open. It never rejects. */
  release(): Promise<void>;
}

/** Lends out connections to one database. */
export interface DataSource {
  readonly vendor: Vendor;
  /** Says which database it is, without any secret. */
  readonly description: string;
  readonly limits: PoolLimits;
  acquire(): Promise<Connection>;
  close(): Promise<void>;
}

/** Times are in milliseconds. */
export interface PoolLimits {
  readonly maximumPoolSize: number;
  readonly connectionTimeout: number;
  readonly idleTimeout: number;
}

export async function withConnection<T>(source: DataSource, work: (connection: Connection) => Promise<T>): Promise<T> {
  const connection = await source.acquire();
  try {
    return await work(connection);
  } finally {
    await connection.release();
  }
}

export function databaseBusy(what: string, millis: number, action: string): VernalError {
  return new VernalError({
    code: 'DATABASE_BUSY',
    description: `${what} did not come free within ${millis} ms (spring.datasource.hikari.connection-timeout).`,
    action,
  });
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
