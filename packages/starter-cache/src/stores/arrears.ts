import type { Key } from '../values/keys';
import type { RedisEntries } from './redis-entries';

/** Beyond so many keys the whole cache is cleared, so that a long absence costs no memory. */
const MOST_KEYS = 1000;
const RETRY_MS = 250;

/** The evictions that Redis has yet to carry out. They are tried until it has. */
export class Arrears {
  /** `undefined` stands for all keys. The number tells an eviction from a later one of the same key. */
  readonly #keys = new Map<Key | undefined, number>();
  #count = 0;
  /** The number of the last eviction that an attempt has begun to carry out. */
  #covered = 0;
  #settling: Promise<void> | undefined;
  #timer: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(private readonly entries: Pick<RedisEntries, 'evict' | 'clear'>) {}

  get size(): number {
    return this.#keys.size;
  }

  add(key: Key | undefined): void {
    const isAll = key === undefined || this.#keys.has(undefined) || this.#keys.size >= MOST_KEYS;
    if (isAll) this.#keys.clear();
    this.#keys.set(isAll ? undefined : key, ++this.#count);
    this.#retryLater();
  }

  /** Resolves once all that were added before the call have been carried out. */
  async settle(): Promise<void> {
    const last = this.#count;
    // An attempt that is under way may have begun too early.
    if (this.#settling && this.#covered < last) await this.#settling;
    if (this.#keys.size > 0) await (this.#settling ??= this.#evict().finally(() => (this.#settling = undefined)));
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#timer);
  }

  async #evict(): Promise<void> {
    const covered = (this.#covered = this.#count);
    await (this.#keys.has(undefined) ? this.entries.clear() : this.entries.evict([...this.#keys.keys()] as Key[]));
    for (const [key, number] of this.#keys) if (number <= covered) this.#keys.delete(key);
  }

  #retryLater(): void {
    if (this.#timer || this.#isClosed || this.#keys.size === 0) return;
    const again = (): void => {
      this.#timer = undefined;
      this.#retryLater();
    };
    this.#timer = setTimeout(() => void this.settle().then(again, again), RETRY_MS).unref();
  }
}
