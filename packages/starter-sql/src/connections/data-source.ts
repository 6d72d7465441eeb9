import { VernalError, type Logger } from '@vernal/boot';
import type { QueryResult } from 'kysely';
import { classify, DataAccessResourceFailureError, type ErrorKind } from '../errors/data-access-errors';
import type { Statement } from '../statements/split-statements';
import type { Syntax, Vendor } from '../statements/tokens';
import type { TransactionDefinition } from '../transactions/definition';
import type { DriverMode } from './driver-mode';
import type { TimeZone } from './time-zone';
import { Turns } from './turns';

export type BeginOptions = Pick<TransactionDefinition, 'isolation' | 'readOnly'>;
export type Chunks<Row> = AsyncGenerator<QueryResult<Row>, void, void>;

/** How long a server has to stop a statement, or to give up a connection. */
export const GRACE_MS = 2000;
export const RESERVED_CONNECTIONS = 2;
/** Both servers count parameters in 16 bits, and pg lets the count wrap around. */
const MOST_PARAMETERS = 65_535;

/** A connection that one holder has to itself until it releases it. */
export interface Connection {
  /** With a `mode`, the query is another library's, and the result is a `DriverResult`. */
  query<Row>(sql: string, parameters?: readonly unknown[], mode?: DriverMode): Promise<QueryResult<Row>>;
  /** Where rows can be read as they come, without a cursor. */
  stream?<Row>(sql: string, parameters: readonly unknown[], chunkSize: number, mode?: DriverMode): Promise<Chunks<Row>>;
  /** Runs a statement of a script. */
  run(statement: Pick<Statement, 'text' | 'rows'>): Promise<void>;
  /** Undoes what scripts have set for the session. */
  reset(): Promise<void>;
  isInTransaction(): boolean;
  /** Why the database has ended the transaction by itself, where that is known. */
  readonly ending?: Error;
  begin(options: BeginOptions): Promise<void>;
  /** Begins a transaction that shuts other replicas out, unless one of them has. On MySQL each schema has its own lock. */
  tryLock(schema?: string): Promise<boolean>;
  /** `false` when the database has rolled back instead, because of an earlier failure. */
  commit(): Promise<boolean>;
  rollback(): Promise<void>;
  /** Has the statement that is under way fail for this reason, if it can still be stopped. */
  cancel(reason: Error): void;
  /** Rolls back a transaction that is still open, and does not wait for a silent server. It never rejects. */
  release(): Promise<void>;
}

/** Lends out connections to one database. */
export interface DataSource {
  readonly vendor: Vendor;
  /** Its name, for people. Like `syntax`, it is certain once there has been a connection. */
  readonly product: string;
  readonly syntax: Syntax;
  /** Says which database it is, without any secret. */
  readonly description: string;
  readonly limits: PoolLimits;
  /** Whether somebody waits for a connection. */
  readonly isWanted: boolean;
  /** Connections that the application's queries cannot use up. SQLite has none, and gives its one. */
  readonly reserve: Pick<DataSource, 'acquire'>;
  /** On SQLite, renews a lease while a transaction has the connection. It gives nothing where none has. */
  renewMeanwhile?(renewal: Renewal): Promise<boolean> | undefined;
  acquire(): Promise<Connection>;
  /** Looks at the tables, once they are made, for what deserves a warning. */
  survey(): Promise<void>;
  close(): Promise<void>;
}

type BoundSql = readonly [sql: string, parameters: readonly unknown[]];

/** While the lease is its holder's, `check` finds a row and `update` changes one. */
export interface Renewal {
  readonly check: BoundSql;
  readonly update: BoundSql;
  readonly onLost: () => void;
}

export interface SourceSettings {
  readonly limits: PoolLimits;
  /** In milliseconds. Without it a connection is kept while it is in use. */
  readonly maxLifetime?: number;
  readonly connectionInitSql?: string;
  readonly zone?: TimeZone;
  readonly logger?: Logger;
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

/** The queue for the connections of a pool. */
export function poolTurns({ connectionTimeout, maximumPoolSize }: PoolLimits): Turns {
  const action =
    'Keep transactions short, or raise spring.datasource.hikari.maximum-pool-size. REQUIRES_NEW needs a second connection.';
  const complaint = (): Error =>
    databaseBusy(`One of the pool's ${maximumPoolSize} connections`, connectionTimeout, action);
  return new Turns({ timeout: connectionTimeout, complaint }, maximumPoolSize);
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

export function expectFewParameters({ length }: readonly unknown[], product: string): void {
  if (length <= MOST_PARAMETERS) return;
  const description = `A query has ${length} parameters, and ${product} takes ${MOST_PARAMETERS}.`;
  throw invalidParameters(description, 'Send the rows in batches.');
}

export function isPlainObject(value: NonNullable<unknown>): boolean {
  if (typeof value !== 'object') return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** All the databases have 64-bit integers. They are numbers here wherever that loses nothing. */
export function narrowInteger(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}
