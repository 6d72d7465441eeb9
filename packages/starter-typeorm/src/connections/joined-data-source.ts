import type { Logger } from '@vernal/boot';
import type { Database } from '@vernal/starter-sql';
import { DataSource } from 'typeorm';
import type { DataSourceOptions, EntityManager, Logger as OrmLogger, QueryRunner, ReplicationMode } from 'typeorm';
import { JoiningEntityManager } from './joining-manager';
import { lentRunnerClass, type RunnerClass } from './lent-runner';
import { sqliteRunnerClass } from './sqlite-runner';
import { VENDORS } from './vendors';

/** A `DataSource` without connections of its own. It borrows those of a `Database`, and so is in its transactions. */
export class JoinedDataSource extends DataSource {
  static async open(database: Database, options: object, logger: Logger, showsSql: boolean): Promise<DataSource> {
    const all = { ...(await VENDORS[database.vendor].options(database)), ...options };
    return new JoinedDataSource(database, all, logger, showsSql).initialize();
  }

  private constructor(database: Database, options: object, logger: Logger, showsSql: boolean) {
    const vendor = VENDORS[database.vendor];
    super({ ...options, logger: ormLogger(logger) } as DataSourceOptions);
    const { driver } = this;
    const show = showsSql ? (sql: string) => logger.info(sql) : undefined;
    const Base = driver.createQueryRunner('master').constructor as RunnerClass;
    const Lent = lentRunnerClass(Base, { vendor, show, lend: () => database.lendConnection() });
    const Runner = database.vendor === 'sqlite' ? sqliteRunnerClass(Lent) : Lent;
    // SQLite's driver would give all callers one runner, and with that one transaction.
    const createQueryRunner = (mode: ReplicationMode): QueryRunner => new Runner(driver, mode);
    Object.assign(driver, vendor.connecting(database), { createQueryRunner });
  }

  override createEntityManager(queryRunner?: QueryRunner): EntityManager {
    return new JoiningEntityManager(this, queryRunner);
  }
}

/** Queries are logged where they are sent, without their values. */
function ormLogger(logger: Logger): OrmLogger {
  const ignore = (): void => undefined;
  return {
    logQuery: ignore,
    logQueryError: ignore,
    logQuerySlow: ignore,
    logSchemaBuild: (message) => logger.debug(message),
    logMigration: (message) => logger.warn(message),
    log: (level, message) => logger[level === 'warn' ? 'warn' : 'debug'](String(message)),
  };
}
