import { performance } from 'node:perf_hooks';
import type { RedisConnection } from '@vernal/starter-redis';
import { textOf, type Key } from '../values/keys';
import { LEASE_MS, type Lease } from './store';

/** A key holds a value, or else a lease, which begins with this. */
export const LEASE = 'lease:';

/** How long the time of the last write is kept. An older transaction caches nothing. */
const STAMP_MS = 60_000;

// Each script has one key, so that it runs in a cluster too. None is sent by its hash: a second try would change the order.
const GET_OR_LEASE = `local held = redis.call('get', KEYS[1])
if held and (ARGV[3] == 'keep' or string.sub(held, 1, ${LEASE.length}) == '${LEASE}') then return held end
redis.call('set', KEYS[1], ARGV[1], 'px', ARGV[2]) return ARGV[1]`;
const FILL = `if redis.call('get', KEYS[1]) ~= ARGV[1] then return 0 end
if ARGV[2] then redis.call('set', KEYS[1], unpack(ARGV, 2)) else redis.call('del', KEYS[1]) end return 1`;
const MICROSECONDS = `local time = redis.call('time') local now = time[1] * 1000000 + time[2]`;
const STAMP = `${MICROSECONDS} redis.call('set', KEYS[1], string.format('%.0f', now), 'px', ${STAMP_MS})`;
const AGE_OF_STAMP = `${MICROSECONDS} return now - (tonumber(redis.call('get', KEYS[1])) or now - ${STAMP_MS * 1000})`;

/** The Redis commands of one cache, whose keys are `name::key`. They reject while the server is away. */
export class RedisEntries {
  readonly #prefix: string;
  readonly #stampKey: string;
  readonly #expiry: [] | ['PX', number];

  constructor(
    private readonly redis: RedisConnection,
    name: string,
    timeToLive: number,
  ) {
    this.#prefix = `${name}::`;
    this.#stampKey = `${name}:!written`;
    this.#expiry = timeToLive < Infinity ? ['PX', Math.ceil(timeToLive)] : [];
  }

  get(key: Key): Promise<string | null> {
    return this.redis.get(this.#keyOf(key));
  }

  /** Gives what the key holds, after making a lease if it holds nothing, or a value that is to be replaced. */
  getOrLease(key: Key, value: 'keep' | 'replace'): Promise<string> {
    const lease = LEASE + crypto.randomUUID();
    return this.redis.eval(GET_OR_LEASE, 1, this.#keyOf(key), lease, LEASE_MS, value) as Promise<string>;
  }

  async fill(key: Key, lease: Lease, text: string | undefined): Promise<boolean> {
    const value = text === undefined ? [] : [text, ...this.#expiry];
    return Number(await this.redis.eval(FILL, 1, this.#keyOf(key), lease, ...value)) === 1;
  }

  async put(key: Key, text: string): Promise<void> {
    await Promise.all([this.#stamp(), this.redis.set(this.#keyOf(key), text, ...(this.#expiry as []))]);
  }

  async evict(keys: readonly Key[]): Promise<void> {
    await Promise.all([this.#stamp(), ...keys.map((key) => this.redis.unlink(this.#keyOf(key)))]);
  }

  /** A scan finds every key that is there from its start to its end, and a lease that is filled meanwhile keeps its key. */
  async clear(): Promise<void> {
    const { redis } = this;
    const ownPrefix = redis.options.keyPrefix ?? '';
    const pattern = `${(ownPrefix + this.#prefix).replace(/[\\*?[\]]/g, '\\$&')}*`;
    const sweep = async (node: RedisConnection): Promise<void> => {
      let [cursor, keys] = ['0', [] as string[]];
      do {
        [cursor, keys] = await node.scan(cursor, 'MATCH', pattern, 'COUNT', 1000);
        const found = keys.map((key) => key.slice(ownPrefix.length));
        if (redis.isCluster) await Promise.all(found.map((key) => redis.unlink(key)));
        else if (found.length > 0) await redis.unlink(found);
      } while (cursor !== '0');
    };
    await Promise.all([this.#stamp(), ...(await this.#masters()).map(sweep)]);
  }

  /** The two clocks are never compared, only the times that have passed on each. */
  async isWrittenSince(time: number): Promise<boolean> {
    const passed = performance.now() - time;
    return Number(await this.redis.eval(AGE_OF_STAMP, 1, this.#stampKey)) / 1000 <= passed;
  }

  /** A server that is out of memory refuses this, and still deletes. It refuses new entries too, so none can be stale. */
  async #stamp(): Promise<void> {
    await this.redis.eval(STAMP, 1, this.#stampKey).catch((error: Error) => {
      if (!/\bOOM\b/.test(error.message)) throw error;
    });
  }

  /** ioredis forgets a node that it has lost, so its list could leave out a part of the cache. */
  async #masters(): Promise<RedisConnection[]> {
    if (!this.redis.isCluster) return [this.redis];
    const cluster = this.redis as unknown as {
      refreshSlotsCache(done: (error?: Error | null) => void): void;
      nodes(role: 'master'): RedisConnection[];
    };
    await new Promise<void>((resolve, reject) =>
      cluster.refreshSlotsCache((error) => (error ? reject(error) : resolve())),
    );
    return cluster.nodes('master');
  }

  #keyOf(key: Key): string {
    return this.#prefix + textOf(key);
  }
}
