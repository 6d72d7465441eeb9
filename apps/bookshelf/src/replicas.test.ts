import { Database, sql } from '@vernal/starter-sql';
import { describePostgres, ownPostgresServer, postgresUrl, queryPostgres } from '#testing/postgres';
import { describeRedis, redisServer } from '#testing/redis';
import { scratchFolder } from '#testing/scratch';
import { startReplica, stopReplicas } from './replica.fixture';

async function until(isSo: () => unknown) {
  for (let attempt = 0; attempt < 2000; attempt++) {
    if (await isSo()) return;
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  throw new Error(`Never came true: ${isSo}`);
}

describePostgres('three replicas that start together on PostgreSQL', () => {
  let url, replicas;
  beforeAll(async () => {
    url = await postgresUrl();
    replicas = await Promise.all([1, 2, 3].map(() => startReplica(url, { args: ['--reminders.cron=* * * * * *'] })));
  });
  afterAll(stopReplicas);

  const logged = (pattern) => replicas.flatMap((app) => [...app.output().matchAll(pattern)].map(([, text]) => text));
  const ticks = () => logged(/Sent \d+ reminders for (\S+)/g);

  test('apply each migration once', async () => {
    expect(logged(/Applied the migration (\S+)/g).sort()).toEqual(['V1__library.sql', 'V2__first_books.sql']);
    for (const app of replicas) expect((await app.get('/books')).body).toHaveLength(3);
  });

  test('run a locked job once per tick', async () => {
    const before = ticks().length;
    await until(() => ticks().length >= before + 4);
    expect(ticks()).toEqual([...new Set(ticks())]);
  });

  test('never lend one copy twice', async () => {
    const { body: book } = await replicas[0].post('/books', { title: 'Rare', author: 'Anon', copies: 5 });
    const borrow = (_, i) => replicas[i % 3].post('/loans', { bookId: book.id, member: `member ${i}` });
    const statuses = (await Promise.all(Array.from({ length: 60 }, borrow))).map(({ status }) => status);
    expect(statuses.sort()).toEqual([...Array(5).fill(201), ...Array(55).fill(409)]);
    expect(await queryPostgres(url, 'select id from loan where book_id = $1', [book.id])).toHaveLength(5);
    expect((await replicas[1].get(`/books/${book.id}`)).body.available).toBe(0);
  });

  test('leave nothing partial when one is killed in mid-transaction', async () => {
    const [victim, survivor] = replicas;
    const waiting = "select pid from pg_locks where relation = 'loan'::regclass and not granted";
    await using db = await Database.open({ url });
    await db.transaction().execute(async (trx) => {
      // The loan gets as far as taking the copy, and then waits here to write its row.
      await sql`lock table loan in share mode`.execute(trx);
      const request = victim.post('/loans', { bookId: 2, member: 'Victim' }).catch(() => 'cut off');
      await until(async () => (await queryPostgres(url, waiting)).length > 0);
      await expect(queryPostgres(url, 'select from book where id = 2 for update nowait')).rejects.toThrow('lock');
      await victim.stop('SIGKILL');
      expect(await request).toBe('cut off');
    });
    expect((await survivor.post('/loans', { bookId: 2, member: 'Survivor' })).status).toBe(201);
    expect(await queryPostgres(url, 'select member from loan where book_id = 2')).toEqual([{ member: 'Survivor' }]);
    expect(await queryPostgres(url, "select from member where name = 'Victim'")).toEqual([]);
  });
});

describePostgres('a replica', () => {
  afterEach(stopReplicas);

  test('takes its password from a mounted secret, and stops cleanly', async () => {
    const url = new URL(await postgresUrl());
    const secrets = scratchFolder({ 'spring.datasource.password': `${url.password}\n` });
    url.password = '';
    const app = await startReplica(url.href, { args: [`--spring.config.import=configtree:${secrets}/`] });
    expect((await app.get('/books')).body).toHaveLength(3);
    expect((await app.stop()).status).toBe(0);
  });

  test('fails its requests while the database restarts, and then serves and runs jobs again', async () => {
    const server = await ownPostgresServer();
    const app = await startReplica(server.url, {
      args: ['--reminders.cron=* * * * * *', '--spring.task.scheduling.lock-lease=2s'],
    });
    const { body: loan } = await app.post('/loans', { bookId: 1, member: 'Ada' });
    const probes = () =>
      Promise.all(
        ['', '/liveness', '/readiness'].map(async (probe) => (await app.get(`/actuator/health${probe}`)).status),
      );
    await server.stop();
    expect(await probes()).toEqual([503, 200, 200]);
    expect((await app.get('/loans')).status).toBe(500);
    await app.prints(/misses a tick/);
    await server.start();
    await app.prints(/misses a tick[^]*Sent \d+ reminders/);
    expect((await app.get('/loans')).body).toEqual([loan]);
    expect((await app.post(`/loans/${loan.id}/return`)).status).toBe(200);
    expect(await probes()).toEqual([200, 200, 200]);
    expect(app.output()).not.toContain(new URL(server.url).password);
  });
});

describeRedis('two replicas with Redis', () => {
  afterEach(stopReplicas);

  test('send the receipt for a loan whose replica was killed while Redis was away', async () => {
    const [redis, cwd] = [await redisServer({ persistent: true }), scratchFolder()];
    const args = [`--spring.data.redis.url=${redis.url}`, '--spring.cache.type=redis', '--spring.queue.lock-lease=2s'];
    const victim = await startReplica(undefined, { args, cwd });
    const survivor = await startReplica(undefined, { args, cwd });
    await redis.kill();
    const { body: loan } = await victim.post('/loans', { bookId: 1, member: 'Ada' });
    await victim.stop('SIGKILL');
    await redis.start();
    await survivor.prints(new RegExp(`Sent the receipt for loan ${loan.id}`));
    expect((await survivor.stop()).status).toBe(0);
  });
});
