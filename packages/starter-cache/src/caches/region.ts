import type { Answer, CacheStatistics, Lease, Store } from '../stores/store';
import type { Key } from '../values/keys';
import { snapshotOf, type Snapshot, type Subject } from '../values/snapshot';
import type { ValueTypes } from '../values/value-types';
import type { Callers } from './callers';
import type { CacheTransactions, Transaction, TransactionId } from './transactions';

/** What the caches of one context share. */
export interface Surroundings {
  readonly types: ValueTypes;
  readonly transactions: CacheTransactions;
  readonly callers: Callers;
  readonly keepsNull: boolean;
}

/** One named cache: its store, and the writes that wait for a commit. A key of `undefined` stands for all keys. */
export class Region {
  /** How many `@CachePut` and `@CacheEvict` methods of this cache are running. */
  writerCount = 0;
  readonly #waiting = new Map<TransactionId, { readonly keys: Set<Key | undefined>; count: number }>();

  constructor(
    readonly name: string,
    readonly store: Store,
    readonly statistics: CacheStatistics,
    readonly surroundings: Surroundings,
  ) {}

  /**
   * Whether the running code must neither read nor fill the entry, since it can see data that is newer: in a method
   * that is about to write to the cache, in a transaction that has done so, or while that transaction is being committed.
   */
  isOutdated(key: Key): boolean {
    return (
      (this.writerCount > 0 && this.surroundings.callers.includes(this)) ||
      (this.#waiting.size > 0 && this.#awaitsWrite(key))
    );
  }

  /** Gives nothing for a value that the settings keep out. */
  snapshot(value: unknown, wasPromised: boolean, subject: Subject): Snapshot | undefined {
    const { keepsNull, types } = this.surroundings;
    if (!keepsNull && (value === null || value === undefined)) return undefined;
    return snapshotOf(value, wasPromised, types, {
      ...subject,
      label: `${subject.label} for the cache "${this.name}"`,
    });
  }

  /** A value that is refused still evicts the old one. */
  put(key: Key, value: unknown, wasPromised: boolean, subject: Subject): Answer<void> {
    let snapshot: Snapshot | undefined;
    try {
      snapshot = this.snapshot(value, wasPromised, subject);
    } catch (error) {
      void this.write(key);
      throw error;
    }
    return this.write(key, snapshot);
  }

  /** Puts the value, or evicts if there is none. In a transaction it does so after the commit. */
  write(key: Key | undefined, value?: Snapshot): Answer<void> {
    const transaction = this.surroundings.transactions.current();
    return transaction ? this.#defer(transaction, key, value) : this.#apply(key, value);
  }

  /** Evicts at once, and again after the commit, since others may load the old data until then. */
  evictNow(key: Key | undefined): Answer<void> {
    const transaction = this.surroundings.transactions.current();
    if (transaction) this.#defer(transaction, key, undefined);
    return this.#apply(key, undefined);
  }

  /**
   * Returns the function that ends a load. What a transaction has read may be its own uncommitted data, so it waits for
   * the commit. It may also be as old as the transaction, so it is dropped if the cache was written to since that began.
   */
  filler(key: Key, lease: Lease, transaction: Transaction | undefined): (value: Snapshot | undefined) => Answer<void> {
    const { store } = this;
    const begunAt = transaction?.id.begunAt;
    const isOld = begunAt !== undefined && store.isWrittenSince(begunAt);
    return (value) => {
      if (!transaction || !value) return store.fill(key, lease, value);
      return transaction.onCompletion(async (outcome) => {
        const isSound = outcome === 'COMMITTED' && !(await isOld) && !this.#awaitsWrite(key);
        return store.fill(key, lease, isSound ? value : undefined);
      });
    };
  }

  #apply(key: Key | undefined, value: Snapshot | undefined): Answer<void> {
    if (value) return this.store.put(key!, value);
    this.statistics.removals++;
    return this.store.evict(key);
  }

  #defer(transaction: Transaction, key: Key | undefined, value: Snapshot | undefined): void {
    const waiting = this.#waiting.get(transaction.id) ?? { keys: new Set(), count: 0 };
    this.#waiting.set(transaction.id, waiting);
    waiting.keys.add(key);
    waiting.count++;
    transaction.onCompletion(async (outcome) => {
      // Where the answer to the commit was lost, neither the old value nor the new one can be trusted.
      if (outcome !== 'ROLLED_BACK') await this.#apply(key, outcome === 'COMMITTED' ? value : undefined);
      if (--waiting.count === 0) this.#waiting.delete(transaction.id);
    });
  }

  #awaitsWrite(key: Key): boolean {
    for (const [id, { keys }] of this.#waiting) {
      if (!keys.has(key) && !keys.has(undefined)) continue;
      if (id.isEnded || id === this.surroundings.transactions.current()?.id) return true;
    }
    return false;
  }
}
