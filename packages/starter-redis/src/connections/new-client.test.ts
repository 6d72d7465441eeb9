import { describeRedis, eventually } from '#testing/redis';
import { redisCluster, redisSentinel, redisWithTls } from '#testing/redis-topologies';
import { RedisConnection, RedisConnectionFactory } from '../index';
import { withRedis } from '../runner.fixture';

const failureOf = async (properties: object) => (await withRedis(properties).runAndFail()).message;

describeRedis('a real', () => {
  test('TLS server is verified, and is shown a certificate', async () => {
    const { port, certificate, key } = await redisWithTls();
    const url = `rediss://127.0.0.1:${port}`;
    const trust = { 'trust-certificate': `file:${certificate}` };
    const ssl = { ...trust, certificate: `file:${certificate}`, 'certificate-private-key': `file:${key}` };
    await withRedis({ url, ssl }).run(async (context) =>
      expect(await context.getBean(RedisConnection).ping()).toBe('PONG'),
    );
    expect(await failureOf({ url })).toMatch(/REDIS_TLS_FAILED[^]*self-signed certificate/);
    expect(await failureOf({ url, ssl: { ...ssl, 'server-name': 'other.test' } })).toContain(
      'ERR_TLS_CERT_ALTNAME_INVALID',
    );
    // The server's alert may be overtaken by its closing of the socket.
    expect(await failureOf({ url, ssl: trust })).toMatch(/REDIS_TLS_FAILED|REDIS_UNREACHABLE/);
    expect(await failureOf({ url: url.replace('rediss', 'redis') })).toContain('needs rediss://');
  });

  test('sentinel names the master, also after a failover', async () => {
    const { master, replica, sentinel } = await redisSentinel('data-secret', 'watch-secret');
    const watch = { master: 'main', nodes: `127.0.0.1:${sentinel.port}`, password: 'watch-secret' };
    const password = 'data-secret';
    expect(await failureOf({ password, sentinel: { ...watch, password: 'no' } })).toContain('REDIS_ACCESS_DENIED');
    expect(await failureOf({ password: 'no', sentinel: watch })).toContain('REDIS_ACCESS_DENIED');
    expect(await failureOf({ password, sentinel: { ...watch, master: 'other' } })).toContain(
      'is not known to the sentinels',
    );
    await withRedis({ password, sentinel: watch }).run(async (context) => {
      const redis = context.getBean(RedisConnection);
      await redis.set('before', 1);
      expect(await master.command('get', 'before')).toBe('1');
      // Redis replicates asynchronously.
      await eventually(async () => (await replica.command('get', 'before')) === '1');
      await eventually(() => sentinel.command('sentinel', 'failover', 'main'));
      await eventually(async () => (await redis.info('server')).includes(`tcp_port:${replica.port}`));
      await eventually(() => redis.set('after', 2));
      expect(await replica.command('mget', 'before', 'after')).toEqual(['1', '2']);
    });
    await sentinel.stop();
    expect(await failureOf({ password, sentinel: watch })).toContain('REDIS_UNREACHABLE');
  });

  test('cluster takes keys on each node, fails for a node that is away, and finds it again', async () => {
    const { nodes, servers } = await redisCluster('secret');
    expect(await failureOf({ 'cluster.nodes': nodes, password: 'no' })).toContain('REDIS_ACCESS_DENIED');
    await withRedis({ 'cluster.nodes': nodes, password: 'secret' }).run(async (context) => {
      const redis = context.getBean(RedisConnection);
      // These lie on the first, the second and the third node.
      await Promise.all(['b', 'c', 'a'].map((key) => redis.set(key, key)));
      expect(await Promise.all(servers.map((server) => server.command('keys', '*')))).toEqual([['b'], ['c'], ['a']]);
      const own = await context.getBean(RedisConnectionFactory).createConnection({ name: 'jobs', blocking: true });
      const popped = own.blpop('jobs', 0);
      await redis.rpush('jobs', 'one');
      expect(await popped).toEqual(['jobs', 'one']);
      expect(await redis.duplicate().get('c')).toBe('c');

      await servers[2].stop();
      await expect(redis.incr('{a}count')).rejects.toThrow();
      expect(await redis.get('b')).toBe('b');
      await servers[2].start();
      await eventually(() => redis.set('a', 'again'));
      expect(await redis.get('{a}count')).toBe(null);
    });
  });
});
