import { application, run } from '#testing/application';
import { describePostgres, postgresDatabase, postgresUrl, queryPostgres } from '#testing/postgres';
import { open, rowsOf } from '../../database/notes.fixture';
import { sql } from '../../index';

describePostgres('on PostgreSQL', () => {
  test.each([
    ["'2027-03-01'::date", '2027-03-01'],
    ['9007199254740993::bigint', 9007199254740993n],
    ['0.10::numeric', '0.10'],
    ["'2027-03-01 10:00'::timestamp", new Date('2027-03-01T10:00Z')],
    ["'so, so'::mood", 'so, so'],
    ['7::amount', 7],
  ])('an array of %s has the items that it gives alone', async (item, value) => {
    const db = await open({ url: await postgresUrl(), timeZone: 'UTC' });
    await rowsOf(db, "create type mood as enum ('so, so'); create domain amount as bigint");
    const query = `select ${item} as one, array[[${item}, null]] as many, '{a}' as text`;
    for (const _ of [1, 2])
      expect(await rowsOf(db, query)).toEqual([{ one: value, many: [[value, null]], text: '{a}' }]);
  });

  test('any DateStyle and IntervalStyle works, and input keeps its order of day and month', async () => {
    const url = await postgresDatabase();
    const name = new URL(url).pathname.slice(1);
    await queryPostgres(
      url,
      `alter database ${name} set datestyle = 'SQL, DMY'; alter database ${name} set intervalstyle = iso_8601`,
    );
    const db = await open({ url, maximumPoolSize: 1 });
    const query = "select '01/03/2027'::date as day, '2027-03-01 10:00Z'::timestamptz as at, interval '2 days' as span";
    const expected = [{ day: '2027-03-01', at: new Date('2027-03-01T10:00Z'), span: { days: 2 } }];
    expect(await rowsOf(db, query)).toMatchObject(expected);
    await rowsOf(db, 'set datestyle = german');
    expect(await rowsOf(db, query)).toMatchObject(expected);
  });

  test.each([
    ['UTC', '2027-03-01T23:30:00Z', '2027-03-01 23:30:00'],
    ['Asia/Tokyo', '2027-03-01T23:30:00Z', '2027-03-02 08:30:00'],
    ['America/Chicago', '2027-11-07T06:30:00Z', '2027-11-07 01:30:00'],
    ['Europe/Berlin', '1800-01-01T00:00:00Z', '1800-01-01 00:53:28'],
    ['UTC', '-000043-03-15T12:00:00Z', '0044-03-15 12:00:00 BC'],
  ])('in the zone %s, %s is stored as %s and comes back', async (timeZone, iso, stored) => {
    const db = await open({ url: await postgresUrl(), timeZone });
    const at = new Date(iso);
    const { rows } =
      await sql`select ${at}::timestamp::text as stored, ${at}::timestamp as plain, ${at}::timestamptz as zoned,
      ${[at]}::timestamp[] as many, current_setting('TimeZone') as zone`.execute(db);
    expect(rows).toEqual([{ stored, plain: at, zoned: at, many: [at], zone: timeZone }]);
  });

  test.each([
    ['America/Chicago', '', 'timestamp', 1],
    ['America/Chicago', '', 'date', 1],
    ['America/Chicago', '', 'timestamptz', 0],
    ['America/Chicago', 'UTC', 'timestamp', 0],
    ['UTC', '', 'timestamp', 0],
  ])('a process in %s with time-zone "%s" and a %s column warns %i times', async (TZ, timeZone, type, count) => {
    const url = `${await postgresUrl()}`.replace('options=', 'options=-c+timezone%3DUTC+');
    await queryPostgres(url, `create table t (v ${type})`);
    const main = `const { Database, sql } = require('@vernal/starter-sql');
      const logger = { debug() {}, info() {}, warn: (line) => console.log('> ' + line) };
      Database.open({ ...${JSON.stringify({ url, timeZone })}, logger }).then(async (db) => {
        for (const _ of [1, 2]) await sql\`insert into t values (\${new Date()}) returning v\`.execute(db);
        await db.destroy();
      });`;
    const outcome = await run(application({ 'dist/main.js': main }, { uses: ['boot', 'starter-sql'] }), {
      env: { TZ },
    });
    expect(outcome).toMatchObject({
      status: 0,
      said: Array(count).fill(expect.stringContaining('time-zone is not set')),
    });
  });
});
