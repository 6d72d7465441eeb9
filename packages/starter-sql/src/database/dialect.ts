import type { Logger } from '@vernal/boot';
import { MysqlIntrospector, PostgresAdapter, PostgresIntrospector } from 'kysely';
import { SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler } from 'kysely';
import type { Dialect, Driver, TransactionSettings } from 'kysely';
import type { DataSource } from '../connections/data-source';
import { quoteName, type Vendor } from '../statements/tokens';
import { definitionOf, type Isolation, type Propagation, type TransactionDefinition } from '../transactions/definition';
import { EmptyListCompiler } from './empty-lists';
import { Session } from './session';
import type { SqlTransactionManager } from './sql-transaction-manager';

const DIALECTS: Record<Vendor, (source: DataSource) => Omit<Dialect, 'createDriver'>> = {
  sqlite: () => ({
    createAdapter: () => new SqliteAdapter(),
    createQueryCompiler: () => new SqliteQueryCompiler(),
    createIntrospector: (db) => new SqliteIntrospector(db),
  }),
  postgresql: () => ({
    createAdapter: () => new PostgresAdapter(),
    createQueryCompiler: () => new EmptyListCompiler(),
    createIntrospector: (db) => new PostgresIntrospector(db),
  }),
  mysql(source) {
    const { MysqlCompiler, ReturningAdapter } = require('./mysql-compiler') as typeof import('./mysql-compiler');
    return {
      createAdapter: () => new ReturningAdapter(),
      createQueryCompiler: () => new MysqlCompiler(source),
      createIntrospector: (db) => new MysqlIntrospector(db),
    };
  },
};

/** Kysely's own SQL for the vendor, over a driver that joins the ambient transaction. */
export function ambientDialect(manager: SqlTransactionManager, logger: Logger | undefined): Dialect {
  return { ...DIALECTS[manager.source.vendor](manager.source), createDriver: () => ambientDriver(manager, logger) };
}

export function definitionFor(settings: TransactionSettings, propagation?: Propagation): TransactionDefinition {
  return definitionOf({
    name: 'db.transaction()',
    propagation,
    isolation: settings.isolationLevel?.toUpperCase().replace(' ', '_') as Isolation | undefined,
    readOnly: settings.accessMode === 'read only',
  });
}

function ambientDriver(manager: SqlTransactionManager, logger: Logger | undefined): Driver {
  let cursors = 0;
  const nameCursor = (): string => `vernal_cursor_${++cursors}`;
  const onSavepoint = (command: string) => async (session: Session, name: string) => {
    await session.query(`${command} ${quoteName(name, manager.source.vendor)}`);
  };
  return {
    init: () => Promise.resolve(),
    acquireConnection: async () => new Session(manager, await manager.currentResource(), logger, nameCursor),
    releaseConnection: (session: Session) => session.release(),
    beginTransaction: async (session: Session, settings) => void (await session.begin(definitionFor(settings))),
    commitTransaction: (session: Session) => session.end('commit'),
    rollbackTransaction: (session: Session) => session.end('rollback'),
    savepoint: onSavepoint('savepoint'),
    rollbackToSavepoint: onSavepoint('rollback to'),
    releaseSavepoint: onSavepoint('release savepoint'),
    destroy: () => manager.close(),
  };
}
