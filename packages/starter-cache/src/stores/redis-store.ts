import { performance } from 'node:perf_hooks';
import type { Logger } from '@vernal/boot';
import { copierOf } from '../values/copier';
import type { Key } from '../values/keys';
import { Entry, type Snapshot } from '../values/snapshot';
import type { Tree } from '../values/tree';
import type { ValueTypes } from '../values/value-types';
import { Arrears } from './arrears';
import { LEASE, type RedisEntries } from './redis-entries';
import { LEASE_MS, type Answer, type CacheStatistics, type Lease, type Store } from './store';

/** A value is this and its tree as JSON. A later format takes another number. */
const FORMAT = 'v1:';
const WARN_EVERY_MS = 60_000;

/** A cache in Redis, which has no entries while Redis is away. */
export class RedisStore implements Store {
  readonly #arrears: Arrears;
  readonly #writing = new Set<Promise<void>>();
  #writeCount = 0;
  #warnedAt = -Infinity;

  constructor(
    private readonly name: string,
    private readonly entries: RedisEntries,
    private readonly types: ValueTypes,
    private readonly statistics: CacheStatistics,
    private readonly logger: Logger,
  ) {
    this.#arrears = new Arrears(entries);
  }

  get arrears(): number {
    return this.#arrears.size;
  }

  async get(key: Key): Promise<Entry | undefined> {
    try {
      if (this.#arrears.size > 0) await this.#arrears.settle();
      return this.#read((await this.entries.get(key)) ?? '');
    } catch (error) {
      return void this.#failed(error);
    }
  }

  async getOrLease(key: Key): Promise<Entry | Lease> {
    try {
      if (this.#arrears.size > 0) await this.#arrears.settle();
      const held = await this.entries.getOrLease(key, 'keep');
      return held.startsWith(LEASE) ? held : (this.#read(held) ?? (await this.entries.getOrLease(key, 'replace')));
    } catch (error) {
      this.#failed(error);
      // It fills nothing, and still lets concurrent calls share one load.
      return `away ${this.#writeCount} ${Math.floor(performance.now() / LEASE_MS)}`;
    }
  }

  fill(key: Key, lease: Lease, value: Snapshot | undefined): Answer<void> {
    if (!lease.startsWith(LEASE)) return undefined;
    return this.entries.fill(key, lease, value && FORMAT + JSON.stringify(value.tree)).then(
      (isFilled) => void (isFilled && value && this.statistics.puts++),
      (error) => this.#failed(error),
    );
  }

  put(key: Key, { tree }: Snapshot): Promise<void> {
    const sent = this.entries.put(key, FORMAT + JSON.stringify(tree));
    return this.#write(
      key,
      sent.then(() => void this.statistics.puts++),
    );
  }

  evict(key: Key | undefined): Promise<void> {
    if (key !== undefined) return this.#write(key, this.entries.evict([key]));
    // A clearing takes many commands. As one of the arrears it holds later reads back, also if nobody awaits it.
    this.#arrears.add(undefined);
    return this.#write(undefined, this.#arrears.settle());
  }

  isWrittenSince(time: number): Promise<boolean> {
    return this.entries.isWrittenSince(time).catch(() => true);
  }

  async close(): Promise<void> {
    this.#arrears.close();
    await Promise.all(this.#writing);
    await this.#arrears.settle().catch(() => {
      this.logger.error(`The cache "${this.name}" may hold stale entries: Redis was away for evictions, and still is`);
    });
  }

  /** A put that fails is made up for by an eviction, since its value may be old by then. */
  #write(key: Key | undefined, sent: Promise<void>): Promise<void> {
    this.#writeCount++;
    const writing = sent
      .catch((error) => {
        this.#arrears.add(key);
        this.#failed(error);
      })
      .finally(() => this.#writing.delete(writing));
    this.#writing.add(writing);
    return writing;
  }

  /** What another release or another program has written, and this one cannot read, is a miss. */
  #read(text: string): Entry | undefined {
    try {
      if (!text.startsWith(FORMAT)) return undefined;
      const tree = JSON.parse(text.slice(FORMAT.length)) as Tree;
      return typeof tree === 'object' && tree && !Array.isArray(tree)
        ? undefined
        : new Entry(copierOf(tree, this.types), true);
    } catch {
      return undefined;
    }
  }

  /** The error is left out: it holds the command, with the key and the value. */
  #failed(error: unknown): void {
    this.statistics.errors++;
    if (performance.now() - this.#warnedAt < WARN_EVERY_MS) return;
    this.#warnedAt = performance.now();
    const reason = (error as Error).message.replace(/, with args beginning with.*|\n.*/s, '');
    this.logger.warn(`The cache "${this.name}" cannot use Redis, so its methods are called each time: ${reason}`);
  }
}
