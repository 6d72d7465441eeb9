import { describeEveryDatabase } from '#testing/databases';
import { sourceOf } from '../database/database';
import { open } from '../database/notes.fixture';
import { SqlLockProvider } from './job-locks';

describeEveryDatabase((newUrl) => {
  let replicas: SqlLockProvider[];
  beforeEach(async () => {
    const url = await newUrl();
    replicas = await Promise.all([1, 2, 3].map(async () => new SqlLockProvider(sourceOf(await open({ url })))));
    await Promise.all(replicas.map((replica) => replica.prepare()));
  });
  const bid = (replica, tick, lease = 600_000, name = "it's $1") => replicas[replica].acquire({ name, tick, lease });

  test('one replica wins a tick, and nobody gets it again after the release', async () => {
    const winners = (await Promise.all([bid(0, 5), bid(1, 5), bid(2, 5)])).filter(Boolean);
    expect(winners).toHaveLength(1);
    await winners[0].release(0);
    expect([await bid(1, 5), await bid(1, 4)]).toEqual([undefined, undefined]);
    expect(await bid(1, 6)).toBeDefined();
  });

  test('a lock that is held or resting keeps the next tick out, but not another job', async () => {
    const lock = await bid(0, 1);
    expect([await lock.extend(), await bid(1, 2)]).toEqual([true, undefined]);
    await lock.release(30 * 86_400_000);
    expect(await bid(1, 3)).toBeUndefined();
    expect(await bid(1, 3, 1000, 'other')).toBeDefined();
  });

  test('an expired lock passes on, and its old holder can neither extend nor release it', async () => {
    const expired = await bid(0, 1, 0);
    expect(await bid(1, 2)).toBeDefined();
    expect(await expired.extend()).toBe(false);
    await expired.release(0);
    expect(await bid(2, 3)).toBeUndefined();
  });
});
