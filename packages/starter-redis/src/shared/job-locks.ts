import type { JobLock, LockProvider, LockRequest } from '@vernal/starter-scheduling';
import type { RedisConnection } from '../connections/redis-connection';

// A lock is a hash of its last tick and the end of its lease, by the server's clock, which all replicas share.
const READ = `local time = redis.call('time') local now = time[1] * 1000 + math.floor(time[2] / 1000)
local held = redis.call('hmget', KEYS[1], 'tick', 'until')`;
const HOLD = `redis.call('hset', KEYS[1], 'tick', ARGV[1], 'until', string.format('%.0f', now + ARGV[2])) return 1`;
const TAKE = `${READ} if held[1] and (tonumber(held[1]) >= tonumber(ARGV[1]) or tonumber(held[2]) > now) then return 0 end ${HOLD}`;
// A tick is taken only once, so it tells this holder from any later one. A server that has lost its data is reminded.
const KEEP = `${READ} if held[1] and held[1] ~= ARGV[1] then return 0 end ${HOLD}`;

/** Keeps a key for each lock, for good, so that no tick runs twice. */
export class RedisLockProvider implements LockProvider {
  constructor(
    private readonly redis: RedisConnection,
    private readonly namespace: string,
  ) {}

  async acquire({ name, tick, lease }: LockRequest): Promise<JobLock | undefined> {
    const key = `vernal:${this.namespace}:lock:v1:${name}`;
    const run = async (script: string, millis: number): Promise<boolean> =>
      Number(await this.redis.eval(script, 1, key, tick, Math.ceil(millis))) === 1;
    if (!(await run(TAKE, lease))) return undefined;
    return { extend: () => run(KEEP, lease), release: async (restFor) => void (await run(KEEP, restFor)) };
  }
}
