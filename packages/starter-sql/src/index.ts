export { DATABASE_PLUGIN, DataSourceAutoConfiguration } from './autoconfigure/auto-configuration';
export { Database } from './database/database';
export type { DatabaseOptions } from './database/database-options';
export type { LentConnection } from './database/lent-connection';
export type { DriverResult } from './connections/driver-mode';
export { DatabaseInitializer } from './autoconfigure/database-initializer';
export { joinDrizzle } from './drizzle/join-drizzle';
export type { MigrationOptions } from './migrations/migration-options';
export { Page } from './paging/page';
export { Pageable, type PageableOptions } from './paging/pageable';
export { prepareStoredTable } from './database/stored-table';

export {
  CannotAcquireLockError,
  CannotSerializeTransactionError,
  classifyLike,
  ConcurrencyFailureError,
  DataAccessError,
  DataAccessResourceFailureError,
  DataIntegrityViolationError,
  DeadlockLoserDataAccessError,
  DuplicateKeyError,
  ForeignKeyViolationError,
  PessimisticLockingFailureError,
  QueryTimeoutError,
} from './errors/data-access-errors';

export { Isolation, Propagation, type TransactionDefinition, type TransactionOptions } from './transactions/definition';
export type { TransactionResource, TransactionSynchronization } from './transactions/scope';
export {
  TransactionOutcomeUnknownError,
  TransactionTimedOutError,
  UnexpectedRollbackError,
} from './transactions/transaction-errors';
export { TransactionManager, type TransactionStatus } from './transactions/transaction-manager';
export { TransactionTemplate } from './transactions/transaction-template';
export { Transactional } from './transactions/transactional';
export { TransactionalEventListener, TransactionPhase } from './transactions/transactional-event-listener';
export type { TransactionalEventListenerOptions } from './transactions/transactional-event-listener';

// What it takes to describe a schema and write queries, so that an application need not install Kysely.
export { CamelCasePlugin, NoResultError, sql } from 'kysely';
export type {
  ColumnType,
  Generated,
  GeneratedAlways,
  Insertable,
  JSONColumnType,
  Selectable,
  Updateable,
} from 'kysely';
export type { Expression, ExpressionBuilder, KyselyPlugin, SqlBool, Transaction } from 'kysely';
