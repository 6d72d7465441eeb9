import { describeRedis, eventually } from '#testing/redis';
import { RedisConnection, RedisTestServer } from './index';
import { withRedis } from './runner.fixture';

describeRedis('a RedisTestServer', () => {
  test('serves, stops, and comes back empty', async () => {
    const listeners = process.listenerCount('exit');
    const server = await RedisTestServer.start();
    await withRedis({ url: server.url })
      .run(async (context) => {
        const redis = context.getBean(RedisConnection);
        await redis.set('a', 1);
        await server.stop();
        await expect(redis.get('a')).rejects.toThrow('Redis at 127.0.0.1');
        await server.restart();
        await eventually(async () => (await redis.get('a')) === null);
      })
      .finally(() => server.stop());
    expect(process.listenerCount('exit')).toBe(listeners);
  });
});
