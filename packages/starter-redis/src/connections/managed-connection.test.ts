import { inspect } from 'node:util';
import { Bean, Component, Configuration, PreDestroy } from '@vernal/boot';
import { describeRedis, eventually, freePort, redisServer, type RedisServer } from '#testing/redis';
import { RedisConnection, RedisConnectionFactory } from '../index';
import { withRedis } from '../runner.fixture';

const codeOf = (command: Promise<unknown>) => command.catch((error) => error.code);

describeRedis('a managed connection', () => {
  let server: RedisServer;
  beforeAll(async () => void (server = await redisServer({ password: 'hunter2', persistent: true })));

  test.each([
    [
      'a missing server',
      async () => ({ url: `redis://:hunter2@127.0.0.1:${await freePort()}` }),
      'REDIS_UNREACHABLE',
      'ECONNREFUSED',
    ],
    [
      'a wrong password',
      () => ({ url: server.url.replace('hunter2', 'hunter3'), 'fail-fast': false }),
      'REDIS_ACCESS_DENIED',
      'WRONGPASS',
    ],
    ['no password', () => ({ host: '127.0.0.1', port: server.port }), 'REDIS_ACCESS_DENIED', 'NOAUTH'],
    [
      'a database that is not there',
      () => ({ url: `${server.url}/99` }),
      'REDIS_SETTING_INVALID',
      'no database of that number',
    ],
    [
      'a server that is no cluster',
      () => ({ 'cluster.nodes': `127.0.0.1:${server.port}`, password: 'hunter2' }),
      'REDIS_SETTING_INVALID',
      'is no cluster',
    ],
  ])('%s stops the start with a report, and without the password', async (_name, properties, code, words) => {
    const failure = await withRedis(await properties()).runAndFail();
    expect(failure.message).toMatch(new RegExp(`${code}[^]*${words}`));
    expect(failure.message).toContain('Redis at 127.0.0.1:');
    expect(failure.message + failure.log.text + inspect(failure.thrown, { depth: 9 })).not.toContain('hunter');
  });

  test('so does a server that accepts and says nothing', async () => {
    server.pause();
    const failure = await withRedis({ url: server.url, timeout: '100ms', 'connect-timeout': '300ms' })
      .runAndFail()
      .finally(server.resume);
    expect(failure.message).toContain('REDIS_UNREACHABLE');
  });

  test('one that is late for the first try does not', async () => {
    server.pause();
    setTimeout(server.resume, 700);
    await withRedis({ url: server.url, timeout: '200ms' }).run((context) =>
      expect(context.getBean(RedisConnection).status).toBe('ready'),
    );
  });

  test('without fail-fast the application starts, and connects when it can', async () => {
    await server.stop();
    await withRedis({ url: server.url, 'fail-fast': false }).run(async (context, log) => {
      const redis = context.getBean(RedisConnection);
      expect(await codeOf(redis.ping())).toBe('REDIS_UNAVAILABLE');
      await server.start();
      await eventually(() => redis.ping());
      expect(log.text).toMatch(/cannot be reached[^]*is back/);
    });
  });

  test('commands are refused while the server is away, and none is carried out later', () =>
    withRedis({ url: server.url }).run(async (context, log) => {
      const redis = context.getBean(RedisConnection);
      await server.stop();
      await eventually(() => redis.status !== 'ready');
      const codes = await Promise.all(Array.from({ length: 100 }, () => codeOf(redis.incr('away'))));
      expect(new Set(codes)).toEqual(new Set(['REDIS_UNAVAILABLE']));
      await server.start();
      await eventually(() => redis.ping());
      expect(await redis.get('away')).toBe(null);
      expect(log.text.match(/is away|is back/g)).toEqual(['is away', 'is back']);
    }));

  test('a silent server times a command out, and later ones do not gather behind it', () =>
    withRedis({ url: server.url, timeout: '500ms' }).run(async (context) => {
      const redis = context.getBean(RedisConnection);
      server.pause();
      expect(await codeOf(redis.incr('silent'))).toBe('REDIS_NO_ANSWER');
      await eventually(() => redis.status !== 'ready');
      expect(await codeOf(redis.incr('silent'))).toBe('REDIS_UNAVAILABLE');
      server.resume();
      await eventually(() => redis.ping());
      expect(Number(await redis.get('silent'))).toBeLessThan(2);
    }));

  test('a bean can use it while it is destroyed, and what was sent is answered', async () => {
    let sent: Promise<unknown>;
    @Component({ inject: [RedisConnection] })
    class Leaver {
      constructor(readonly redis: RedisConnection) {}
      @PreDestroy() leave() {
        sent = this.redis.blpop('nothing', 0.2);
      }
    }
    await withRedis({ url: server.url })
      .withUserConfiguration(Leaver)
      .run(() => {});
    expect(await sent!).toBe(null);
  });

  test("one that is an application's bean is closed, and the server is not shut down", async () => {
    @Configuration()
    class Own {
      @Bean({ inject: [RedisConnectionFactory] }) events(factory: RedisConnectionFactory) {
        return factory.createConnection({ name: 'events' });
      }
    }
    const events = await withRedis({ url: server.url })
      .withUserConfiguration(Own)
      .run((context) => [context.getBean<RedisConnection>('events')]);
    await eventually(() => events[0].status === 'end');
    expect(await server.command('ping')).toBe('PONG');
  });

  test('a subscriber hears messages again after a restart', () =>
    withRedis({ url: server.url }).run(async (context) => {
      const factory = context.getBean(RedisConnectionFactory);
      await expect(factory.createConnection({ name: 'a', db: 1 } as never)).rejects.toThrow('has no option "db"');
      const subscriber = await factory.createConnection({ name: 'news' });
      const heard = new Promise((resolve) => subscriber.on('message', (_channel, text) => resolve(text)));
      await subscriber.subscribe('news');
      await server.restart();
      await eventually(() => server.command('publish', 'news', 'hello'));
      expect(await heard).toBe('hello');
    }));
});
