import { performance } from 'node:perf_hooks';
import { Deadline } from './deadline';
import { timeoutOf, type TransactionDefinition } from './definition';
import {
  transactionEnded,
  TransactionOutcomeUnknownError,
  TransactionTimedOutError,
  UnexpectedRollbackError,
} from './transaction-errors';

/** A transaction, or a savepoint in one, of some data library. It gets one `commit` or one `rollback`. */
export interface TransactionResource {
  /** When it rejects, it has also given up its connection. A lost answer is a `TransactionOutcomeUnknownError`. */
  commit(): Promise<void>;
  rollback(): Promise<void>;
  /** At the timeout, before `rollback` or during `commit`. It should fail the statement that is under way, and all later ones. */
  cancel?(reason: Error): void;
}

/** Hears how a transaction ends. Promises are awaited, and all but `beforeCommit` run outside the transaction. */
export interface TransactionSynchronization {
  /** A failure rolls the transaction back. */
  beforeCommit?(): unknown;
  afterCommit?(): unknown;
  afterRollback?(): unknown;
  /** The only one that is called when the outcome is unknown. Its failure is a warning, and reaches no caller. */
  afterCompletion?(committed: boolean, outcome?: 'COMMITTED' | 'ROLLED_BACK' | 'UNKNOWN'): unknown;
}

/** A transaction or a savepoint, from the call that opens it until that call has settled. The first query begins it. */
export class Scope<T extends TransactionResource> {
  readonly root: Scope<T>;
  isEnded = false;
  begunAt: number | undefined;
  /** Its owner has asked for a rollback, so that is no surprise to report. */
  wantsRollback = false;
  #doom: UnexpectedRollbackError | undefined;
  #begun: Promise<T> | undefined;
  #resource: T | undefined;
  #stopWaiting: ((reason: Error) => void) | undefined;
  #undoing: Promise<void> | undefined;
  #failure: 'ROLLED_BACK' | 'UNKNOWN' | undefined;
  readonly #deadline: Deadline | undefined;
  #isSettled = false;
  readonly #listeners: { readonly scope: Scope<T>; readonly listener: TransactionSynchronization }[] = [];

  constructor(
    readonly definition: TransactionDefinition,
    private readonly begin: () => Promise<T>,
    private readonly parent?: Scope<T>,
  ) {
    this.root = parent?.root ?? this;
    const millis = parent ? undefined : timeoutOf(definition);
    if (millis === undefined) return;
    this.#deadline = new Deadline(millis, () => {
      const reason = new TransactionTimedOutError(definition.name, millis);
      this.#stopWaiting?.(reason);
      // A commit that is under way is stopped. Otherwise the locks are given up at once, and not when the work ends.
      if (this.isEnded) this.#resource?.cancel?.(reason);
      else void this.#undo(reason);
      return reason;
    });
  }

  get isRollbackOnly(): boolean {
    return this.wantsRollback || this.surprise !== undefined || this.parent?.isRollbackOnly === true;
  }

  /** What its owner is to be told in place of a success. */
  get surprise(): Error | undefined {
    return this.wantsRollback ? undefined : (this.root.#deadline?.error ?? this.#doom);
  }

  resource(): Promise<T> {
    const refusal = this.isEnded ? transactionEnded(this.definition.name) : this.root.#deadline?.error;
    return refusal ? Promise.reject(refusal) : (this.#begun ??= this.#beginInTime());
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
        if (listener.beforeCommit && !this.isRollbackOnly && scope.#outcome() === 'COMMITTED')
          await listener.beforeCommit();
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
      this.#failure = error instanceof TransactionOutcomeUnknownError ? 'UNKNOWN' : 'ROLLED_BACK';
      throw error;
    } finally {
      this.#deadline?.clear();
    }
  }

  /** Never rejects: the failure that led here is the one to report. */
  rollback(): Promise<void> {
    this.isEnded = true;
    this.#deadline?.clear();
    return this.#undo();
  }

  /** Tells every listener the outcome, and then throws the first failure of an `afterCommit`. */
  async announce(): Promise<void> {
    this.#isSettled = true;
    const failures: unknown[] = [];
    for (const { scope, listener } of this.#listeners.splice(0)) {
      await scope.tell(listener).catch((error) => failures.push(error));
    }
    failures.slice(1).forEach(warn);
    if (failures.length > 0) throw failures[0];
  }

  async tell(listener: TransactionSynchronization): Promise<void> {
    const outcome = this.#outcome();
    try {
      if (outcome === 'COMMITTED') await listener.afterCommit?.();
      else if (outcome === 'ROLLED_BACK') await warnOfFailure(() => listener.afterRollback?.());
    } finally {
      await warnOfFailure(() => listener.afterCompletion?.(outcome === 'COMMITTED', outcome));
    }
  }

  /** The timeout also ends the wait for a connection. One that comes later is given back. */
  #beginInTime(): Promise<T> {
    this.begunAt = performance.now();
    if (!this.#deadline) return this.begin();
    return new Promise((resolve, reject) => {
      let isLate = false;
      this.#stopWaiting = (reason) => {
        isLate = true;
        reject(reason);
      };
      this.begin()
        .then((resource) => (isLate ? resource.rollback() : resolve((this.#resource = resource))))
        .catch(reject);
    });
  }

  #undo(reason?: Error): Promise<void> {
    this.#failure = 'ROLLED_BACK';
    const undo = async (): Promise<void> => {
      const resource = await this.#begun?.catch(() => undefined);
      try {
        if (reason) resource?.cancel?.(reason);
        await resource?.rollback();
      } catch (error) {
        // The database may have committed by itself before it was asked to roll back.
        if (error instanceof TransactionOutcomeUnknownError) this.#failure = 'UNKNOWN';
        this.parent?.doom(`the savepoint of ${this.definition.name} could not be rolled back`, error);
      }
    };
    return (this.#undoing ??= undo());
  }

  /** A savepoint that was kept shares the fate of the transaction around it. */
  #outcome(): 'COMMITTED' | 'ROLLED_BACK' | 'UNKNOWN' {
    return this.#failure ?? (this.parent ? this.parent.#outcome() : 'COMMITTED');
  }
}

/** For a failure that has no caller to be told, or that would hide the outcome from the caller. */
export function warn(error: unknown): void {
  process.emitWarning(error instanceof Error ? error : String(error));
}

async function warnOfFailure(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    warn(error);
  }
}
