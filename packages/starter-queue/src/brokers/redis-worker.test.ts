// Where BullMQ's own worker would do something that a listener is not promised.
import { Queue } from 'bullmq';
import { describeRedis, eventually, redisServer, type RedisServer } from '#testing/redis';
import { EMPTY, gate, listener, onRedis, queuesOf } from '../queues.fixture';

describeRedis('a worker', () => {
  let server: RedisServer;
  beforeEach(async () => (server = await redisServer()));
  afterEach(() => server.kill());

  const using = (Mailer, test, ...properties: string[]) =>
    onRedis(server)
      .withUserConfiguration(Mailer)
      .withPropertyValues(...properties)
      .run((context, log) => test(queuesOf(context), log));
  const rests = (queues) => eventually(async () => (await queues.getCounts('mail')).active === 0);

  test('needs no INFO, and leaves the console alone', async () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
    await server.command('config', 'set', 'maxmemory-policy', 'volatile-lru');
    for (const rule of ['+info', '-@dangerous']) {
      await server.command('acl', 'setuser', 'default', rule);
      const { Mailer, seen } = listener();
      await using(Mailer, async (queues) => {
        await queues.send('mail', rule, { delay: 20 });
        await eventually(() => seen.length);
      });
      if (rule === '+info') expect(warn).not.toHaveBeenCalled();
    }
    warn.mockRestore();
  });

  test("keeps another program's repeating job going", async () => {
    const { Mailer, seen } = listener();
    const queue = new Queue('mail', { connection: { url: server.url } });
    await queue.upsertJobScheduler('digest', { every: 50 }, { data: { vernal: 1, payload: 'digest' } });
    await queue.close();
    await using(Mailer, () => eventually(() => seen.length >= 3));
    expect(seen.slice(0, 3)).toEqual(['digest', 'digest', 'digest']);
  });

  test.each([
    ['done', () => {}, EMPTY],
    ['failed', () => Promise.reject(new Error('no paper')), { ...EMPTY, failed: 1 }],
  ])('tells a server that refuses at first that a job is %s, and does not run it again', (_, end, counts) => {
    const held = gate();
    const { Mailer, seen } = listener({ attempts: 1 }, () => held.then(end));
    return using(Mailer, async (queues) => {
      await queues.send('mail');
      await eventually(() => seen.length);
      // The old master in a failover: it refuses, and the next connection is to a master.
      await server.command('config', 'set', 'min-replicas-to-write', 1);
      held.open();
      await eventually(async () => /NOREPLICAS/.test(await server.command('info', 'errorstats')));
      await server.command('config', 'set', 'min-replicas-to-write', 0);
      await rests(queues);
      expect([seen.length, await queues.getCounts('mail')]).toEqual([1, counts]);
    });
  });

  test('keeps the lock of a job whose earlier delivery ends meanwhile', () => {
    const held = [gate(), gate()];
    const signals = [];
    const { Mailer } = listener({ concurrency: 3 }, (_, { signal }) => held[signals.push(signal) - 1]);
    return using(
      Mailer,
      async (queues) => {
        const lock = `bull:mail:${await queues.send('mail')}:lock`;
        await eventually(() => signals.length);
        await server.command('del', lock);
        await eventually(() => signals.length === 2);
        held[0].open();
        // Twice, since a renewal may have been on its way.
        for (let round = 0; round < 2; round++) {
          const expiry = await server.command('pexpiretime', lock);
          await eventually(async () => (await server.command('pexpiretime', lock)) !== expiry);
        }
        const aborted = signals.map((signal) => signal.aborted);
        expect([await server.command('exists', lock), aborted]).toEqual([1, [true, false]]);
        held[1].open();
      },
      'spring.queue.lock-lease=2s',
    ).finally(held[1].open);
  });

  test('tells a job that its lock has run out, though the server says nothing', () => {
    const signals = [];
    const held = gate();
    const { Mailer } = listener({}, (_, { signal }) => signals.push(signal) && held);
    return using(
      Mailer,
      async (queues) => {
        await queues.send('mail');
        await eventually(() => signals.length);
        server.pause();
        await eventually(() => signals[0].aborted).finally(() => [server.resume(), held.open()]);
        await eventually(() => signals.length === 2);
        expect(signals[0].reason.message).toContain('lock is lost');
      },
      'spring.queue.lock-lease=1s',
    );
  });

  test('forgets the workers that a job has lost when it is retried', () => {
    const { Mailer, seen } = listener({ attempts: 1 }, () => seen.length === 1 && Promise.reject(''));
    return using(Mailer, async (queues) => {
      const id = await queues.send('mail');
      await eventually(async () => (await queues.getCounts('mail')).failed);
      expect(await queues.getFailed('mail', { limit: Number.MAX_SAFE_INTEGER })).toMatchObject([{ reason: "''" }]);
      await server.command('hset', `bull:mail:${id}`, 'stc', 11);
      await server.command('hset', 'bull:mail:meta', 'paused', 1);
      await queues.retryFailed('mail', id);
      expect(await server.command('hget', `bull:mail:${id}`, 'stc')).toBe(null);
    });
  });

  test("follows a dashboard's pause and another producer's priorities, and the listener's attempts", () => {
    const bare = new Queue('mail', { connection: { url: server.url } });
    const { Mailer, seen } = listener({ attempts: 1 }, (text) => text === 'last' && Promise.reject(new Error('no')));
    return using(Mailer, async (queues) => {
      await bare.pause();
      await bare.add('any', { vernal: 1, payload: 'last' }, { priority: 9, attempts: 5, backoff: { type: 'own' } });
      await bare.add('any', { vernal: 1, payload: 'next', trace: { traceparent: 7 } }, { priority: 1 });
      await queues.send('mail', 'first');
      expect(await queues.getCounts('mail')).toEqual({ ...EMPTY, waiting: 3 });
      await bare.resume();
      await eventually(() => bare.getFailedCount());
      expect(seen).toEqual(['first', 'next', 'last']);
    }).finally(() => bare.close());
  });

  test('keeps a job as failed whose data is no JSON', () => {
    const { Mailer } = listener();
    return using(Mailer, async (queues) => {
      await server.command('hset', 'bull:mail:torn', 'data', '{"vernal":1,', 'opts', '{}');
      await server.command('lpush', 'bull:mail:wait', 'torn');
      await queues.send('mail');
      await eventually(async () => (await queues.getCounts('mail')).failed);
      expect(await queues.getFailed('mail')).toMatchObject([
        { id: 'torn', payload: '{"vernal":1,', reason: expect.stringContaining('QUEUE_JOB_UNREADABLE') },
      ]);
      expect(await queues.retryAllFailed('mail')).toBe(1);
    });
  });
});
