import { describePostgres, postgresDatabase, queryPostgres } from '#testing/postgres';
import { columnOf, open, recorder, rowsOf } from '../database/notes.fixture';
import { migrated } from './migrations.fixture';

const CRATE = { 'V1__crate.sql': 'create table crate (n integer); insert into crate values (1)' };

describePostgres("the history's schema", () => {
  let url;
  beforeEach(async () => (url = await postgresDatabase()));
  const schemasOf = async (table) =>
    (await queryPostgres(url, 'select schemaname from pg_tables where tablename = $1 order by 1', [table])).map(
      (row) => row.schemaname,
    );

  test.each([
    ['makes a schema named as the user', 'create schema vernal', ''],
    ['makes the first schema of the path', 'create schema app', '?currentSchema=app,public'],
    [
      'alters the path of the database',
      'create schema app; alter database ${flyway:database} set search_path = app',
      '',
    ],
  ])('stays when a migration %s', async (_what, script, query) => {
    const files = { ...CRATE, 'V2__move.sql': script, 'V3__more.sql': 'insert into public.crate values (3)' };
    await migrated(url + query, files);
    const db = await migrated(url + query, { ...files, 'V4__more.sql': 'insert into public.crate values (4)' });
    expect(await columnOf(db, 'select n from public.crate')).toEqual([1, 3, 4]);
    expect(await schemasOf('vernal_schema_history')).toEqual(['public']);
  });

  test('is the default schema, which is made, and in which scripts work', async () => {
    const options = { schemas: ['other', "Dep'ot"], defaultSchema: "Dep'ot" };
    await expect(migrated(url, CRATE, { ...options, createSchemas: false })).rejects.toThrow(
      "there is no schema Dep'ot",
    );
    const files = {
      ...CRATE,
      'V2__index.sql': 'create index concurrently on crate (n)',
      'V3__other.sql': 'create table other.box ()',
    };
    await migrated(url, files, options);
    const db = await migrated(url, files, options);
    expect([await schemasOf('crate'), await schemasOf('vernal_schema_history')]).toEqual([["Dep'ot"], ["Dep'ot"]]);
    expect(await columnOf(db, 'select current_schema()')).toEqual(['public']);
  });

  test('is one for each tenant', async () => {
    await migrated(url, CRATE);
    await queryPostgres(url, 'create schema a; create schema b');
    await migrated(`jdbc:${url}?currentSchema=a,public`, CRATE);
    await migrated(`${url}?options=-c search_path=b`, CRATE);
    await migrated(url, CRATE, { defaultSchema: 'c' });
    expect(await schemasOf('crate')).toEqual(['a', 'b', 'c', 'public']);
  });

  test('is not begun in an empty schema from which scripts would reach live tables', async () => {
    await queryPostgres(url, 'create table crate (n integer); create schema vernal');
    await expect(migrated(url, CRATE)).rejects.toThrow(/MIGRATION_HISTORY_MISSING[^]*public.crate/);
  });

  test("is begun beside an extension's own views", async () => {
    await queryPostgres(url, 'create extension pg_buffercache');
    expect(await columnOf(migrated(url, CRATE), 'select n from crate')).toEqual([1]);
  });

  test.each([
    ['', { defaultSchema: 'depot' }],
    ['?currentSchema=depot', {}],
  ])('stays with the data that format 1 has stored in spite of %j %j', async (query, options) => {
    await rowsOf(await migrated(url, CRATE), 'drop table vernal_schema_note; create schema depot');
    const logger = recorder();
    const files = { ...CRATE, 'V2__more.sql': 'insert into crate values (2) -- in this schema' };
    for (const _ of [1, 2])
      expect(await columnOf(migrated(url + query, files, { ...options, logger }), 'select n from crate')).toEqual([
        1, 2,
      ]);
    expect(logger.warnings()[0]).toContain('The schema depot is configured and is not used');
  });

  test('that does not exist is named', async () => {
    await expect(migrated(`${url}?currentSchema=absent`, CRATE)).rejects.toThrow(
      'search path absent, of whose schemas none exists',
    );
  });

  test('migrations may have a user of their own', async () => {
    const { password, username, pathname } = new URL(url);
    const reader = pathname.slice(1);
    await queryPostgres(url, `create role ${reader} login password 'p'`);
    const own = Object.assign(new URL(url), { username: reader, password: 'p' }).href;
    const db = await migrated(own, CRATE, { user: username, password });
    expect([await columnOf(db, 'select current_user'), await schemasOf('crate')]).toEqual([[reader], ['public']]);
    await db.destroy();
    await rowsOf(await open({ url }), `drop role ${reader}`);
  });
});
