import { Kysely, Transaction } from 'kysely';
import type { AccessMode, Dialect, IsolationLevel, KyselyPlugin, SelectQueryBuilder } from 'kysely';
import type { TransactionBuilder, TransactionSettings } from 'kysely';
import type { DataSource } from '../connections/data-source';
import { readPage, type Page } from '../paging/page';
import type { Pageable } from '../paging/pageable';
import type { TransactionManager } from '../transactions/transaction-manager';
import type { DatabaseOptions } from './database-options';
import { ambientDialect, definitionFor } from './dialect';
import { LentConnection } from './lent-connection';
import { openSource } from './open-source';
import { SqlTransactionManager } from './sql-transaction-manager';

/** The connections behind a database, for work that must stay out of the ambient transaction. */
export let sourceOf: (database: Database) => DataSource;

/** A Kysely instance whose queries join the ambient transaction. Inject it as `Database<YourSchema>`. */
export class Database<
  Schema = never,
  Vendor extends 'mysql' | 'postgresql' | 'sqlite' = 'postgresql' | 'sqlite',
> extends Kysely<Schema> {
  static {
    sourceOf = (database) => database.#manager.source;
  }

  readonly #manager: SqlTransactionManager;
  readonly #dialect: Dialect;
  readonly #logger: DatabaseOptions['logger'];

  /** Use {@link Database.open}. */
  constructor(manager: never, { logger, plugins = [] }: DatabaseOptions) {
    const dialect = ambientDialect(manager, logger);
    super({ dialect, plugins: [...plugins] });
    this.#dialect = dialect;
    this.#manager = manager;
    this.#logger = logger;
  }

  /** Connects and migrates. The starter does this for the first database; a `@Bean` method can for others. */
  static async open<Schema>(options: DatabaseOptions = {}): Promise<Database<Schema>> {
    return new Database<Schema>(new SqlTransactionManager(await openSource(options)) as never, options);
  }

  /**
   * `mysql` stands for MariaDB too. The type leaves it out unless you write `Database<Schema, 'mysql'>`, so that code
   * which covers the other two goes on compiling.
   */
  get vendor(): Vendor {
    return this.#manager.source.vendor as Vendor;
  }

  /** What this database's queries ask for the ambient transaction. */
  get transactionManager(): TransactionManager {
    return this.#manager;
  }

  /** For another data library, in place of a connection of its own. It costs nothing until it is used. */
  lendConnection(): LentConnection {
    return new LentConnection(this.#manager as never, this.#logger);
  }

  /** One page of a query's rows, and their count. The query's own order breaks the ties of the page's. */
  page<Tables, Table extends keyof Tables, Row>(
    query: SelectQueryBuilder<Tables, Table, Row>,
    pageable: Pageable,
  ): Promise<Page<Row>> {
    return readPage(this, query, pageable);
  }

  override withPlugin(plugin: KyselyPlugin): Kysely<Schema> {
    return this.#like(super.withPlugin(plugin));
  }

  override withoutPlugins(): Kysely<Schema> {
    return this.#like(super.withoutPlugins());
  }

  override withSchema(schema: string): Kysely<Schema> {
    return this.#like(super.withSchema(schema));
  }

  override withTables<Tables extends Record<string, object>>(): Kysely<Schema & Tables> {
    return this as unknown as Kysely<Schema & Tables>;
  }

  /** What Kysely derives is a plain instance, whose transactions would not be ambient. */
  #like<Tables>(derived: Kysely<Tables>): Database<Tables> {
    return new Database(this.#manager as never, { logger: this.#logger, plugins: derived.getExecutor().plugins });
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
    return this.#manager.close();
  }
}
