import { describeEveryDatabase } from '#testing/databases';
import { scratchFolder } from '#testing/scratch';
import { sourceOf } from '../database/database';
import { columnOf, open, rowsOf } from '../database/notes.fixture';
import { migrated, PRICES } from './migrations.fixture';
import { repair } from './repair';

// The checksums are those that java.util.zip.CRC32 gives for the lines of PRICES and VIEW.
const V1 = `'1', 'price', 'SQL', 'V1__price.sql', -779054186, true`;
const V2 = `'2', 'in cents', 'SQL', 'V2__in_cents.sql', -1020753290, true`;
const VIEW = { 'R__double_it.sql': 'update price set amount = amount * 2' };
const R = `null, 'double it', 'SQL', 'R__double_it.sql', 310439508, true`;
const V3 = { 'V3__more.sql': 'insert into price values (7)' };

describeEveryDatabase((newUrl, vendor) => {
  let url, db;
  beforeEach(async () => {
    db = await open({ url: (url = await newUrl()) });
    await rowsOf(db, 'create table price (amount integer); insert into price values (500)');
  });
  const amounts = () => columnOf(db, 'select amount from price order by amount');
  async function flywayHas(...rows) {
    await rowsOf(
      db,
      `create table if not exists flyway_schema_history (installed_rank integer primary key, version text,
       description text, type text, script text, checksum integer, success boolean)`,
    );
    for (const row of rows)
      await rowsOf(db, `insert into flyway_schema_history select count(*) + 1, ${row} from flyway_schema_history`);
    return () => rowsOf(db, 'select * from flyway_schema_history order by 1');
  }
  const repaired = (files) => repair(sourceOf(db), { folders: [scratchFolder(files)] });

  test('an edit of a repeatable script that Flyway has applied since the take-over is not applied again', async () => {
    await flywayHas(V1, V2, R.replace('310439508', '1'));
    await migrated(url, { ...PRICES, 'R__double_it.sql': 'update price set amount = amount + 1' });
    await flywayHas(R);
    for (const _ of [1, 2]) await migrated(url, { ...PRICES, ...VIEW });
    expect(await amounts()).toEqual([501]);
  });

  test('a description that Flyway has shortened is recognised', async () => {
    await flywayHas(V1, V2, R.replace('double it', `${'x'.repeat(197)}...`));
    await migrated(url, { ...PRICES, [`R__${'x'.repeat(210)}.sql`]: VIEW['R__double_it.sql'] });
    expect(await amounts()).toEqual([500]);
  });

  test('a script takes the place of a migration in Java only under its name', async () => {
    await flywayHas(V1, V2, `'3', 'More', 'JDBC', 'db.V3__More', null, true`);
    await expect(migrated(url, { ...PRICES, 'V3__other.sql': 'select 1' })).rejects.toThrow('it would never run');
    await migrated(url, { ...PRICES, ...V3 });
    expect(await amounts()).toEqual([500]);
  });

  test('the table of a callback is no reason to pass over a first migration that has failed', async () => {
    await rowsOf(db, 'drop table price');
    const callback = { 'beforeMigrate.sql': 'create table if not exists log (n integer)' };
    const start = (files) => migrated(url, { ...callback, ...files }, { baselineOnMigrate: true });
    await expect(start({ 'V1__price.sql': 'create tabel' })).rejects.toThrow('MIGRATION_FAILED');
    await start({ ...PRICES, ...V3 });
    expect(await amounts()).toEqual([7]);
  });

  test("Flyway's history is taken over and left as it is, and is not needed afterwards", async () => {
    const theirs = await flywayHas(V1, V2, R);
    const before = await theirs();
    await migrated(url, { ...PRICES, ...VIEW, ...V3 });
    expect([await amounts(), await theirs()]).toEqual([[7, 500], before]);
    await rowsOf(db, 'drop table flyway_schema_history');
    await migrated(url, { ...PRICES, ...VIEW, ...V3 });
    expect(await amounts()).toEqual([7, 500]);
  });

  test('what Flyway applies after the takeover is not applied again', async () => {
    await flywayHas(V1);
    await migrated(url, PRICES, { target: '1' });
    await flywayHas(V2);
    await migrated(url, PRICES);
    expect(await amounts()).toEqual([500]);
  });

  test("a file that differs from Flyway's stops the start and changes nothing, until the history is repaired", async () => {
    await flywayHas(V1, V2);
    const files = { ...PRICES, 'V2__in_cents.sql': 'update price set amount = amount * 1000', ...V3 };
    await expect(migrated(url, files)).rejects.toThrow('V2__in_cents.sql has changed since Flyway applied it');
    // MySQL cannot take the making of a table back.
    if (vendor === 'mysql') expect(await rowsOf(db, 'select * from vernal_schema_history')).toEqual([]);
    else await expect(rowsOf(db, 'select * from vernal_format')).rejects.toThrow('vernal_format');
    expect(await repaired(files)).toEqual([expect.stringContaining('V2__in_cents.sql counts as applied')]);
    await migrated(url, files);
    expect([await amounts(), await repaired(files)]).toEqual([[7, 500], []]);
  });

  test('a migration that failed under Flyway stops the start, and runs again after a repair', async () => {
    await flywayHas(V1, V2.replace('true', 'false'));
    await expect(migrated(url, PRICES)).rejects.toThrow(/MIGRATION_UNFINISHED.*V2__in_cents/);
    await repaired(PRICES);
    await migrated(url, PRICES);
    expect(await amounts()).toEqual([50_000]);
  });

  test.each([
    ['a baseline', [`'2.0', '<< Flyway Baseline >>', 'BASELINE', '<< Flyway Baseline >>', null, true`], [7, 500]],
    ['a migration in Java', [V1, `'1.5', 'fill', 'JDBC', 'db.V1_5__fill', null, true`, V2], [7, 500]],
    ['a schema that it made', [`null, '<< Schema >>', 'SCHEMA', '"a"', null, true`, V1, V2], [7, 500]],
    [
      'a deleted row',
      [V1, `'1.5', 'x', 'SQL', 'V1.5__x.sql', 1, true`, `'1.5', 'x', 'DELETE', 'V1.5__x.sql', 1, true`, V2],
      [7, 500],
    ],
    ['an undone version', [V1, V2, V2.replace("'SQL'", "'UNDO_SQL'")], [7, 50_000]],
  ])("%s in Flyway's history is understood", async (_what, rows, expected) => {
    await flywayHas(...rows);
    await migrated(url, { ...PRICES, ...V3 });
    expect(await amounts()).toEqual(expected);
  });

  test("Flyway's table may have another name, and a file that it has applied may not be missing", async () => {
    await flywayHas(V1, V2);
    const table = 'schema $1';
    await db.schema.alterTable('flyway_schema_history').renameTo(table).execute();
    await expect(migrated(url, { 'V1__price.sql': PRICES['V1__price.sql'], ...V3 }, { table })).rejects.toThrow(
      'MIGRATION_MISSING',
    );
    await migrated(url, PRICES, { table });
    expect(await amounts()).toEqual([500]);
  });

  test.each([
    ['no history', () => {}],
    ['an empty one', () => flywayHas()],
  ])('tables with %s stop every start', async (_what, prepare) => {
    await prepare();
    for (const _ of [1, 2])
      await expect(migrated(url, PRICES)).rejects.toThrow(/MIGRATION_HISTORY_MISSING[^]*price[^]*baseline-on-migrate/);
    expect(await amounts()).toEqual([500]);
  });

  test.each([
    [undefined, [7, 50_000]],
    ['2', [7, 500]],
    ['9', [500]],
  ])('the baseline %s adopts them, for good', async (baselineVersion, expected) => {
    await migrated(url, { ...PRICES, ...V3 }, { baselineOnMigrate: true, baselineVersion });
    await migrated(url, { ...PRICES, ...V3 });
    expect(await amounts()).toEqual(expected);
  });

  test('an empty database gets every migration, whatever the baseline', async () => {
    await rowsOf(db, 'drop table price');
    await migrated(url, { ...PRICES, ...V3 }, { baselineOnMigrate: true, baselineVersion: '2' });
    expect(await amounts()).toEqual([7]);
  });
});
