import { describePostgres, postgresDatabase, queryPostgres } from '#testing/postgres';
import { columnOf, recorder, rowsOf } from '../database/notes.fixture';
import { migrated } from './migrations.fixture';

describePostgres('a history in another schema', () => {
  let url;
  beforeEach(async () => (url = await postgresDatabase()));
  const amounts = async () => (await queryPostgres(url, 'select amount from old.price')).map(({ amount }) => amount);
  const byFlyway = (schema) => `
    create schema if not exists ${schema}; create table ${schema}.flyway_schema_history as select 1 as installed_rank,
      '1' as version, 'cents' as description, 'SQL' as type, 'V1__cents.sql' as script, null::int as checksum, true as success`;
  const PRICE = 'create schema old; create schema fresh; create table old.price as select 500 as amount';

  test.each([
    ['old', '?currentSchema=fresh,old', 'update price set amount = amount * 100'],
    ['old', '?currentSchema=fresh', 'update only "old".price set amount = amount * 100'],
    ['old', '', 'do $$ begin update old.price set amount = amount * 100; end $$'],
    ['meta', '', 'update old.price set amount = amount * 100'],
  ])("stops the start where it is Flyway's, in %s, with the URL's %j", async (schema, query, script) => {
    await queryPostgres(url, `${PRICE}; ${byFlyway(schema)}`);
    const files = { 'V1__cents.sql': script };
    await expect(migrated(url + query, files)).rejects.toThrow(`spring.flyway.default-schema=${schema}`);
    await migrated(url + query, files, { defaultSchema: schema });
    expect(await amounts()).toEqual([500]);
  });

  test.each([
    ['', {}],
    ['', { defaultSchema: 'fresh' }],
    ['?currentSchema=fresh,old', {}],
  ])("stops a script that would reach its tables again, where it is Vernal's: %j %j", async (query, options) => {
    const files = {
      'V1__price.sql': 'create table if not exists old.price (amount integer)',
      'V2__row.sql': 'insert into old.price values (5)',
    };
    await migrated(url, files, { schemas: ['old', 'fresh'] });
    await expect(migrated(url + query, files, options)).rejects.toThrow(/lacks V2__row.sql, and that in old has it/);
    expect(await amounts()).toEqual([5]);
  });

  test('lets tenants share a table, and warns where the new tables hide the old', async () => {
    await queryPostgres(url, `${PRICE}; create schema other`);
    const files = {
      'V1__own.sql': 'create table own (n int); insert into own values (1); insert into old.price values (1)',
    };
    const logger = recorder();
    await migrated(`${url}?currentSchema=fresh`, files, { logger });
    await migrated(`${url}?currentSchema=other,fresh`, files, { logger });
    expect(await amounts()).toEqual([500, 1, 1]);
    expect(logger.warnings()).toEqual([expect.stringMatching(/other is built anew.*applied to fresh/)]);
  });

  test('is kept to where a migration of format 1 has put another schema in front of it', async () => {
    const files = {
      'V1__path.sql': 'create schema app; alter database ${flyway:database} set search_path = app, public',
      'V2__row.sql': 'create table if not exists public.t (n int); insert into public.t values (1)',
    };
    await rowsOf(await migrated(url, files), 'drop table public.vernal_schema_note');
    expect(await columnOf(migrated(url, files, { baselineOnMigrate: true }), 'select n from t')).toEqual([1]);
  });
});
