import type { CacheStatistics } from '../stores/store';
import { keyOf, type Key } from '../values/keys';
import type { Entry, Subject } from '../values/snapshot';
import { ReadThrough } from './read-through';
import type { Region } from './region';

/**
 * A named cache, which shares its entries with the methods that name it. A key is a method's one argument, or a
 * `SimpleKey`. Writes wait for the commit of a transaction, and nothing fails while Redis is away.
 */
export interface Cache<Value = unknown> {
  getName(): string;
  get(key: unknown): Promise<Value | undefined>;
  /** Loads a missing value and caches it, as `@Cacheable` does. */
  get(key: unknown, load: () => Value | PromiseLike<Value>): Promise<Value>;
  /** Tells a cached `undefined` from a missing entry. */
  has(key: unknown): Promise<boolean>;
  put(key: unknown, value: Value): Promise<void>;
  evict(key: unknown): Promise<void>;
  clear(): Promise<void>;
  getStatistics(): Readonly<CacheStatistics>;
}

export class RegionCache implements Cache {
  readonly #region: Region;
  readonly #subject: Subject = { label: 'a call of the CacheManager' };
  readonly #reader: ReadThrough;

  constructor(region: Region) {
    this.#region = region;
    this.#reader = new ReadThrough(region, this.#subject, true);
  }

  getName(): string {
    return this.#region.name;
  }

  async get(key: unknown, load?: () => unknown): Promise<unknown> {
    if (load) return this.#reader.read(this.#keyOf(key), { args: [], proceed: async () => await load() });
    const entry = await this.#find(key);
    this.#region.statistics[entry ? 'hits' : 'misses']++;
    return entry?.copy();
  }

  async has(key: unknown): Promise<boolean> {
    return (await this.#find(key)) !== undefined;
  }

  async put(key: unknown, value: unknown): Promise<void> {
    await this.#region.put(this.#keyOf(key), value, false, this.#subject);
  }

  async evict(key: unknown): Promise<void> {
    await this.#region.write(this.#keyOf(key));
  }

  async clear(): Promise<void> {
    await this.#region.write(undefined);
  }

  getStatistics(): CacheStatistics {
    return { ...this.#region.statistics };
  }

  async #find(given: unknown): Promise<Entry | undefined> {
    const key = this.#keyOf(given);
    return this.#region.isOutdated(key) ? undefined : this.#region.store.get(key);
  }

  #keyOf(given: unknown): Key {
    return keyOf(given, this.#region.surroundings.types, this.#subject);
  }
}
