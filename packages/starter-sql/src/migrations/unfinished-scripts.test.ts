import { describePostgres, postgresDatabase, queryPostgres } from '#testing/postgres';
import { scratchFolder } from '#testing/scratch';
import { sourceOf } from '../database/database';
import { columnOf, open, recorder, rowsOf, until } from '../database/notes.fixture';
import { migrated } from './migrations.fixture';
import { repair } from './repair';

const V1 = { 'V1__crate.sql': 'create table crate (n integer); insert into crate values (1), (1)' };
const indexed = (unique = '') => ({
  ...V1,
  'V2__index.sql': `set lock_timeout = '1min';\ncreate ${unique} index concurrently if not exists crate_n on crate (n)`,
});
const VALIDITY = "select indisvalid from pg_index where indrelid = 'crate'::regclass";

describePostgres('a script without a transaction', () => {
  let url, db;
  beforeEach(async () => (db = await migrated((url = await postgresDatabase()), V1)));

  /** Keeps the index from being built until it is told to let go. */
  async function writer() {
    const transaction = await db.startTransaction().execute();
    await rowsOf(transaction, 'insert into crate values (2)');
    return () => transaction.commit().execute();
  }
  const builders =
    "from pg_stat_activity where datname = current_database() and query like 'create %index concurrently%'";
  const isBuilding = async () => (await queryPostgres(url, `select 1 ${builders}`)).length > 0;

  test('is run by one replica, while the others wait and say so', async () => {
    const letGo = await writer();
    const logger = recorder();
    const replicas = Promise.all([1, 2, 3].map(() => migrated(url, indexed(), { logger })));
    await until(() => logger.lines.filter((line) => line.includes('which is applying V2__index.sql')).length === 2);
    await letGo();
    await replicas;
    expect(logger.lines.filter((line) => line.includes('Applied'))).toHaveLength(1);
    expect(await columnOf(db, VALIDITY)).toEqual([true]);
  });

  test('needs no second connection of the pool', async () => {
    await open({ url, maximumPoolSize: 1, migrations: { folders: [scratchFolder(indexed())] } });
    expect(await columnOf(db, VALIDITY)).toEqual([true]);
  });

  test('that fails is not passed over with its invalid index, until the history is repaired', async () => {
    const files = indexed('unique');
    await expect(migrated(url, files)).rejects.toThrow(/MIGRATION_FAILED[^]*V2__index.sql:2[^]*invalid index/);
    await expect(migrated(url, files)).rejects.toThrow('MIGRATION_UNFINISHED');
    await rowsOf(db, 'drop index crate_n; delete from crate');
    expect(await repair(sourceOf(db), { folders: [scratchFolder(files)] })).toEqual([
      expect.stringContaining('will run again'),
    ]);
    expect(await columnOf(migrated(url, files), VALIDITY)).toEqual([true]);
  });

  test('whose connection is lost is found unfinished', async () => {
    const letGo = await writer();
    const first = migrated(url, indexed()).catch((error) => error);
    await until(isBuilding);
    await queryPostgres(url, `select pg_terminate_backend(pid) ${builders}`);
    expect((await first).code).toBe('MIGRATION_FAILED');
    await letGo();
    await expect(migrated(url, indexed())).rejects.toThrow('MIGRATION_UNFINISHED');
  });

  test("a dump's COPY is run with its rows", async () => {
    const dump =
      "create table word (w text);\nCOPY word (w) FROM stdin;\nit's; here\n\\N\n\\.\ninsert into word values ('after');";
    expect(await columnOf(migrated(url, { ...V1, 'V2__dump.sql': dump }), 'select w from word')).toEqual([
      "it's; here",
      null,
      'after',
    ]);
  });
});
