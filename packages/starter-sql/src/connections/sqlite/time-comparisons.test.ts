import { scratchFolder } from '#testing/scratch';
import { columnOf, open, recorder, rowsOf } from '../../database/notes.fixture';
import { sql } from '../../index';

const at = (time) => new Date(`2027-03-01T${time}Z`);
let db, logger;
beforeEach(async () => {
  db = await open({ logger: (logger = recorder()) });
  await rowsOf(
    db,
    `create table visit (id integer primary key, at timestamp, made text default current_timestamp); create index visit_at on visit (at);
     insert into visit (id, at) values (1, '2027-03-01T09:00:00.000Z'), (2, '2027-03-01 10:00:00'), (3, '2027-03-01T11:00:00.000Z'),
       (4, '2027-03-02T01:00:00+13:00'), (5, '2027-03-01 13:00:00'), (6, null);
     update visit set made = at; create view seen as select id, at as moment from visit`,
  );
});
afterEach(() => expect(logger.warnings()).toEqual([]));

const ids = (rest) => sql`select id from visit ${rest}`;

test.each([
  [ids(sql`where at < ${at('10:30')}`), [1, 2]],
  [ids(sql`where ${at('10:30')} < visit.at`), [3, 4, 5]],
  [ids(sql`where at = ${at('10:00')} or at == ${at('12:00')}`), [2, 4]],
  [ids(sql`where not at >= ${at('10:00')}`), [1]],
  [ids(sql`where at <> ${at('10:00')} and id < ${4}`), [1, 3]],
  [ids(sql`where at is not distinct from ${at('13:00')}`), [5]],
  [ids(sql`where at is null`), [6]],
  [ids(sql`where 0 = at > ${at('10:30')}`), [1, 2]],
  [ids(sql`where at between ${at('10:00')} and ${at('12:00')} and id > 0`), [2, 3, 4]],
  [ids(sql`where at not between ${at('10:00')} and ${at('12:00')}`), [1, 5]],
  [ids(sql`where at in (${at('10:00')}, '2027-03-01 11:00:00')`), [2, 3]],
  [ids(sql`where at in (select ${at('13:00')})`), [5]],
  [ids(sql`where at > '2027-03-01T10:30:00Z'`), [3, 4, 5]],
  [ids(sql`where at < datetime('2027-03-01 09:30', '+1 hour')`), [1, 2]],
  [ids(sql`where made < ${at('10:30')}`), [1, 2]],
  [ids(sql`where (at, id) > (${at('10:00')}, ${1})`), [2, 3, 4, 5]],
  [ids(sql`where coalesce(at, ${at('00:00')}) < ${at('09:30')}`), [1, 6]],
  [ids(sql`where case when at < ${at('09:30')} then 1 else 0 end`), [1]],
  [ids(sql`where at = (select max(at) from visit)`), [5]],
  [sql`select a.id from visit a join visit b on a.at > b.at where b.id = 3`, [4, 5]],
  [sql`select id from seen where moment > ${at('11:30')}`, [4, 5]],
  [sql`delete from visit where at < ${at('09:30')} returning id`, [1]],
  [sql`update visit set made = ${at('00:00')}, at = ${at('00:00')} where at > ${at('12:30')} returning id`, [5]],
])('comparison %# goes by the time, however that is spelt', async (query, expected) => {
  expect((await query.execute(db)).rows.map(({ id }) => id).sort()).toEqual(expected);
});

test.each([
  'select id from visit where at is not null order by at',
  'select id from visit v where id < 6 order by v.made asc nulls last, id desc limit 9',
  'select id, at moment from visit where id < 6 order by moment',
  'select id, at from visit where id < 6 order by 2',
  "select *, at as c from (select id, id as n, datetime(-id, 'auto') as at from visit where id < 6) order by 2",
  'select a.id, a.at as at from visit a join visit b using (id) where id < 6 order by at',
  'select id, id as at from visit where id < 6 order by at',
  'select id, max(at) as at from visit where id < 6 group by id order by at',
  'select id from (select id, at as t from visit where id < 6) order by t',
  'select row_number() over (order by at) from visit where id < 6 order by id',
])('%s sorts by the time', async (text) => {
  expect(await columnOf(db, text)).toEqual([1, 2, 3, 4, 5]);
});

test('min and max give the stored value under the written name, and other results are as they were', async () => {
  expect(await rowsOf(db, 'select min(at), max(at) filter (where id < 3) as early from visit')).toEqual([
    { 'min(at)': '2027-03-01T09:00:00.000Z', early: '2027-03-01 10:00:00' },
  ]);
  expect(await rowsOf(db, "select at, at > '2027' late, cast(at as text) as text from visit where id = 2")).toEqual([
    { at: at('10:00'), late: 1, text: '2027-03-01 10:00:00' },
  ]);
});

test('a Date of a moment ago is before current_timestamp', async () => {
  await sql`insert into visit (id, at) values (7, ${new Date(Date.now() - 2000)})`.execute(db);
  expect(await columnOf(db, 'select id from visit where id = 7 and at < current_timestamp')).toEqual([7]);
});

test('numbers and other text in a time column compare as before', async () => {
  await rowsOf(db, "delete from visit; insert into visit (id, at) values (1, 5), (2, 1700000000000), (3, 'never')");
  expect(await columnOf(db, 'select id from visit where at > 4 order by at desc')).toEqual([3, 2, 1]);
  expect(await rowsOf(db, "select min(at) as a, max(at) as b from visit where at <> 'now'")).toEqual([
    { a: 5, b: 'never' },
  ]);
});

test('a comparison uses the index of the column, even if that is spelt in several ways', async () => {
  const plan = async (query) =>
    (await sql`explain query plan ${query}`.execute(db)).rows.map(({ detail }) => detail).join();
  expect(await plan(ids(sql`where at < ${at('10:00')}`))).toMatch(/^SEARCH.*INDEX visit_at/);
});

test('a column that another process adds is seen', async () => {
  const url = `sqlite:${scratchFolder()}/shared.db`;
  const [mine, theirs] = [await open({ url }), await open({ url })];
  await rowsOf(mine, 'create table t (n integer); insert into t values (1)');
  await rowsOf(mine, 'select * from t');
  await rowsOf(theirs, "alter table t add at timestamp; update t set at = '2027-03-01 10:00:00'");
  expect(await rowsOf(mine, 'select * from t')).toEqual([{ n: 1, at: at('10:00') }]);
});
