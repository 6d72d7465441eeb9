import { performance } from 'node:perf_hooks';
import type { LRUCache } from 'lru-cache';
import type { Key } from '../values/keys';
import type { Entry, Snapshot } from '../values/snapshot';
import type { CacheClock } from './cache-clock';
import { LEASE_MS, type CacheStatistics, type Lease, type Store } from './store';

/** Times are in milliseconds, and `Infinity` for none. */
export interface Limits {
  readonly maximumSize: number;
  readonly timeToLive: number;
  readonly timeToIdle: number;
}

interface Slot {
  readonly entry: Entry;
  readonly writtenAt: number;
  readAt: number;
}

/** Expiry is not left to lru-cache: it has one deadline for an entry, and reads the time anew only after a timer. */
export class MemoryStore implements Store {
  readonly #slots: LRUCache<Key, Slot>;
  /** Apart from the entries, so that a load which comes to nothing displaces none. */
  readonly #leases = new Map<Key, { readonly lease: Lease; readonly takenAt: number }>();
  readonly #expires: boolean;
  #leaseCount = 0;
  #writtenAt = -Infinity;

  constructor(
    private readonly limits: Limits,
    private readonly clock: CacheClock,
    private readonly statistics: CacheStatistics,
  ) {
    this.#expires = Math.min(limits.timeToLive, limits.timeToIdle) < Infinity;
    this.#slots = new (require('lru-cache') as typeof import('lru-cache')).LRUCache<Key, Slot>({
      max: limits.maximumSize,
      dispose: (_slot, _key, reason) => void (reason === 'evict' && statistics.evictions++),
    });
  }

  get size(): number {
    return this.#slots.size;
  }

  get(key: Key): Entry | undefined {
    const slot = this.#slots.get(key);
    if (slot === undefined || !this.#expires) return slot?.entry;
    const now = this.clock.now();
    if (now - slot.writtenAt < this.limits.timeToLive && now - slot.readAt < this.limits.timeToIdle) {
      slot.readAt = now;
      return slot.entry;
    }
    this.#slots.delete(key);
    return undefined;
  }

  getOrLease(key: Key): Entry | Lease {
    return this.get(key) ?? this.#lease(key);
  }

  fill(key: Key, lease: Lease, value: Snapshot | undefined): void {
    if (this.#leases.get(key)?.lease !== lease) return;
    this.#leases.delete(key);
    if (value) this.#set(key, value);
  }

  put(key: Key, value: Snapshot): void {
    this.#writtenAt = performance.now();
    this.#leases.delete(key);
    this.#set(key, value);
  }

  evict(key: Key | undefined): void {
    this.#writtenAt = performance.now();
    for (const held of [this.#slots, this.#leases]) {
      if (key === undefined) held.clear();
      else held.delete(key);
    }
  }

  isWrittenSince(time: number): boolean {
    return this.#writtenAt >= time;
  }

  #lease(key: Key): Lease {
    const now = this.clock.now();
    // The oldest come first.
    for (const [other, { takenAt }] of this.#leases) {
      if (now - takenAt < LEASE_MS) break;
      this.#leases.delete(other);
    }
    if (!this.#leases.has(key)) this.#leases.set(key, { lease: String(++this.#leaseCount), takenAt: now });
    return this.#leases.get(key)!.lease;
  }

  #set(key: Key, { entry }: Snapshot): void {
    const now = this.clock.now();
    this.#slots.set(key, { entry, writtenAt: now, readAt: now });
    this.statistics.puts++;
  }
}
