import type { TransactionDefinition } from './definition';
import { transactionEnded, UnexpectedRollbackError } from './transaction-errors';

/** A transaction, or a savepoint in one, of some data library. Exactly one of its methods is called, once. */
export interface TransactionResource {
  /** When it rejects, it has also given up its connection. */
  commit(): Promise<void>;
  rollback(): Promise<void>;
}

/** Hears how a transaction ends. Promises are awaited, and all but `beforeCommit` run outside the transaction. */
export interface TransactionSynchronization {
  /** A failure rolls the transaction back. */
  beforeCommit?(): unknown;
  afterCommit?(): unknown;
  afterRollback?(): unknown;
  afterCompletion?(committed: boolean): unknown;
}

/** A transaction or a savepoint, from the call that opens it until that call has settled. The first query begins it. */
export class Scope<T extends TransactionResource> {
  readonly root: Scope<T>;
  isEnded = false;
  /** Its owner has asked for a rollback, so that is no surprise to report. */
  wantsRollback = false;
  #doom: UnexpectedRollbackError | undefined;
  #begun: Promise<T> | undefined;
  #isRolledBack = false;
  #isSettled = false;
  readonly #listeners: { readonly scope: Scope<T>; readonly listener: TransactionSynchronization }[] = [];

  constructor(
    readonly definition: TransactionDefinition,
    private readonly begin: () => Promise<T>,
    private readonly parent?: Scope<T>,
  ) {
    this.root = parent?.root ?? this;
  }

  get isRollbackOnly(): boolean {
    return this.wantsRollback || this.#doom !== undefined || this.parent?.isRollbackOnly === true;
  }

  /** What its owner is to be told in place of a success. */
  get surprise(): UnexpectedRollbackError | undefined {
    return this.wantsRollback ? undefined : this.#doom;
  }

  resource(): Promise<T> {
    return this.isEnded ? Promise.reject(transactionEnded(this.definition.name)) : (this.#begun ??= this.begin());
  }

  doom(reason: string, cause?: unknown): void {
    this.#doom ??= new UnexpectedRollbackError(this.definition.name, reason, cause);
  }

  /** Returns `false` when the outcome has been announced already. */
  listen(listener: TransactionSynchronization): boolean {
    if (!this.root.#isSettled) this.root.#listeners.push({ scope: this, listener });
    return !this.root.#isSettled;
  }

  async commit(): Promise<void> {
    try {
      // A listener may add further ones, which this loop then reaches.
      for (const { scope, listener } of this.#listeners) {
        if (listener.beforeCommit && !this.isRollbackOnly && scope.#stands()) await listener.beforeCommit();
      }
      if (this.surprise) throw this.surprise;
    } catch (error) {
      await this.rollback();
      throw error;
    }
    if (this.wantsRollback) return this.rollback();
    this.isEnded = true;
    try {
      await (await this.#begun)?.commit();
    } catch (error) {
      this.#isRolledBack = true;
      throw error;
    }
  }

  /** Never rejects: the failure that led here is the one to report. */
  async rollback(): Promise<void> {
    this.isEnded = this.#isRolledBack = true;
    const resource = await this.#begun?.catch(() => undefined);
    try {
      await resource?.rollback();
    } catch (error) {
      this.parent?.doom(`the savepoint of ${this.definition.name} could not be rolled back`, error);
    }
  }

  /** Tells every listener the outcome, and then throws the first one's failure. */
  async announce(): Promise<void> {
    this.#isSettled = true;
    const failures: unknown[] = [];
    for (const { scope, listener } of this.#listeners.splice(0)) {
      await scope.tell(listener).catch((error) => failures.push(error));
    }
    if (failures.length > 0) throw failures[0];
  }

  async tell(listener: TransactionSynchronization): Promise<void> {
    const committed = this.#stands();
    try {
      await (committed ? listener.afterCommit?.() : listener.afterRollback?.());
    } finally {
      await listener.afterCompletion?.(committed);
    }
  }

  #stands(): boolean {
    return !this.#isRolledBack && (!this.parent || this.parent.#stands());
  }
}
