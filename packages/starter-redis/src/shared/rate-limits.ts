import type { Logger } from '@vernal/boot';
import type { RateLimitStore, SharedRateLimit } from '@vernal/starter-security';
import type { RedisConnection } from '../connections/redis-connection';

/** A fixed window that begins with its first request, as in memory. */
const COUNT = `local count = redis.call('incr', KEYS[1])
if count == 1 then redis.call('pexpire', KEYS[1], ARGV[2]) end
if count > tonumber(ARGV[1]) then return redis.call('pttl', KEYS[1]) end`;

export class RedisRateLimitStore implements RateLimitStore {
  #isFailing = false;

  constructor(
    private readonly redis: RedisConnection,
    private readonly namespace: string,
    private readonly logger: Logger,
  ) {}

  async count({ name, limit, periodMs }: SharedRateLimit, key: string): Promise<number | undefined> {
    // The key may be a credential, and is as long as the client likes.
    const { hash } = require('node:crypto') as typeof import('node:crypto');
    const stored = `vernal:${this.namespace}:rate:v1:${hash('sha256', JSON.stringify([name, key]), 'base64url')}`;
    try {
      const wait = await this.redis.eval(COUNT, 1, stored, limit, periodMs);
      if (this.#isFailing) this.logger.info('Rate limits are shared again');
      this.#isFailing = false;
      return wait === null ? undefined : Number(wait);
    } catch (error) {
      const [reason] = (error as Error).message.split('\n');
      if (!this.#isFailing) this.logger.warn(`Each process counts its own rate limits until Redis can: ${reason}`);
      this.#isFailing = true;
      throw error;
    }
  }
}
