// The queue on Redis as production has it.
import { setTimeout as sleep } from 'node:timers/promises';
import { RedisAutoConfiguration } from '@vernal/starter-redis';
import { TransactionTemplate } from '@vernal/starter-sql';
import { RedisQueueBackend } from 'bullmq';
import { describeRedis, eventually, freePort, redisServer } from '#testing/redis';
import { redisCluster, redisSentinel, redisWithTls } from '#testing/redis-topologies';
import { EMPTY, listener, onDatabase, onRedis, queuesOf, runner } from '../queues.fixture';

/** Commits jobs all through the mishap. Half have a delay, so that an old master cannot run them before it goes. */
function expectNoLoss(settings: Record<string, string>, mishap: () => Promise<unknown>) {
  const { Mailer, seen } = listener({ concurrency: 4 }, () => sleep(20));
  return onDatabase('sqlite::memory:', runner.withConfiguration(RedisAutoConfiguration))
    .withPropertyValues(...Object.entries(settings).map(([key, value]) => `spring.data.redis.${key}=${value}`))
    .withPropertyValues('spring.queue.lock-lease=3s')
    .withUserConfiguration(Mailer)
    .run(async (context, log) => {
      const queues = queuesOf(context);
      let [sent, isOver] = [0, false];
      const sending = (async () => {
        for (; !isOver; await sleep(20))
          await context
            .getBean(TransactionTemplate)
            .execute(() => queues.send('mail', sent, { delay: sent++ % 2 ? 1500 : 0 }));
      })();
      try {
        await eventually(() => seen.length > 5);
        await mishap();
        const sentBy = sent;
        await eventually(() => seen.includes(sentBy + 5));
      } finally {
        isOver = true;
        await sending;
      }
      await eventually(async () => expect(await queues.getCounts('mail')).toEqual(EMPTY) ?? true);
      expect(new Set(seen).size).toBe(sent);
      return log.text;
    });
}

describeRedis('no committed job is lost', () => {
  test('over TLS, when the connections are cut', async () => {
    const { port, certificate, key, server } = await redisWithTls();
    const ssl = { 'ssl.trust-certificate': `file:${certificate}`, 'ssl.certificate': `file:${certificate}` };
    const settings = { url: `rediss://127.0.0.1:${port}`, ...ssl, 'ssl.certificate-private-key': `file:${key}` };
    await expectNoLoss(settings, () => server.command('client', 'kill', 'type', 'normal'));
  });

  test('when a replica leaves for good', async () => {
    const { master, replica } = await redisSentinel('data-secret', 'watch-secret');
    expect((await expectNoLoss({ url: master.url }, replica.kill)).match(/A replica of Redis does not/g)).toHaveLength(
      1,
    );
  });

  test('behind Sentinel, when the master is replaced', async () => {
    const { replica, sentinel } = await redisSentinel('data-secret', 'watch-secret');
    await eventually(async () => (await sentinel.command('sentinel', 'replicas', 'main')).length);
    const watch = { 'sentinel.master': 'main', 'sentinel.nodes': `127.0.0.1:${sentinel.port}` };
    await expectNoLoss({ ...watch, 'sentinel.password': 'watch-secret', password: 'data-secret' }, async () => {
      await eventually(() => sentinel.command('sentinel', 'failover', 'main'));
      await eventually(
        async () => (await sentinel.command('sentinel', 'get-master-addr-by-name', 'main'))[1] === String(replica.port),
      );
    });
  });

  test("in a cluster of three, when the queues' node freezes and its replica takes over", async () => {
    const { servers, nodes } = await redisCluster();
    const slot = await servers[0].command('cluster', 'keyslot', '{bull}');
    const owner = servers[[5460, 10922, 16383].findIndex((last) => slot <= last)];
    const bus = await freePort();
    const replica = await redisServer({ config: ['cluster-enabled yes', `cluster-port ${bus}`] });
    for (const server of [...servers, replica]) await server.command('config', 'set', 'cluster-node-timeout', 3000);
    await owner.command('config', 'set', 'repl-diskless-sync-delay', 0);
    for (const server of servers) await server.command('cluster', 'meet', '127.0.0.1', replica.port, bus);
    await eventually(async () => replica.command('cluster', 'replicate', await owner.command('cluster', 'myid')));
    await eventually(async () => /state=online/.test(await owner.command('info', 'replication')));
    for (const server of servers)
      await eventually(async () => / slave /.test(await server.command('cluster', 'nodes')));
    await expectNoLoss({ 'cluster.nodes': nodes }, async () => {
      expect(await owner.command('info', 'commandstats')).toMatch(/cmdstat_wait:.*rejected_calls=0,failed_calls=0/);
      owner.pause();
      await eventually(async () => /role:master/.test(await replica.command('info', 'replication')));
    });
  });
});

describeRedis('a worker', () => {
  test('takes jobs though its wait for one never ends', async () => {
    const wait = jest.spyOn(RedisQueueBackend.prototype, 'waitForJob').mockReturnValueOnce(new Promise(() => {}));
    const { Mailer, seen } = listener();
    await onRedis(await redisServer())
      .withUserConfiguration(Mailer)
      .run(async (context) => {
        await eventually(() => wait.mock.calls.length);
        await queuesOf(context).send('mail', 'late');
        await eventually(() => seen.length);
      })
      .finally(() => wait.mockRestore());
    expect(seen).toEqual(['late']);
  });

  test('that is closed in an outage does not come back with the server', async () => {
    const server = await redisServer();
    await onRedis(server)
      .withUserConfiguration(listener().Mailer)
      .run(async (context) => {
        await queuesOf(context).send('mail', 'soon', { delay: 500 });
        await sleep(200);
        await server.kill();
        // BullMQ gives up its wait for that job a second late.
        await sleep(2500);
      });
    await server.start();
    await sleep(1500);
    expect(await server.command('info', 'clients')).toMatch(/^connected_clients:1\s/m);
  });
});
