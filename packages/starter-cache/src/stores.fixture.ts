import type { ApplicationContextRunner } from '@vernal/test';
import { describeRedis, redisServer, type RedisServer } from '#testing/redis';
import { runner } from './cache.fixture';

/** Declares the same tests for memory and for Redis, which is emptied before each. */
export function describeEachStore(tests: (base: () => ApplicationContextRunner) => void) {
  describe('in memory', () => tests(() => runner));
  describeRedis('in Redis', () => {
    let server: RedisServer;
    beforeAll(async () => void (server = await redisServer()));
    beforeEach(() => server.command('flushall'));
    tests(() => runner.withPropertyValues({ 'spring.data.redis': { url: server.url, timeout: '30s' } }));
  });
}
