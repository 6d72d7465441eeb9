import { VernalError, type Logger } from '@vernal/boot';
import { Kysely, Transaction } from 'kysely';
import type {
  AccessMode,
  Dialect,
  IsolationLevel,
  KyselyPlugin,
  TransactionBuilder,
  TransactionSettings,
} from 'kysely';
import { withConnection, type DataSource, type PoolLimits } from '../connections/data-source';
import { locateDatabase } from '../connections/database-url';
import { PostgresSource } from '../connections/postgres-source';
import { SqliteSource } from '../connections/sqlite-source';
import { migrate, type MigrationOptions } from '../migrations/migrate';
import type { TransactionManager } from '../transactions/transaction-manager';
import { ambientDialect, definitionFor } from './dialect';
import { SqlTransactionManager } from './sql-transaction-manager';

/** Options of {@link Database.open}. Times are in milliseconds. */
export interface DatabaseOptions extends Partial<PoolLimits> {
  /** `sqlite:file` or `postgres://…`. Without it the database is SQLite in memory. */
  readonly url?: string;
  /** These outrank what the URL says. */
  readonly username?: string;
  readonly password?: string;
  /** Where a relative SQLite file is. By default the process's working directory. */
  readonly workingDirectory?: string;
  readonly migrations?: MigrationOptions;
  readonly plugins?: readonly KyselyPlugin[];
  readonly logger?: Logger;
}

/** The connections behind a database, for work that must stay out of the ambient transaction. */
export let sourceOf: (database: Database) => DataSource;

/** A Kysely instance whose queries join the ambient transaction. Inject it as `Database<YourSchema>`. */
export class Database<Schema = never> extends Kysely<Schema> {
  static {
    sourceOf = (database) => database.#manager.source;
  }

  readonly #manager: SqlTransactionManager;
  readonly #dialect: Dialect;

  /** Use {@link Database.open}. */
  constructor(manager: never, { logger, plugins = [] }: DatabaseOptions) {
    const dialect = ambientDialect(manager, logger);
    super({ dialect, plugins: [...plugins] });
    this.#dialect = dialect;
    this.#manager = manager;
  }

  /** Connects and migrates. The starter does this for the first database; a `@Bean` method can for others. */
  static async open<Schema>(options: DatabaseOptions = {}): Promise<Database<Schema>> {
    const source = createSource(options);
    try {
      await withConnection(source, () => Promise.resolve());
      options.logger?.info(`Connected to ${source.description}`);
      if (options.migrations) await migrate(source, options.migrations, options.logger);
    } catch (error) {
      await source.close();
      throw error;
    }
    return new Database<Schema>(new SqlTransactionManager(source) as never, options);
  }

  get vendor(): 'sqlite' | 'postgresql' {
    return this.#manager.source.vendor;
  }

  /** What this database's queries ask for the ambient transaction. */
  get transactionManager(): TransactionManager {
    return this.#manager;
  }

  /** Kysely's own transactions are ambient too, and are savepoints inside another one. */
  override transaction(): TransactionBuilder<Schema> {
    const builder = (settings: TransactionSettings): unknown => ({
      setIsolationLevel: (isolationLevel: IsolationLevel) => builder({ ...settings, isolationLevel }),
      setAccessMode: (accessMode: AccessMode) => builder({ ...settings, accessMode }),
      execute: async <T>(work: (transaction: Transaction<Schema>) => Promise<T>): Promise<T> =>
        this.#manager.run(definitionFor(settings, 'NESTED'), () => this.#withTransaction(work)),
    });
    return builder({}) as TransactionBuilder<Schema>;
  }

  /** The object that the callback is given stays in the transaction wherever it is used. */
  #withTransaction<T>(work: (transaction: Transaction<Schema>) => Promise<T>): Promise<T> {
    const dialect = this.#dialect;
    return this.getExecutor().provideConnection((session) => {
      const executor = this.getExecutor().withConnectionProvider({ provideConnection: (use) => use(session) });
      return work(new Transaction({ config: { dialect }, dialect, driver: dialect.createDriver(), executor }));
    });
  }

  /** Kysely's own would leave the connections open if no query had been sent. */
  override destroy(): Promise<void> {
    return this.#manager.source.close();
  }
}

export function limitsOf(options: Partial<PoolLimits>): PoolLimits {
  const { maximumPoolSize = 10, connectionTimeout = 30_000, idleTimeout = 600_000 } = options;
  // pg takes 0 for its default size or for no time limit, and a timer overflows beyond 31 bits.
  const check = (key: string, value: number, least: number): void => {
    if (Number.isInteger(value) && value >= least && value < 2 ** 31) return;
    throw new VernalError({
      code: 'DATABASE_SETTING_INVALID',
      description: `spring.datasource.hikari.${key} is ${value}.`,
      action: `Give a whole number from ${least} to ${2 ** 31 - 1}, or leave it out.`,
    });
  };
  check('maximum-pool-size', maximumPoolSize, 1);
  check('connection-timeout', connectionTimeout, 1);
  check('idle-timeout', idleTimeout, 0);
  return { maximumPoolSize, connectionTimeout, idleTimeout };
}

function createSource(options: DatabaseOptions): DataSource {
  const location = locateDatabase(options, options.workingDirectory ?? '.');
  return location.vendor === 'sqlite'
    ? new SqliteSource(location.file, limitsOf(options))
    : new PostgresSource(location.connectionString, location.description, limitsOf(options), options.logger);
}
