import path from 'node:path';
import { LockProvider } from '@vernal/starter-scheduling';
import { DataSourceAutoConfiguration } from '@vernal/starter-sql';
import { describeRedis, eventually, redisServer, type RedisServer } from '#testing/redis';
import { scratchFolder } from '#testing/scratch';
import { withRedis } from '../runner.fixture';
import { RedisLockProvider } from './job-locks';

const HOUR = 3_600_000;

describeRedis('job locks', () => {
  let server: RedisServer;
  beforeAll(async () => void (server = await redisServer()));
  beforeEach(() => server.command('flushall'));
  const withLocks = (
    test: (bid: (tick: number, lease?: number) => ReturnType<LockProvider['acquire']>) => unknown,
    name = 'shop',
  ) =>
    withRedis({ url: server.url })
      .withPropertyValues(`spring.application.name=${name}`)
      .run((context) =>
        test((tick, lease = HOUR) => context.getBean(LockProvider).acquire({ name: 'job', tick, lease })),
      );

  test('one bid wins a tick, and no other wins while it is held or rests', () =>
    withLocks(async (bid) => {
      const tick = 1_800_000_000_000;
      const winners = (await Promise.all([bid(tick), bid(tick), bid(tick)])).filter(Boolean);
      expect([winners.length, await bid(tick + 1), await winners[0]!.extend()]).toEqual([1, undefined, true]);
      await winners[0]!.release(0);
      expect([await bid(tick), await bid(tick - 1)]).toEqual([undefined, undefined]);
      await (await bid(tick + 1))!.release(HOUR);
      expect(await bid(tick + 2)).toBeUndefined();
      await withLocks(async (other) => expect(await other(tick)).toBeDefined(), 'another');
    }));

  test('a lease runs out, and its holder can then neither extend nor release the lock', () =>
    withLocks(async (bid) => {
      const dead = (await bid(1, 20))!;
      await eventually(() => bid(2));
      await dead.release(0);
      expect([await dead.extend(), await bid(3)]).toEqual([false, undefined]);
    }));

  test('a holder reminds a server that has lost its data', () =>
    withLocks(async (bid) => {
      const lock = (await bid(1))!;
      await server.command('flushall');
      expect([await lock.extend(), await bid(2)]).toEqual([true, undefined]);
    }));

  test('format 1 is read', () =>
    withLocks(async (bid) => {
      await server.command('hset', 'vernal:shop:lock:v1:job', 'tick', 5, 'until', 1);
      expect([await bid(5), await bid(6)]).toEqual([undefined, expect.anything()]);
    }));

  test('a database keeps the locks, unless it is in memory', async () => {
    const isInRedis = (...properties: string[]) =>
      withRedis({ url: server.url })
        .withConfiguration(DataSourceAutoConfiguration)
        .withPropertyValues(...properties)
        .run((context) => context.getBean(LockProvider) instanceof RedisLockProvider);
    expect(await isInRedis(`spring.datasource.url=sqlite:${path.join(scratchFolder(), 'a.db')}`)).toBe(false);
    expect([await isInRedis(), await isInRedis('spring.datasource.enabled=false')]).toEqual([true, true]);
  });
});
