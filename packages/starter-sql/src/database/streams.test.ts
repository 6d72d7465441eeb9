import { describePostgres, postgresDatabase, postgresUrl, queryPostgres } from '#testing/postgres';
import { describePgBouncer, pgBouncer } from '#testing/proxies';
import { sql } from '../index';
import { migrated } from '../migrations/migrations.fixture';
import { columnOf, open, rowsOf, until } from './notes.fixture';

const numbers = (db, from, to) =>
  db
    .selectFrom(sql`generate_series(${from}::int, ${to}::int)`.as('n'))
    .selectAll()
    .stream(2);

async function all(stream) {
  const values = [];
  for await (const { n } of stream) values.push(n);
  return values;
}

describePostgres('a stream that is not read', () => {
  test('gives its connection to a query that waits, and fails if it is read again', async () => {
    const db = await open({ url: await postgresUrl(), maximumPoolSize: 1, connectionTimeout: 2000 });
    const stream = numbers(db, 1, 9);
    await stream.next();
    expect(await columnOf(db, 'select 1')).toEqual([1]);
    await expect(all(stream)).rejects.toThrow('STREAM_ABANDONED');
  });

  test('keeps it while nobody waits, until the idle timeout', async () => {
    const url = await postgresUrl();
    const patient = numbers(await open({ url, connectionTimeout: 1000 }), 1, 3);
    await patient.next();
    await numbers(await open({ url, idleTimeout: 1500 }), 1, 9).next();
    const held =
      "select 1 from pg_stat_activity where application_name = current_setting('application_name') and state = 'idle in transaction'";
    await until(async () => (await queryPostgres(url, held)).length < 2);
    expect(await all(patient)).toEqual([2, 3]);
  });

  test('to its end, or that fails, frees its connection at once', async () => {
    const db = await open({ url: await postgresUrl(), maximumPoolSize: 1 });
    for await (const _ of numbers(db, 1, 9)) break;
    await expect(
      all(
        db
          .selectFrom(sql`generate_series(3, 0, -1)`.as('g'))
          .select(sql`1 / g`.as('n'))
          .stream(2),
      ),
    ).rejects.toThrow('by zero');
    expect(await all(numbers(db, 1, 4))).toEqual([1, 2, 3, 4]);
  });
});

describePgBouncer('behind PgBouncer in transaction mode', () => {
  test('the streams of several replicas each get their own rows', async () => {
    const url = await pgBouncer(await postgresDatabase(), 2);
    const replicas = await Promise.all([0, 1, 2, 3].map(() => open({ url })));
    const read = await Promise.all(replicas.map((db, i) => all(numbers(db, i * 100, i * 100 + 20))));
    expect(read).toEqual([0, 100, 200, 300].map((from) => Array.from({ length: 21 }, (_, i) => from + i)));
  });

  test("a search path is accepted where it is the server's own, and refused with advice otherwise", async () => {
    const url = await pgBouncer(await postgresDatabase(), 1);
    await rowsOf(await open({ url: `${url}?schema=public` }), 'create schema app');
    await expect(open({ url: `${url}?schema=app` })).rejects.toThrow(/takes no search path[^]*alter role/);
  });

  test('an interval in a style that cannot be read is an error, and never empty', async () => {
    const db = await open({ url: await pgBouncer(await postgresDatabase(), 1) });
    expect(await columnOf(db, "select interval '-1 year 2 days -00:00:01.5'")).toEqual([
      expect.objectContaining({ years: -1, days: 2, seconds: -1 }),
    ]);
    await expect(rowsOf(db, "set local intervalstyle = iso_8601; select interval '1 day'")).rejects.toThrow(
      'IntervalStyle',
    );
  });

  test('replicas migrate once, an index is built concurrently, and no setting is left on a backend', async () => {
    const url = await pgBouncer(await postgresDatabase(), 3);
    const files = {
      'V1__t.sql': "create table t (n integer); insert into t values (1); set work_mem = '7MB'",
      'V2__i.sql': 'create index concurrently on t (n)',
    };
    const [db] = await Promise.all([1, 2, 3].map(() => migrated(url, files)));
    for (const _ of [1, 2, 3])
      expect(await rowsOf(db, "select n, current_setting('work_mem') as memory from t")).toEqual([
        { n: 1, memory: '4MB' },
      ]);
  });

  test('each replica keeps its own time zone, and a timeout reaches the server', async () => {
    const url = await pgBouncer(await postgresDatabase(), 1);
    const [tokyo, utc] = [
      await open({ url, timeZone: 'Asia/Tokyo' }),
      await open({ url: `${url}?query_timeout=500`, timeZone: 'UTC' }),
    ];
    await expect(rowsOf(utc, 'select pg_sleep(60)')).rejects.toThrow(/^Query read timeout/);
    for (const _ of [1, 2])
      expect([await columnOf(tokyo, 'show timezone'), await columnOf(utc, 'show timezone')]).toEqual([
        ['Asia/Tokyo'],
        ['UTC'],
      ]);
  });
});
