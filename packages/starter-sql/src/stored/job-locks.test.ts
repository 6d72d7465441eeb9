import { describeEveryDatabase } from '#testing/databases';
import { scratchFolder } from '#testing/scratch';
import { sourceOf } from '../database/database';
import { columnOf, fail, ignore, open, rowsOf } from '../database/notes.fixture';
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

describe('a lease on SQLite that comes due in a transaction', () => {
  const LEASE = 600_000;
  let db, other, lock, losses;
  /** The lease has run out in the table, as it has during a long transaction. */
  async function holdExpired(url) {
    [db, other, losses] = [await open({ url }), await open({ url }), 0];
    const provider = new SqlLockProvider(sourceOf(db));
    await provider.prepare();
    lock = await provider.acquire({ name: 'job', tick: 1, lease: LEASE, onLost: () => losses++ });
    await rowsOf(db, 'update vernal_job_lock set locked_until = 0');
  }
  const file = () => `sqlite:${scratchFolder()}/test.db`;
  const bidOf = (via) => new SqlLockProvider(sourceOf(via)).acquire({ name: 'job', tick: 2, lease: LEASE });

  describe.each(['file', 'memory'])('in a %s', (where) => {
    test.each([
      ['read write', ignore],
      ['read write', fail],
      ['read only', ignore],
    ])('is kept through one that may %s and then does %p', async (mode, end) => {
      await holdExpired(where === 'file' ? file() : 'sqlite::memory:');
      let isExtended, waiting;
      const work = async () => {
        await rowsOf(db, 'select 1');
        isExtended = await lock.extend();
        waiting = bidOf(where === 'file' ? other : db);
        await end();
      };
      await db.transaction().setAccessMode(mode).execute(work).catch(ignore);
      expect([isExtended, await waiting, losses]).toEqual([true, undefined, 0]);
    });
  });

  test('is not renewed once another has it', async () => {
    await holdExpired(file());
    await bidOf(other);
    expect(await db.transaction().execute(() => lock.extend())).toBe(false);
  });

  test('is reported lost at once if another takes it between a rollback and its renewal', async () => {
    await holdExpired(file());
    const work = async () => {
      await lock.extend();
      await rowsOf(db, 'rollback');
      await bidOf(other);
    };
    await db.transaction().execute(work).catch(ignore);
    expect([losses, await columnOf(db, 'select tick from vernal_job_lock')]).toEqual([1, [2]]);
  });
});
