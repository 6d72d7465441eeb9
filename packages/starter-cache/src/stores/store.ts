import type { Key } from '../values/keys';
import type { Entry, Snapshot } from '../values/snapshot';

/** Memory answers at once, which lets synchronous methods be cached. */
export type Answer<T> = T | Promise<T>;

/**
 * The right to fill a missing entry. All who miss a key get the same one, and any write to the key ends it. So a load
 * that began before an eviction can neither put its value back nor be joined by a later caller.
 */
export type Lease = string;

/** A load that takes longer is not cached, and later callers stop waiting for it. */
export const LEASE_MS = 5 * 60_000;

/** What a cache has done since the start, in this process. */
export interface CacheStatistics {
  hits: number;
  misses: number;
  puts: number;
  /** Evictions and clearings that the application asked for. */
  removals: number;
  /** Entries that gave way to others in memory. */
  evictions: number;
  /** Commands that Redis did not carry out. */
  errors: number;
}

/** The entries of one cache. No method fails: a store that is away has no entries, and makes up for writes later. */
export interface Store {
  /** Only memory knows it. */
  readonly size?: number;
  /** How many writes are still to be made up for. */
  readonly arrears?: number;
  get(key: Key): Answer<Entry | undefined>;
  getOrLease(key: Key): Answer<Entry | Lease>;
  /** Stores the value if the lease still holds. Without a value, it gives the lease back. */
  fill(key: Key, lease: Lease, value: Snapshot | undefined): Answer<void>;
  put(key: Key, value: Snapshot): Answer<void>;
  /** Without a key, every entry goes. */
  evict(key: Key | undefined): Answer<void>;
  /** Whether anything may have been put or evicted since this `performance.now()`. */
  isWrittenSince(time: number): Answer<boolean>;
  close?(): Promise<void>;
}

export function after<T, Result>(answer: Answer<T>, next: (value: T) => Result): Answer<Result> {
  return answer instanceof Promise ? answer.then(next) : next(answer);
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function';
}
