import type { QueryResult } from 'kysely';
import { databaseBusy, type Connection, type DataSource } from '../connections/data-source';
import { Turns } from '../connections/turns';
import type { TransactionDefinition } from '../transactions/definition';
import type { TransactionResource } from '../transactions/scope';
import { transactionEnded, UnexpectedRollbackError } from '../transactions/transaction-errors';

interface Endings {
  commit(): Promise<void>;
  rollback(): Promise<void>;
}

/**
 * A transaction or a savepoint on a connection. Its queries take turns, and a savepoint keeps its parent's turn until
 * it ends: otherwise rolling back to it would also undo what had run beside it.
 */
export class SqlTransaction implements TransactionResource {
  readonly #turns: Turns;
  #isEnded = false;

  private constructor(
    private readonly connection: Connection,
    private readonly name: string,
    private readonly timeout: number,
    private readonly endings: Endings,
  ) {
    const action = 'Do not make NESTED work wait for a query of the transaction around it.';
    this.#turns = new Turns(timeout, () => databaseBusy(`The connection of ${name}`, timeout, action));
  }

  static async begin(
    source: Pick<DataSource, 'acquire' | 'limits'>,
    definition: TransactionDefinition,
  ): Promise<SqlTransaction> {
    const connection = await source.acquire();
    const rollback = (): Promise<void> => connection.release();
    try {
      await connection.begin(definition);
    } catch (error) {
      await rollback();
      throw error;
    }
    const commit = async (): Promise<void> => {
      if (!(await connection.commit().finally(rollback))) throw endedByDatabase(definition.name);
    };
    return new SqlTransaction(connection, definition.name, source.limits.connectionTimeout, { commit, rollback });
  }

  async query<Row>(sql: string, parameters?: readonly unknown[]): Promise<QueryResult<Row>> {
    if (this.#isEnded) throw transactionEnded(this.name);
    return this.#turns.during(() => this.#send(sql, parameters));
  }

  async savepoint(name: string): Promise<SqlTransaction> {
    if (this.#isEnded) throw transactionEnded(this.name);
    await this.#turns.take();
    const pass = (): void => this.#turns.pass();
    try {
      // One name does for all, as both databases take the latest savepoint of a name.
      await this.#send('savepoint vernal');
    } catch (error) {
      pass();
      throw error;
    }
    const undo = async (): Promise<void> => void (await this.#send('rollback to vernal; release vernal'));
    const keep = async (): Promise<void> => {
      try {
        await this.#send('release vernal');
      } catch (error) {
        await undo();
        throw (error as { code?: string }).code === '25P02' ? endedByDatabase(name) : error;
      }
    };
    const endings = { commit: () => keep().finally(pass), rollback: () => undo().finally(pass) };
    return new SqlTransaction(this.connection, name, this.timeout, endings);
  }

  commit(): Promise<void> {
    return this.#end('commit');
  }

  rollback(): Promise<void> {
    return this.#end('rollback');
  }

  async #end(ending: keyof Endings): Promise<void> {
    this.#isEnded = true;
    await this.#turns.takeWhenever();
    await this.endings[ending]();
  }

  async #send<Row>(sql: string, parameters?: readonly unknown[]): Promise<QueryResult<Row>> {
    // SQLite ends a transaction by itself on some errors, and every later statement would then be kept.
    if (!this.connection.isInTransaction()) throw endedByDatabase(this.name);
    return this.connection.query(sql, parameters);
  }
}

function endedByDatabase(name: string): UnexpectedRollbackError {
  return new UnexpectedRollbackError(name, 'one of its statements failed, or ended it');
}
