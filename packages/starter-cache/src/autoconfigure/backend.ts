import type { Logger } from '@vernal/boot';
import type { RedisConnection } from '@vernal/starter-redis';
import type { Backend } from '../caches/cache-manager';
import type { CacheClock } from '../stores/cache-clock';
import { MemoryStore } from '../stores/memory-store';
import { noStore } from '../stores/no-store';
import { RedisEntries } from '../stores/redis-entries';
import { RedisStore } from '../stores/redis-store';
import type { ValueTypes } from '../values/value-types';
import type { SpringCacheProperties } from './properties';
import type { CacheSettings } from './settings';

interface Means {
  readonly redis: RedisConnection | undefined;
  readonly clock: CacheClock;
  readonly types: ValueTypes;
  readonly logger: Logger;
}

export function backendOf(
  properties: SpringCacheProperties,
  settings: CacheSettings,
  { redis, clock, types, logger }: Means,
): Backend {
  const { type } = settings;
  return {
    type,
    names: properties.cacheNames.filter(Boolean),
    isAvailable: () => type !== 'redis' || redis!.status === 'ready',
    createStore(name, statistics) {
      if (type === 'none') return noStore;
      const limits = settings.limitsOf(name);
      if (type === 'memory') return new MemoryStore(limits, clock, statistics);
      // Redis is not told of reads, so there an entry lives no longer than it could lie idle.
      const timeToLive = Math.min(limits.timeToLive, limits.timeToIdle);
      const entries = new RedisEntries(redis!, properties.redis.keyPrefix + name, timeToLive);
      return new RedisStore(name, entries, types, statistics, logger);
    },
  };
}
