import { describeRedis, eventually, redisServer, type RedisServer } from '#testing/redis';
import { RedisConnection } from '../index';
import { withRedis } from '../runner.fixture';

describeRedis('the shared connection', () => {
  let server: RedisServer;
  beforeAll(async () => void (server = await redisServer()));

  test('a duplicate takes commands at once, may block beyond the timeout, and ends with the context', async () => {
    let copy;
    await withRedis({ url: `${server.url}/2`, timeout: '500ms' }).run(async (context) => {
      const redis = context.getBean(RedisConnection);
      copy = redis.duplicate();
      await copy.set('a', 'b');
      expect(await redis.get('a')).toBe('b');
      expect(await copy.blpop('nothing', 0.7)).toBe(null);
    });
    await eventually(() => copy.status === 'end');
  });

  test('it stays in its database, also after a restart', () =>
    withRedis({ url: `${server.url}/3` }).run(async (context) => {
      const redis = context.getBean(RedisConnection);
      await expect(redis.select(0)).rejects.toMatchObject({ code: 'REDIS_SETTING_INVALID' });
      expect(await redis.select('3')).toBe('OK');
      await server.restart();
      await eventually(() => redis.ping().catch(() => false));
      expect(await redis.client('INFO')).toContain('db=3');
    }));
});
