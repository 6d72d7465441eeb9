import type { Connection, DataSource } from '../connections/data-source';
import { retire } from '../transactions/ambient';
import type { TransactionDefinition } from '../transactions/definition';
import { unsupported } from '../transactions/transaction-errors';
import { TransactionManager } from '../transactions/transaction-manager';
import { SqlTransaction } from './sql-transaction';

/** The transactions of one `Database`. */
export class SqlTransactionManager extends TransactionManager<SqlTransaction> {
  /** Stands in for the pool during a test that is to be rolled back. */
  sandbox: DataSource | undefined;

  constructor(private readonly pool: DataSource) {
    super();
  }

  get source(): DataSource {
    return this.sandbox ?? this.pool;
  }

  /** A connection for work that is in no transaction. */
  async acquire(): Promise<Connection> {
    this.#expectFreeConnection('A query with the propagation NOT_SUPPORTED');
    return this.source.acquire();
  }

  async close(): Promise<void> {
    await this.source.close();
    retire(this);
  }

  protected async begin(definition: TransactionDefinition): Promise<SqlTransaction> {
    this.#expectFreeConnection(`The new transaction of ${definition.name} (REQUIRES_NEW)`);
    return SqlTransaction.begin(this.source, definition);
  }

  protected override beginNested(parent: SqlTransaction, { name }: TransactionDefinition): Promise<SqlTransaction> {
    return parent.savepoint(name);
  }

  #expectFreeConnection(what: string): void {
    const { vendor, limits } = this.source;
    const holder = vendor === 'sqlite' || limits.maximumPoolSize === 1 ? this.suspended() : undefined;
    if (!holder) return;
    if (this.sandbox && vendor !== 'sqlite') {
      const description = `${what} needs a second connection while ${holder.name} has one, and a test that is rolled back has only one.`;
      throw unsupported(description, 'Start the test with { rollback: false }, and have it clear up after itself.');
    }
    throw unsupported(
      `${what} needs a second connection while ${holder.name} has one, and ${vendor === 'sqlite' ? 'SQLite' : 'the pool'} has only one.`,
      "Use { propagation: 'NESTED' }, do the work in a @TransactionalEventListener, or use a pool of PostgreSQL or MySQL.",
    );
  }
}
