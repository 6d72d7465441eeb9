import { CamelCasePlugin, Database, DATABASE_PLUGIN } from '@vernal/starter-sql';
import { describeEveryDatabase } from '#testing/databases';
import { eventually } from '#testing/redis';
import { scratchFolder } from '#testing/scratch';
import { EVERYTHING, gate, listener, onDatabase, queuesOf } from '../queues.fixture';
import { fail, rowsOf, toolsOf } from './outbox.fixture';

describeEveryDatabase((newUrl, vendor) => {
  async function delivered(scenario) {
    const { Mailer, seen } = listener();
    await onDatabase(await newUrl())
      .withUserConfiguration(Mailer)
      .withBean(DATABASE_PLUGIN, new CamelCasePlugin())
      .run(async (context) => {
        await scenario({ ...toolsOf(context), seen });
        await toolsOf(context).settled();
      });
    return seen;
  }
  const testWithPool = vendor === 'sqlite' ? test.skip : test;

  test('jobs are delivered after the commit, whole and in order, and not after a rollback', async () => {
    const many = Array.from({ length: 130 }, (_, n) => n);
    const large = 'é'.repeat(100_000);
    const seen = await delivered(async ({ send, within, seen }) => {
      await expect(within(() => send('thrown').then(fail))).rejects.toThrow('undone');
      await within((status) => send('marked').then(() => status.setRollbackOnly()));
      await within(async () => {
        for (const payload of [EVERYTHING, large, ...many]) await send(payload);
        await new Promise((resolve) => setTimeout(resolve, 80));
        expect(seen).toEqual([]);
      });
    });
    expect(seen).toStrictEqual([EVERYTHING, large, ...many]);
  });

  test('a job shares the fate of its savepoint', async () => {
    const nested = { propagation: 'NESTED' };
    const seen = await delivered(async ({ send, within, db }) => {
      await within(async () => {
        await within(() => send('undone').then(fail), nested).catch(() => {});
        await within(() => send('kept'), nested);
        await db
          .transaction()
          .execute(() => send('undone too').then(fail))
          .catch(() => {});
      });
      await within(() => within(() => send('outer undone'), nested).then(fail)).catch(() => {});
    });
    expect(seen).toEqual(['kept']);
  });

  testWithPool('a job outside the open transaction is neither held up nor undone by it', async () => {
    const seen = await delivered(({ send, within, seen }) =>
      expect(
        within(async () => {
          await send('outer');
          await within(() => Promise.all([1, 2, 3, 4, 5].map((n) => send(n))), { propagation: 'REQUIRES_NEW' });
          await eventually(() => seen.length === 5);
          await within(() => send('plain'), { propagation: 'NOT_SUPPORTED' });
          await within(() => send('second'), { propagation: 'REQUIRES_NEW' });
          await eventually(() => seen.length === 7);
          await fail();
        }),
      ).rejects.toThrow('undone'),
    );
    expect(seen).toEqual([1, 2, 3, 4, 5, 'plain', 'second']);
  });

  test('a send that is not awaited is committed, and one after the end or in a read-only transaction is refused', async () => {
    const seen = await delivered(async ({ send, within }) => {
      const ended = gate();
      let late;
      await within(() => {
        void send('hasty');
        late = ended.then(() => send('late'));
      });
      ended.open();
      await expect(late).rejects.toThrow('TRANSACTION_ENDED');
      await expect(within(() => send('read'), { readOnly: true })).rejects.toThrow('QUEUE_TRANSACTION_READ_ONLY');
    });
    expect(seen).toEqual(['hasty']);
  });

  test('rows wait for a process that listens, and replicas share them out without repeating one', async () => {
    const base = onDatabase(await newUrl());
    await base.run(async (context) => {
      const { send, within } = toolsOf(context);
      await within(() => Promise.all(Array.from({ length: 250 }, (_, n) => send(n))));
      expect(await queuesOf(context).getCounts('mail')).toMatchObject({ outbox: 250, waiting: 0 });
    });
    const { Mailer, seen } = listener();
    await Promise.all(
      [1, 2, 3].map(() => base.withUserConfiguration(Mailer).run((context) => toolsOf(context).settled())),
    );
    expect(seen.sort((a: number, b: number) => a - b)).toEqual(Array.from({ length: 250 }, (_, n) => n));
  });

  test('in memory, a job that has not ended stays in the outbox for the next start, with its delay', async () => {
    const { Mailer, seen } = listener();
    const base = onDatabase(await newUrl()).withUserConfiguration(Mailer);
    for (const isFirst of [true, false]) {
      const log = await base.withPropertyValues('spring.queue.lock-lease=1h').run(async (context, log) => {
        const { send, within } = toolsOf(context);
        if (isFirst) await within(() => send('later', { delay: '1h' }));
        await eventually(async () => (await queuesOf(context).getCounts('mail')).delayed === 1);
        return log;
      });
      expect([seen, log.text]).toEqual([[], expect.not.stringContaining('loses')]);
    }
  });

  test('rows of format 1 are relayed, and claimed, newer and damaged ones are kept', async () => {
    const { Mailer, seen } = listener();
    const base = onDatabase(await newUrl());
    await base.run((context) =>
      rowsOf(
        context.getBean(Database),
        `insert into vernal_queue_outbox (id, version, queue, envelope, due_at, claimed_until, claimed_by) values
          ('a', 2, 'mail', 'new', 0, 0, null), ('b', 1, 'mail', '{"vernal":1,"payload":"claimed"}', 0, 9999999999999, 'other'),
          ('c', 1, 'mail', '{"vernal":2}', 0, 0, null), ('d', 1, 'mail', '{"vern', 0, 0, null),
          ('e', 1, 'mail', '{"vernal":1,"payload":"expired"}', 0, 1, 'dead')`,
      ),
    );
    await base.withUserConfiguration(Mailer).run(async (context, log) => {
      await eventually(async () => (await queuesOf(context).getCounts('mail')).outbox === 3);
      expect(seen).toEqual(['expired']);
      expect(await queuesOf(context).getFailed('mail')).toMatchObject([{ id: 'd', payload: '{"vern' }]);
      expect(log.text).toContain('rows of a newer format (1)');
      await rowsOf(
        context.getBean(Database),
        "update vernal_format set version = 2 where name = 'vernal_queue_outbox'",
      );
    });
    expect((await base.runAndFail()).message).toContain('STORED_FORMAT_NEWER');
  });

  test('the table does not keep migrations from adopting a database', async () => {
    const base = onDatabase(await newUrl());
    await base.withPropertyValues('spring.flyway.enabled=false').run(() => {});
    await base
      .withClasspath(scratchFolder({ 'db/migration/V1__a.sql': 'create table note (n integer)' }))
      .run(async (context) => expect(await rowsOf(context.getBean(Database), 'select * from note')).toEqual([]));
  });
});
