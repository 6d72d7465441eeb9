import { ActuatorAutoConfiguration, HealthIndicator, MeterRegistry } from '@vernal/starter-actuator';
import { TransactionTemplate } from '@vernal/starter-sql';
import { Queue } from 'bullmq';
import { describeRedis, eventually, freePort, redisServer } from '#testing/redis';
import { gate, listener, onDatabase, onRedis, queuesOf } from '../queues.fixture';

describeRedis('queues in Redis', () => {
  test('a job waits for a listener, whose attempts hold though its sender knew nothing of them', async () => {
    const server = await redisServer();
    await onRedis(server).run(async (context, log) => {
      await queuesOf(context).send('mail', 'hello');
      expect(await queuesOf(context).getCounts('mail')).toMatchObject({ waiting: 1 });
      expect(log.text).not.toMatch(/in memory|No @QueueListener/);
    });
    const { Mailer, seen } = listener(
      { attempts: 4, backoff: 0 },
      (_, { attempt }) => attempt < 4 && Promise.reject('no'),
    );
    await onRedis(server)
      .withUserConfiguration(Mailer)
      .run(() => eventually(() => seen.length === 4));
    expect(await server.command('keys', 'bull:mail:*-*-*')).toEqual([]);
  });

  test("BullMQ's own client reads our jobs, and can send one in an envelope", async () => {
    const server = await redisServer();
    const { Mailer, seen } = listener();
    const bare = new Queue('mail', { connection: { url: server.url } });
    await onRedis(server)
      .withUserConfiguration(Mailer)
      .run(async (context) => {
        const id = await queuesOf(context).send('mail', 'ours', { delay: '1h' });
        expect(await bare.getDelayed()).toMatchObject([{ id, name: 'mail', data: { vernal: 1, payload: 'ours' } }]);
        await bare.add('any', { vernal: 1, payload: 'theirs' });
        await eventually(() => seen.length);
        expect(seen).toEqual(['theirs']);
      })
      .finally(() => bare.close());
  });

  test('while Redis is away a plain send fails, a transaction commits, and both work again after it', async () => {
    const server = await redisServer({ password: 'hunter2' });
    const { Mailer, seen } = listener();
    await onDatabase('sqlite::memory:', onRedis(server))
      .withConfiguration(ActuatorAutoConfiguration)
      .withUserConfiguration(Mailer)
      .run(async (context, log) => {
        const queues = queuesOf(context);
        const health = async () =>
          (await context.getBean('queueHealthIndicator', HealthIndicator).health(undefined)).status;
        expect(await health()).toBe('UP');
        await server.kill();
        await expect(queues.send('mail', 'plain')).rejects.toThrow('QUEUE_UNAVAILABLE');
        await expect(queues.send('never-used', 'plain')).rejects.toThrow('QUEUE_UNAVAILABLE');
        await context.getBean(TransactionTemplate).execute(() => queues.send('mail', 'committed'));
        expect(await health()).toBe('DOWN');
        const metrics = await context.getBean(MeterRegistry).getPrometheusRegistry().metrics();
        expect(metrics).toContain('queue_jobs{queue="mail",state="outbox"} 1');
        await server.start();
        await eventually(() => seen.length);
        await queues.send('never-used', 'later');
        expect([seen, await health()]).toEqual([['committed'], 'UP']);
        expect(log.text).not.toContain('hunter2');
      });
  });

  test('a server that is full keeps the job in the outbox, and the payload out of the log', async () => {
    const server = await redisServer();
    const { Mailer, seen } = listener();
    await onDatabase('sqlite::memory:', onRedis(server))
      .withUserConfiguration(Mailer)
      .run(async (context, log) => {
        await server.command('config', 'set', 'maxmemory', 1);
        await context.getBean(TransactionTemplate).execute(() => queuesOf(context).send('mail', 'private words'));
        await eventually(() => /cannot be relayed[^]*OOM/.test(log.text));
        await server.command('config', 'set', 'maxmemory', 0);
        await eventually(() => seen.length);
        expect(JSON.stringify(log.events)).not.toContain('private words');
      });
  });

  test('a missing server stops the start, unless the worker is to wait for it', async () => {
    const server = await redisServer();
    await server.stop();
    const { Mailer, seen } = listener();
    const worker = onRedis(server).withUserConfiguration(Mailer);
    expect((await worker.runAndFail()).message).toContain('REDIS_UNREACHABLE');
    await worker.withPropertyValues('spring.data.redis.fail-fast=false').run(async (context) => {
      await server.start();
      for (const count of [1, 2]) {
        await eventually(() => queuesOf(context).send('mail', count));
        await eventually(() => seen.length === count);
      }
    });
  });

  test('a job whose lock is lost is told so', async () => {
    const server = await redisServer();
    const told = gate();
    const { Mailer, seen } = listener({}, (_, { signal }) => {
      signal.addEventListener('abort', told.open);
      return told;
    });
    await onRedis(server)
      .withUserConfiguration(Mailer)
      .withPropertyValues('spring.queue.lock-lease=1s')
      .run(async (context) => {
        const id = await queuesOf(context).send('mail');
        await eventually(() => seen.length);
        expect(await server.command('del', `bull:mail:${id}:lock`)).toBe(1);
        await told;
        await eventually(() => seen.length === 2);
      });
  });

  test.each([
    [['appendonly no'], [/^warn .*no append-only file/]],
    [['appendonly yes', 'appendfsync no'], [/^warn .*appendfsync no/]],
    [['appendonly yes'], [/^info .*appendfsync everysec/]],
    [['appendonly yes', 'appendfsync always', 'maxmemory 1gb', 'maxmemory-policy allkeys-lru'], [/^warn .*evicts/]],
    [['appendonly yes', 'appendfsync always'], []],
    [['appendonly yes', 'rename-command CONFIG ""'], []],
  ])('it says how %j can lose jobs', async (config, expected) =>
    onRedis(await redisServer({ config })).run((_context, log) => {
      const said = log.events.filter(({ logger }) => logger === 'vernal.queue');
      expect(said.map(({ level, message }) => `${level} ${message}`)).toEqual(
        expected.map((one) => expect.stringMatching(one)),
      );
    }),
  );

  test("in a cluster, a queue's keys share a slot", async () => {
    const config = ['cluster-enabled yes', `cluster-port ${await freePort()}`, 'cluster-announce-ip 127.0.0.1'];
    const server = await redisServer({ config });
    await server.command('cluster', 'addslotsrange', 0, 16383);
    await eventually(async () => /cluster_state:ok/.test(await server.command('cluster', 'info')));
    const { Mailer, seen } = listener();
    await onRedis({ ...server, url: '' })
      .withPropertyValues(`spring.data.redis.cluster.nodes=127.0.0.1:${server.port}`)
      .withUserConfiguration(Mailer)
      .run(async (context) => {
        await queuesOf(context).send('mail', 'hello');
        await eventually(() => seen.length);
        expect(await server.command('exists', '{bull}:mail:meta')).toBe(1);
      });
  });
});
