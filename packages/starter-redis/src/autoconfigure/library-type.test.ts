import { Bean, Configuration, Service } from '@vernal/boot';
import { Cluster, Redis } from 'ioredis';
import { describeRedis, freePort, redisServer } from '#testing/redis';
import { RedisConnection } from '../index';
import { withRedis } from '../runner.fixture';

@Service({ inject: [Redis] })
class Visits {
  constructor(readonly redis: Redis) {}
}

describeRedis("ioredis's class", () => {
  test('injects the connection, unless the application has a client of its own', async () => {
    const { url } = await redisServer();
    const runner = withRedis({ url }).withUserConfiguration(Visits);
    await runner.run((context) => expect(context.getBean(Visits).redis).toBe(context.getBean(RedisConnection)));

    const own = new Redis(url, { lazyConnect: true });
    @Configuration()
    class Clients {
      @Bean({ type: Redis, destroyMethod: 'disconnect' }) own() {
        return own;
      }
    }
    await runner.withUserConfiguration(Clients).run(async (context) => {
      expect(context.getBean(Visits).redis).toBe(own);
      expect(await context.getBean(RedisConnection).client('INFO')).toContain('db=0');
      expect(own.status).toBe('wait');
    });
  });
});

test('the connection to a cluster is a Cluster', async () =>
  withRedis({ 'cluster.nodes': `127.0.0.1:${await freePort()}`, 'fail-fast': false }).run((context) => {
    expect(context.getBean(Cluster)).toBe(context.getBean(RedisConnection));
    expect(context.getBeanNamesForType(Redis)).toEqual([]);
  }));
