import { scratchFolder } from '#testing/scratch';
import { columnOf, open, recorder, rowsOf } from '../../database/notes.fixture';
import { sql } from '../../index';

const at = (time) => new Date(`2027-03-01T${time}Z`);
const TABLE = 'create table visit (id integer primary key, at timestamp); create index visit_at on visit (at)';
const ISO = "insert into visit values (1, '2027-03-01T09:00:00.000Z'), (3, '2027-03-01T11:00:00.000Z')";
const SPACE = "insert into visit values (1, '2027-03-01 09:00:00'), (3, '2027-03-01 11:00:00')";
const ODD = "insert into visit values (2, '2027-03-01 10:00:00')";

let db, url, logger;
const inOrder = (from = db) => columnOf(from, 'select id from visit order by at');
const planOf = async (query) => (await sql`explain query plan ${query}`.execute(db)).rows.map((row) => row.detail);
beforeEach(async () => {
  db = await open({ url: (url = `sqlite:${scratchFolder()}/visits.db`), logger: (logger = recorder()) });
  await rowsOf(db, TABLE);
});
afterEach(() => expect(logger.warnings().join()).not.toContain('as text'));

describe.each([ISO, SPACE])('after %s', (rows) => {
  test.each([
    [sql`select id from visit order by at desc limit 1`, [3], /^SCAN.*visit_at$/],
    [sql`select id from visit where at = (select max(at) from visit)`, [3], /^SEARCH.*\(at=\?\)/],
    [sql`select id from visit where at = ${at('09:00')}`, [1], /^SEARCH.*\(at=\?\)/],
    [sql`select id from visit where at in (${at('09:00')}, '2027-03-01 11:00')`, [1, 3], /^SEARCH.*\(at=\?\)/],
    [sql`select id from visit where at >= ${at('09:00:00.001')} order by at`, [3], /^SEARCH.*\(at>\?\)$/],
    [sql`select id from visit where at <= '2027-03-01T10:00:00+01:00'`, [1], /^SEARCH.*\(at<\?\)$/],
    [sql`select id from visit where (at, id) > (${at('09:00')}, ${'1'}) order by at, id`, [3], /^SEARCH.*visit_at/],
    [sql`select a.id from visit a join visit b on a.at = b.at`, [1, 3], /SEARCH.*\(at=\?\)/],
  ])('query %# has all the good of the index', async (query, ids, plan) => {
    await rowsOf(db, rows);
    expect((await query.execute(db)).rows.map(({ id }) => id)).toEqual(ids);
    expect((await planOf(query)).join()).toMatch(plan);
  });
});

test.each([ODD, "insert into visit values (2, null); update visit set at = '2027-03-01 10:00:00' where id = 2"])(
  'another spelling is noticed: %s',
  async (write) => {
    await rowsOf(db, ISO);
    await inOrder();
    await rowsOf(db, write);
    expect(await inOrder()).toEqual([1, 2, 3]);
  },
);

test('so is one that another process writes', async () => {
  await rowsOf(db, ISO);
  await inOrder();
  await rowsOf(await open({ url }), ODD);
  expect(await inOrder()).toEqual([1, 2, 3]);
});

test('a finding is rolled back with the data that it was made in', async () => {
  await rowsOf(db, `${ISO}; ${ODD}`);
  const transaction = await db.startTransaction().execute();
  await rowsOf(transaction, 'delete from visit where id = 2');
  expect(await inOrder(transaction)).toEqual([1, 3]);
  await transaction.rollback().execute();
  expect(await inOrder()).toEqual([1, 2, 3]);
});

test('a read-only transaction may be the first to look, and stays read-only', async () => {
  await rowsOf(db, ISO);
  const transaction = await db.startTransaction().setAccessMode('read only').execute();
  expect(await inOrder(transaction)).toEqual([1, 3]);
  await expect(rowsOf(transaction, ODD)).rejects.toThrow('readonly');
  await transaction.rollback().execute();
});

test('the watch changes no count and no file, and hinders no change of the table', async () => {
  await rowsOf(db, ISO);
  await inOrder();
  expect(await sql.raw(ODD).execute(db)).toMatchObject({ numAffectedRows: 1n, insertId: 2n });
  expect(await columnOf(db, 'select name from sqlite_schema')).toEqual(['visit', 'visit_at']);
  await rowsOf(await open({ url }), 'drop index visit_at; alter table visit rename at to seen');
  await rowsOf(db, 'insert into visit (id) values (4); delete from visit where id = 2');
  await rowsOf(db, 'select id from visit order by seen; alter table visit drop seen');
  expect(await rowsOf(db, 'select * from visit where id = 4')).toEqual([{ id: 4 }]);
});

test.each(['', `insert into visit values (9, '2027-03-01 09:00:00'), (8, '2027-03-01T08:00:00.000Z')`])(
  'what is no time keeps the affinity and the collation of its column %#',
  async (more) => {
    await rowsOf(
      db,
      `insert into visit values (1, 4000000000); ${more};
       create table other (name text collate nocase, at text); insert into other values ('A', '10')`,
    );
    expect(await columnOf(db, "select id from visit where at > strftime('%s', 'now') and id = 1")).toEqual([1]);
    expect(await columnOf(db, "select id from visit where at in ('4000000000')")).toEqual([1]);
    expect(await columnOf(db, 'select name from other o, visit v where o.at = 10 and v.id = 1')).toEqual(['A']);
    expect(await columnOf(db, "select id from other, visit v where (name, v.at) = ('a', 4000000000)")).toEqual([1]);
  },
);

test('a column of days is not taken for a column of times that has its name, or an alias', async () => {
  await rowsOf(
    db,
    `${ISO}; create table other (at date, day date); insert into other values ('2027-03-01', '2027-03-01')`,
  );
  expect(await columnOf(db, "select id from other o, visit where o.at = '2027-03-01'")).toEqual([1, 3]);
  expect(await columnOf(db, "select id, v.at as day from other, visit v where day = '2027-03-01'")).toEqual([1, 3]);
});

test('digits beyond the millisecond count', async () => {
  await rowsOf(
    db,
    `insert into visit values (3, '2027-03-01T10:00:00.123956Z'), (2, '2027-03-01 11:00:00.1234+01:00'),
       (1, '2027-03-01T10:00:00.123Z'), (4, '2027-03-01 10:00:00.124')`,
  );
  expect(await inOrder()).toEqual([1, 2, 3, 4]);
  expect(await columnOf(db, "select id from visit where at = '2027-03-01 10:00:00.123400'")).toEqual([2]);
  expect(await columnOf(db, 'select max(at) from visit where id < 4')).toEqual(['2027-03-01T10:00:00.123956Z']);
});

test('a statement keeps nothing of an earlier caller or of a table that was rolled back', async () => {
  const select = (parameters) => db.executeQuery({ ...sql`select ? a`.compile(db), parameters });
  await select(['secret']);
  expect((await select([])).rows).toEqual([{ a: null }]);
  await rowsOf(db, 'insert into visit (id) values (1)');
  const transaction = await db.startTransaction().execute();
  await rowsOf(transaction, 'create temp table visit (x, y)');
  await rowsOf(transaction, 'select * from visit');
  await transaction.rollback().execute();
  expect(await rowsOf(db, 'select * from visit')).toEqual([{ id: 1, at: null }]);
});
