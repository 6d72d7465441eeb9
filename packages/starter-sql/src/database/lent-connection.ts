import type { Logger } from '@vernal/boot';
import { CompiledQuery } from 'kysely';
import type { DriverMode, DriverResult } from '../connections/driver-mode';
import { withoutValues } from '../statements/tokens';
import { ambientOf, enter } from '../transactions/ambient';
import { definitionOf, isStricter, type TransactionDefinition } from '../transactions/definition';
import type { Scope } from '../transactions/scope';
import { isolationConflict, unsupported } from '../transactions/transaction-errors';
import type { TransactionStatus } from '../transactions/transaction-manager';
import { Session } from './session';
import type { SqlTransaction } from './sql-transaction';
import type { SqlTransactionManager } from './sql-transaction-manager';

type Options = Partial<Pick<TransactionDefinition, 'name' | 'isolation' | 'readOnly'>>;

/** A transaction or a savepoint from `begin()`. */
interface Begun {
  readonly session: Session;
  readonly transaction: SqlTransaction;
  /** Of the outermost one, whose isolation counts. */
  readonly root: TransactionDefinition;
}

/**
 * What another data library uses in place of a connection. Each query goes to the ambient transaction, and outside any to
 * a connection of the pool, which is kept until `release()`.
 */
export class LentConnection {
  readonly #manager: SqlTransactionManager;
  readonly #logger: Logger | undefined;
  readonly #alone: Session;
  /** Libraries send queries side by side, and each would take a connection. */
  #lastAlone: Promise<unknown> = Promise.resolve();
  readonly #begun: Begun[] = [];
  /** The transaction whose callback was given this. */
  #home: Scope<SqlTransaction> | undefined;

  /** Use `Database.lendConnection()`. */
  constructor(manager: never, logger: Logger | undefined) {
    this.#manager = manager;
    this.#logger = logger;
    this.#alone = this.#sessionIn(undefined);
  }

  /** Whether a query would now run in a transaction. */
  get isInTransaction(): boolean {
    return this.#begun.length > 0 || this.#scope() !== undefined;
  }

  async query<Row = Record<string, unknown>>(
    sql: string,
    parameters: readonly unknown[] = [],
    mode: DriverMode = {},
  ): Promise<DriverResult<Row>> {
    const transaction = await this.#transaction();
    if (transaction) return this.#sessionIn(transaction).query<Row>(sql, parameters, mode);
    return this.#inTurn(() => this.#alone.query<Row>(sql, parameters, mode));
  }

  /** The rows of a query, read as `Database` reads a stream. */
  async stream<Row = Record<string, unknown>>(
    sql: string,
    parameters: readonly unknown[] = [],
  ): Promise<AsyncIterable<Row>> {
    const transaction = await this.#transaction();
    const session = transaction ? this.#sessionIn(transaction) : this.#alone;
    return (async function* () {
      for await (const { rows } of session.streamQuery<Row>(CompiledQuery.raw(sql, [...parameters]))) yield* rows;
    })();
  }

  /** Runs work in an ambient transaction, as `NESTED`. The connection that it is given stays in that wherever it is used. */
  async transaction<T>(
    work: (connection: LentConnection, status: TransactionStatus) => Promise<T>,
    options: Options = {},
  ): Promise<T> {
    if (this.#begun.length > 0) throw unsupported('This connection has begun a transaction.', 'Nest with begin().');
    const run = async (status: TransactionStatus): Promise<T> => {
      const inner = new LentConnection(this.#manager as never, this.#logger);
      [inner.#home] = ambientOf<Scope<SqlTransaction>>(this.#manager);
      try {
        return await work(inner, status);
      } finally {
        inner.#home = undefined;
      }
    };
    const definition = definitionOf({ ...options, propagation: 'NESTED' });
    return enter(this.#manager, this.#scope(), () => this.#manager.run(definition, run));
  }

  /** Begins a transaction, or a savepoint in the current one. It is not ambient: only this object's queries are in it. */
  async begin(options: Options = {}): Promise<void> {
    const definition = definitionOf(options);
    const root = this.#begun.at(-1)?.root ?? this.#scope()?.root.definition ?? definition;
    if (isStricter(definition.isolation, root.isolation)) throw isolationConflict(definition, root);
    const parent = await this.#transaction();
    const session = parent ? this.#sessionIn(parent) : this.#alone;
    this.#begun.push({ session, root, transaction: await this.#inTurn(() => session.begin(definition)) });
  }

  /** Ends the latest `begin()`, also when it rejects. */
  commit(): Promise<void> {
    return this.#end('commit');
  }

  rollback(): Promise<void> {
    return this.#end('rollback');
  }

  /** Rolls back what `begin()` has left open, and gives the pool its connection back. */
  async release(): Promise<void> {
    if (this.#begun.length > 0) this.#logger?.warn('A connection was released in a transaction, which is rolled back');
    while (this.#begun.length > 0) await this.rollback().catch(() => undefined);
    await this.#inTurn(() => this.#alone.release());
  }

  /** A statement as a log may show it: the values in its text are left out. */
  describe(sql: string): string {
    return withoutValues(sql, this.#manager.source.syntax);
  }

  async #end(ending: 'commit' | 'rollback'): Promise<void> {
    const begun = this.#begun.pop();
    if (!begun) throw unsupported('This connection has begun no transaction.', 'Call begin() first.');
    await begun.session.end(ending);
  }

  /** A savepoint inside its home has the connection, so a query from there must go through that. */
  #scope(): Scope<SqlTransaction> | undefined {
    const home = this.#home;
    const scopes = [...ambientOf<Scope<SqlTransaction> | undefined>(this.#manager)];
    return !home || (scopes[0]?.root === home.root && scopes.includes(home)) ? scopes[0] : home;
  }

  #transaction(): SqlTransaction | Promise<SqlTransaction> | undefined {
    return this.#begun.at(-1)?.transaction ?? this.#scope()?.resource();
  }

  #sessionIn(transaction: SqlTransaction | undefined): Session {
    return new Session(this.#manager, transaction, this.#logger, nameCursor, {});
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#lastAlone.then(work);
    this.#lastAlone = result.catch(() => undefined);
    return result;
  }
}

function nameCursor(): string {
  return `vernal_cursor_${crypto.randomUUID().replaceAll('-', '')}`;
}
