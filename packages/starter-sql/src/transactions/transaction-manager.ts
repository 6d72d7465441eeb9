import { ambientOf, enter } from './ambient';
import { isStricter, rollsBackOn, type TransactionDefinition } from './definition';
import { Scope, warn, type TransactionResource, type TransactionSynchronization } from './scope';
import * as errors from './transaction-errors';

/** The transaction that some work runs in. */
export interface TransactionStatus {
  /** The work began it, and did not join it. */
  isNewTransaction(): boolean;
  /** Has it rolled back without an error. If the work has only joined it, its owner gets an `UnexpectedRollbackError`. */
  setRollbackOnly(): void;
  isRollbackOnly(): boolean;
  registerSynchronization(synchronization: TransactionSynchronization): void;
}

type Work<Result> = (status: TransactionStatus) => Result;

/**
 * Keeps track of the ambient transaction, and carries out propagation. To bring another data library under
 * `@Transactional`, extend it with `begin`, and send that library's queries to `currentResource()`.
 */
export abstract class TransactionManager<T extends TransactionResource = TransactionResource> {
  /** Called when a transaction is first used, so one without a query costs no connection. */
  protected abstract begin(definition: TransactionDefinition): Promise<T>;

  /** Sets a savepoint. Without an override, NESTED is an error inside a transaction. */
  protected beginNested(_parent: T, { name }: TransactionDefinition): Promise<T> {
    const description = `${this.constructor.name} has no savepoints, which ${name} needs to be NESTED.`;
    return Promise.reject(errors.unsupported(description, 'Choose another propagation, or override beginNested().'));
  }

  /** The transaction that the running code has stepped out of, if that is still open. */
  protected suspended(): TransactionDefinition | undefined {
    const current = this.#scope();
    for (const scope of ambientOf<Scope<T> | undefined>(this)) {
      const root = scope?.root;
      if (root && root !== current?.root && !root.isEnded) return root.definition;
    }
    return undefined;
  }

  /** The ambient transaction, begun if need be. It rejects when the calling code has outlived its transaction. */
  currentResource(): Promise<T> | undefined {
    return this.#scope()?.resource();
  }

  /** The status of the ambient transaction, as a participant sees it. */
  currentStatus(): TransactionStatus | undefined {
    const scope = this.#scope();
    return scope && this.#status(scope, undefined);
  }

  /**
   * Stands for the ambient transaction, and is one object for all its participants and savepoints. `begunAt` is the
   * `performance.now()` of its first query, before which it has seen nothing. It `isEnded` once its commit or rollback is sent.
   */
  currentTransaction(): { readonly begunAt: number | undefined; readonly isEnded: boolean } | undefined {
    return this.#scope()?.root;
  }

  /** Runs work as the definition says. Work that returns no promise stays synchronous, and can await no query. */
  run<Result>(definition: TransactionDefinition, work: Work<Result>): Result {
    const { propagation } = definition;
    const scope = this.#scope();
    const open = (): Result => this.#own(new Scope(definition, () => this.begin(definition)), work);
    const without = (): Result => enter(this, undefined, () => work(this.#status(undefined, undefined)));
    if (propagation === 'REQUIRES_NEW') return open();
    if (propagation === 'NOT_SUPPORTED') return without();
    if (!scope) {
      if (propagation === 'MANDATORY') throw errors.transactionRequired(definition);
      return propagation === 'REQUIRED' || propagation === 'NESTED' ? open() : without();
    }
    // A fresh transaction would commit the stragglers of one that was rolled back.
    if (scope.isEnded) throw errors.transactionEnded(scope.definition.name);
    const existing = scope.root.definition;
    if (propagation === 'NEVER') throw errors.transactionForbidden(definition, existing);
    if (isStricter(definition.isolation, existing.isolation)) throw errors.isolationConflict(definition, existing);
    if (propagation !== 'NESTED') return this.#join(scope, definition, work);
    const setSavepoint = async (): Promise<T> => this.beginNested(await scope.resource(), definition);
    return this.#own(new Scope(definition, setSavepoint, scope), work);
  }

  #scope(): Scope<T> | undefined {
    const [scope] = ambientOf<Scope<T> | undefined>(this);
    return scope;
  }

  #join<Result>(scope: Scope<T>, definition: TransactionDefinition, work: Work<Result>): Result {
    const fail = (error: unknown): never => {
      if (rollsBackOn(error, definition)) scope.doom(`${definition.name} failed`, error);
      throw error;
    };
    try {
      const result = work(this.#status(scope, undefined));
      return isThenable(result) ? (Promise.resolve(result).catch(fail) as Result) : result;
    } catch (error) {
      return fail(error);
    }
  }

  #own<Result>(scope: Scope<T>, work: Work<Result>): Result {
    const announce = (): Promise<void> => enter(this, undefined, () => scope.announce());
    const succeed = (): Promise<void> => enter(this, scope, () => scope.commit()).finally(announce);
    // Where an error is no reason to roll back and the commit fails, that is the more urgent news.
    const fail = (error: unknown): Promise<void> =>
      rollsBackOn(error, scope.definition) || error === scope.surprise ? scope.rollback().then(announce) : succeed();
    let result: Result;
    try {
      result = enter(this, scope, () => {
        const returned = work(this.#status(scope, scope));
        // A lazy query of another library runs when its then() is called, which must be in the transaction.
        return isThenable(returned) ? (Promise.resolve(returned) as Result) : returned;
      });
      if (!isThenable(result) && scope.surprise) throw scope.surprise;
    } catch (error) {
      fail(error).catch(warn);
      throw error;
    }
    if (!isThenable(result)) {
      succeed().catch(warn);
      return result;
    }
    return result.then(
      async (value) => {
        await succeed();
        return value;
      },
      async (error) => {
        await fail(error);
        throw error;
      },
    ) as Result;
  }

  #status(scope: Scope<T> | undefined, owned: Scope<T> | undefined): TransactionStatus {
    const existing = (): Scope<T> => {
      if (scope) return scope;
      throw errors.unsupported('This work runs without a transaction.', 'Choose a propagation that has one.');
    };
    return {
      isNewTransaction: () => owned !== undefined && owned.root === owned,
      isRollbackOnly: () => scope?.isRollbackOnly ?? false,
      setRollbackOnly() {
        if (owned) owned.wantsRollback = true;
        else existing().doom('a participant called setRollbackOnly()');
      },
      registerSynchronization: (listener) => {
        if (!existing().listen(listener)) enter(this, undefined, () => existing().tell(listener)).catch(warn);
      },
    };
  }
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function';
}
