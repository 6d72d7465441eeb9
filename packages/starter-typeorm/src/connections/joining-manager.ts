import type { TransactionStatus } from '@vernal/starter-sql';
import { EntityManager, EntitySchema, type DataSource, type QueryRunner, type SaveOptions } from 'typeorm';
import { isolationOf, type LentRunner } from './lent-runner';

type Work = (manager: EntityManager) => Promise<unknown>;

/** These begin a transaction, as they may write to several tables. */
const PERSISTING = ['save', 'remove', 'softRemove', 'recover'] as const;

/**
 * Makes TypeORM's own transactions ambient. Otherwise a subscriber or a callback that uses another repository, or
 * `Database`, would be outside them, and on SQLite would wait for the connection that they hold.
 */
export class JoiningEntityManager extends EntityManager {
  readonly #source: DataSource;

  constructor(source: DataSource, queryRunner?: QueryRunner) {
    super(source, queryRunner);
    this.#source = source;
  }

  static {
    for (const method of PERSISTING) {
      // eslint-disable-next-line @typescript-eslint/unbound-method -- it is applied to a manager
      const persist = EntityManager.prototype[method] as (...args: unknown[]) => Promise<unknown>;
      const value = function (this: JoiningEntityManager, ...args: unknown[]): Promise<unknown> {
        const options = args[isTarget(args[0]) ? 2 : 1] as SaveOptions | undefined;
        const runner = this.queryRunner as LentRunner | undefined;
        if (options?.transaction === false || isByHand(runner)) return persist.apply(this, args);
        if (runner) return runner.lent.transaction(() => persist.apply(this, args), { name: `${method}()` });
        return this.#run(`${method}()`, undefined, (manager) => {
          if (options?.data) Object.assign(manager.queryRunner!, { data: options.data as unknown });
          return persist.apply(manager, args);
        });
      };
      Object.defineProperty(this.prototype, method, { value, writable: true, configurable: true });
    }
  }

  override transaction<T>(first: unknown, second?: (manager: EntityManager) => Promise<T>): Promise<T> {
    const [level, work] = typeof first === 'function' ? [undefined, first as Work] : [first as string, second];
    if (!work || isByHand(this.queryRunner as LentRunner)) return super.transaction(first as never, second!);
    return this.#run('dataSource.transaction()', level, work) as Promise<T>;
  }

  /** TypeORM's own calls the constructor with the entity first, which a class of ours does not take. */
  override withRepository<R extends object>(repository: R): R {
    if (!(BOUND_TO_ENTITY in repository)) return super.withRepository(repository as never);
    const copy = blankOf(repository.constructor as new (manager: EntityManager) => R, this);
    return Object.assign(copy, repository, { manager: this, queryRunner: this.queryRunner });
  }

  async #run(name: string, level: string | undefined, work: Work): Promise<unknown> {
    const runner = this.#source.createQueryRunner() as LentRunner;
    const outer = (this.queryRunner as LentRunner | undefined)?.lent ?? runner.lent;
    const isHeard = this.#source.subscribers.length > 0;
    let isAnnounced = false;
    try {
      if (isHeard) await runner.broadcaster.broadcast('BeforeTransactionStart');
      return await outer.transaction(
        async (connection, status) => {
          runner.lent = connection;
          if (isHeard) {
            isAnnounced = true;
            announceOutcome(runner, status);
            await runner.broadcaster.broadcast('AfterTransactionStart');
          }
          return work(runner.manager).finally(async () => {
            // Its savepoint would keep the transaction from ever ending.
            if (runner.depth > 0) await runner.release();
          });
        },
        { name, isolation: isolationOf(level) },
      );
    } finally {
      if (!isAnnounced) await runner.release();
    }
  }
}

/** Marks the repositories whose constructor takes no entity. */
export const BOUND_TO_ENTITY = Symbol('bound to an entity');

/** Only a constructor makes #private fields, but one that wants other beans fails without them. The caller copies the rest. */
function blankOf<R>(type: new (manager: EntityManager) => R, manager: EntityManager): R {
  try {
    return new type(manager);
  } catch {
    return Object.create(type.prototype as object) as R;
  }
}

/** A runner that its user made and steers. Its transactions stay on its connection, with whatever has been set on that. */
function isByHand(runner: LentRunner | undefined): boolean {
  return runner !== undefined && (runner.depth > 0 || runner.isReleased || !runner.isTransactionActive);
}

function isTarget(given: unknown): boolean {
  return typeof given === 'function' || typeof given === 'string' || given instanceof EntitySchema;
}

/** Subscribers hear of a commit when the work is really kept, which a savepoint's end does not say. */
function announceOutcome(runner: LentRunner, status: TransactionStatus): void {
  const { broadcaster } = runner;
  status.registerSynchronization({
    beforeCommit: () => broadcaster.broadcast('BeforeTransactionCommit'),
    afterCommit: () => broadcaster.broadcast('AfterTransactionCommit'),
    async afterRollback() {
      await broadcaster.broadcast('BeforeTransactionRollback');
      await broadcaster.broadcast('AfterTransactionRollback');
    },
    afterCompletion: () => runner.release(),
  });
}
