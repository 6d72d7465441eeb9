import { describeMariaDb, mariaDbUrl, queryMariaDb } from '#testing/mariadb';
import { columnOf, open, recorder, rowsOf } from '../../database/notes.fixture';
import { sql } from '../../index';

const NOON = new Date('2027-07-01T12:00:00Z');

// The server of the tests has no tables of time zones, as a new one has none.
describeMariaDb('time zones on MariaDB', () => {
  let url, logger;
  beforeEach(async () => {
    url = `${await mariaDbUrl()}&sessionVariables=time_zone='-05:00'`;
    logger = recorder();
    await queryMariaDb(url, 'create table t (plain datetime, stamp timestamp null)');
  });
  /** Writes noon, and gives the stored clock and how many hours the stored instant is off. */
  async function stored(options) {
    const db = await open({ url, logger, ...options });
    await sql`insert into t values (${NOON}, ${NOON})`.execute(db);
    expect(await rowsOf(db, 'select * from t')).toEqual([{ plain: NOON, stamp: NOON }]);
    const [{ plain, at }] = await queryMariaDb(url, 'select plain, unix_timestamp(stamp) as at from t');
    return [plain.slice(11, 16), (at * 1000 - NOON.getTime()) / 3_600_000];
  }

  test.each([
    ['UTC', '12:00'],
    ['Asia/Kolkata', '17:30'],
  ])('the property %s is the zone of the rows and of the sessions', async (timeZone, clock) => {
    expect([await stored({ timeZone }), logger.warnings()]).toEqual([[clock, 0], []]);
    const [now] = await columnOf(open({ url, timeZone }), 'select current_timestamp');
    expect(Math.abs(now - Date.now())).toBeLessThan(600_000);
  });

  test("the URL's zone leaves the session alone, as Java does, and the log says what follows", async () => {
    expect(await stored({ url: `${url}&serverTimezone=Asia/Shanghai` })).toEqual(['20:00', 13]);
    expect(logger.warnings()).toEqual([expect.stringContaining("Asia/Shanghai and the server's is -05:00")]);
  });

  test.each([
    ['connectionTimeZone=GMT%2B8&forceConnectionTimeZoneToSession=true', '20:00'],
    ['connectionTimeZone=SERVER', '07:00'],
  ])('with %s the two agree', async (options, clock) => {
    expect([await stored({ url: `${url}&${options}` }), logger.warnings()]).toEqual([[clock, 0], []]);
  });

  test("without a zone it is the process's, and the log warns once", async () => {
    expect((await stored({}))[0]).toBe(NOON.toTimeString().slice(0, 5));
    expect(logger.warnings()).toEqual([expect.stringContaining('spring.datasource.time-zone is not set')]);
  });

  test('two zones that differ stop the start', async () => {
    await expect(open({ url: `${url}&serverTimezone=Asia/Tokyo`, timeZone: 'UTC' })).rejects.toThrow(
      "the URL's zone is",
    );
  });

  test('a zone that the server does not know serves only where no timestamp could be off', async () => {
    await expect(open({ url, timeZone: 'Europe/Berlin' })).rejects.toThrow(/t\.stamp[^]*mariadb-tzinfo-to-sql/);
    const shanghai = await open({ url, timeZone: 'Asia/Shanghai' });
    await expect(sql`select ${new Date('1988-07-01')}`.execute(shanghai)).rejects.toThrow('off by a clock change');
    await rowsOf(shanghai, "alter table t drop stamp; insert into t values ('2027-01-01 13:00'), ('2027-07-01 14:00')");
    const read = await columnOf(open({ url, timeZone: 'Europe/Berlin' }), 'select plain from t');
    expect(read).toEqual([new Date('2027-01-01T12:00Z'), NOON]);
  });
});
