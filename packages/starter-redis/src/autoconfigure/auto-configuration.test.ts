import { Component } from '@vernal/boot';
import { describeRedis, eventually, redisServer, type RedisServer } from '#testing/redis';
import { RedisConnection, RedisConnectionFactory } from '../index';
import { runner, withRedis } from '../runner.fixture';

@Component({ inject: [RedisConnection] })
class Visits {
  constructor(readonly redis: RedisConnection) {}
}

test.each([{}, { url: '' }, { timeout: '1s' }, { url: 'redis://127.0.0.1:1', enabled: false }])(
  'with %j there are no beans',
  (properties) =>
    withRedis(properties).run((context) => {
      expect(context.getBeanNamesForType(RedisConnection)).toEqual([]);
      expect(context.getBeanNamesForType(RedisConnectionFactory)).toEqual([]);
    }),
);

test('injecting the connection without a server says which property to set', async () => {
  const failure = await runner.withUserConfiguration(Visits).runAndFail();
  expect(failure.code).toBe('BEAN_MISSING');
  expect(failure.message).toContain('set spring.data.redis.url');
});

describeRedis('with a server', () => {
  let server: RedisServer;
  beforeAll(async () => void (server = await redisServer({ password: 'p@ss/w:rd %' })));
  const clients = async () => (await server.command('client', 'list')).trim().split('\n').length - 1;

  test('the connection is injected, and is closed with the context while the server lives on', async () => {
    await withRedis({ url: `${server.url}/3`, 'client-name': 'shop' })
      .withUserConfiguration(Visits)
      .run(async (context) => {
        expect(await context.getBean(Visits).redis.incr('visits')).toBe(1);
        expect(await context.getBean(RedisConnection).client('INFO')).toMatch(/name=shop .*db=3/);
      });
    await eventually(async () => (await clients()) === 0);
  });

  test('a blocking connection outlasts the timeout and a restart, and does not hold up the close', async () => {
    let waiting: Promise<unknown>;
    await withRedis({ url: server.url, timeout: '500ms' }).run(async (context) => {
      const factory = context.getBean(RedisConnectionFactory);
      const own = await factory.createConnection({ name: 'jobs', blocking: true, overrides: { keyPrefix: 'own:' } });
      expect(own.options.maxRetriesPerRequest).toBe(null);
      expect(await own.blpop('jobs', 0.7)).toBe(null);
      const popped = own.blpop('jobs', 0);
      await server.restart();
      await server.command('rpush', 'own:jobs', 'a');
      expect(await popped).toEqual(['own:jobs', 'a']);
      waiting = own.blpop('jobs', 0).catch((error) => error.message);
    });
    expect(await waiting!).toBe('Connection is closed.');
  });
});
