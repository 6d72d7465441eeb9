import { VernalError, type AbstractClass } from '@vernal/boot';
import type { CacheStatistics, Store } from '../stores/store';
import type { Subject } from '../values/snapshot';
import { RegionCache, type Cache } from './cache';
import { Region, type Surroundings } from './region';

/** Gives the caches by name. */
export abstract class CacheManager {
  /** Makes the cache if it is new. It throws for a name that `spring.cache.cache-names` leaves out. */
  abstract getCache<Value = unknown>(name: string): Cache<Value>;
  abstract getCacheNames(): string[];
  /** Lists classes whose fields are all their state, as the option `types` does. */
  abstract registerTypes(...types: AbstractClass[]): void;
  /** Clears each cache that this application names or has used, as between two tests. */
  abstract clearAll(): Promise<void>;
}

/** Where the entries of all caches go. */
export interface Backend {
  readonly type: 'memory' | 'redis' | 'none';
  /** The only caches that there may be, if the properties list any. */
  readonly names: readonly string[];
  isAvailable(): boolean;
  createStore(name: string, statistics: CacheStatistics): Store;
}

/** With `::` in a name, or `:` at its end, one cache's keys in Redis could be another's. */
const NAME = /^[\p{L}\p{N}_.$@/ -]+(:[\p{L}\p{N}_.$@/ -]+)*$/u;

export function isCacheName(name: unknown): name is string {
  return typeof name === 'string' && NAME.test(name);
}

export const NAME_RULE = 'Name a cache with letters, digits and _ . - / @ $, and with single colons between them.';

export class Caches extends CacheManager {
  readonly regions = new Map<string, Region>();
  readonly #caches = new Map<string, Cache>();

  constructor(
    readonly backend: Backend,
    readonly surroundings: Surroundings,
  ) {
    super();
    for (const name of backend.names) this.regionOf(name, { label: 'spring.cache.cache-names' });
  }

  getCache<Value>(name: string): Cache<Value> {
    if (!this.#caches.has(name)) this.#caches.set(name, new RegionCache(this.regionOf(name, { label: 'getCache()' })));
    return this.#caches.get(name) as Cache<Value>;
  }

  getCacheNames(): string[] {
    return [...this.regions.keys()].sort();
  }

  registerTypes(...types: AbstractClass[]): void {
    this.addTypes(types, { label: 'registerTypes()' });
  }

  async clearAll(): Promise<void> {
    await Promise.all(this.getCacheNames().map((name) => this.getCache(name).clear()));
  }

  addTypes(types: readonly AbstractClass[], subject: Subject): void {
    for (const type of types) {
      const flaw = this.surroundings.types.add(type);
      if (flaw)
        throw invalid(subject, `lists ${flaw}`, 'List classes with names of their own and only ordinary fields.');
    }
  }

  regionOf(name: string, subject: Subject): Region {
    const known = this.regions.get(name);
    if (known) return known;
    const { names } = this.backend;
    if (!isCacheName(name)) throw invalid(subject, `has ${JSON.stringify(name)} for the name of a cache`, NAME_RULE);
    if (names.length > 0 && !names.includes(name))
      throw invalid(
        subject,
        `names the cache "${name}", and spring.cache.cache-names has only ${names.join(', ')}`,
        'Correct the name, or add it to that property.',
      );
    const statistics = { hits: 0, misses: 0, puts: 0, removals: 0, evictions: 0, errors: 0 };
    const region = new Region(name, this.backend.createStore(name, statistics), statistics, this.surroundings);
    this.regions.set(name, region);
    return region;
  }

  async close(): Promise<void> {
    await Promise.all([...this.regions.values()].map(async ({ store }) => store.close?.()));
  }
}

/** `flaw` goes on from the subject. */
export function invalid({ label, place }: Subject, flaw: string, action: string): VernalError {
  return new VernalError({ code: 'CACHE_INVALID', description: `${label} ${flaw}.`, place, action });
}
