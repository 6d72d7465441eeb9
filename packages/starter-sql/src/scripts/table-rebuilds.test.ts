import { scratchFolder } from '#testing/scratch';
import { columnOf, rowsOf } from '../database/notes.fixture';
import { migrated } from '../migrations/migrations.fixture';

const V1 = {
  'V1__a.sql': `create table shelf (id integer primary key); insert into shelf values (1);
    create table jar (shelf integer references shelf on delete cascade); insert into jar values (1);`,
};
const MAKE = 'create table fresh (id integer primary key, more text); insert into fresh (id) select id from shelf';
const COPY = `${MAKE}; drop table shelf; alter table fresh rename to shelf;`;
const after = (script, options = {}) => migrated(undefined, { ...V1, 'V2__b.sql': script }, options);

test.each([
  ['no pragma', COPY],
  ['the pragma', `PRAGMA foreign_keys=OFF; ${COPY} PRAGMA foreign_keys=ON;`],
  ['another spelling of it', `pragma main."foreign_keys" ('no'); ${COPY}`],
  ['the pragma set to on', `pragma foreign_keys = 1; ${COPY}`],
  ['deferred keys', `pragma defer_foreign_keys = on; ${COPY}`],
  ['its own transaction', `pragma foreign_keys = 0; begin; ${COPY} commit; pragma foreign_keys = 1`],
  ['quoted names', `${MAKE}; DROP /* it */ TABLE IF EXISTS main.[Shelf]; alter table fresh rename to shelf`],
  ['a vacuum', `pragma foreign_keys = on; ${COPY} vacuum`],
  [
    'the old table put aside',
    `alter table shelf rename to old; create table shelf (id integer primary key); insert into shelf select id from old; drop table old`,
  ],
  [
    'a temporary copy',
    `create temp table old as select * from shelf; drop table 'shelf'; create table shelf (id integer primary key); insert into shelf select * from old`,
  ],
])('a rebuild with %s keeps the children, and their keys', async (_how, script) => {
  const db = await after(script, { mixed: true });
  expect(await columnOf(db, 'select shelf from jar')).toEqual([1]);
  await rowsOf(db, 'delete from shelf');
  expect(await columnOf(db, 'select shelf from jar')).toEqual([]);
});

test('a table that refers to itself keeps its rows', async () => {
  const columns = '(id integer primary key, up integer references node on delete cascade)';
  const script = `create table node ${columns}; insert into node values (1, null), (2, 1);
    create table fresh ${columns}; insert into fresh select * from node; drop table node; alter table fresh rename to node`;
  expect(await columnOf(after(script), 'select id from node')).toEqual([1, 2]);
});

test('a rebuild that would leave rows without their parent is rolled back', async () => {
  await expect(after(COPY.replace('from shelf', 'from shelf where 0'))).rejects.toThrow(
    'rows of jar without their row in shelf',
  );
});

test('rows that lacked their parent before do not stop a rebuild', async () => {
  const url = `sqlite:${scratchFolder()}/live.db`;
  await rowsOf(await migrated(url, V1), 'pragma foreign_keys = off; insert into jar values (9)');
  expect(await columnOf(migrated(url, { ...V1, 'V2__b.sql': COPY }), 'select shelf from jar')).toEqual([1, 9]);
});

test('a delete cascades in a script that drops only tables without children', async () => {
  expect(await columnOf(after('create table t (n); delete from shelf; drop table t'), 'select * from jar')).toEqual([]);
});

test('it also cascades beside the drop of a parent whose children have gone before it', async () => {
  const script = `create table p (id integer primary key); create table c (p references p);
    pragma journal_mode = wal; delete from shelf; drop table c; drop table p`;
  expect(await columnOf(after(script), 'select * from jar')).toEqual([]);
});
