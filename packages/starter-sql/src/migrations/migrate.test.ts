import { describeEveryDatabase } from '#testing/databases';
import { scratchFolder } from '#testing/scratch';
import { open, rowsOf } from '../database/notes.fixture';

const V1 = { 'V1__log.sql': 'create table log (\n  n integer\n);\ninsert into log values (1);\n' };
const insert = (n) => `insert into log values (${n})`;

describeEveryDatabase((newUrl, vendor) => {
  let url: string;
  beforeEach(async () => (url = await newUrl()));
  const migrate = (files, options = {}) => open({ url, migrations: { folders: [scratchFolder(files)], ...options } });
  const logOf = async (db) => (await rowsOf(await db, 'select n from log')).map(({ n }) => n);

  test('migrations are applied once, in the order of their numbers', async () => {
    const files = {
      ...V1,
      'V10__c.sql': insert(10),
      'old/V2__a.sql': insert(2),
      'V2_1__b.sql': insert(21),
      'a.md': '',
    };
    await migrate(files);
    const db = await migrate({ ...files, 'V11__empty.sql': '-- nothing yet', '.#V12__draft.sql': 'wrong' });
    expect(await logOf(db)).toEqual([1, 2, 21, 10]);
    const history = await rowsOf(db, 'select version, description from vernal_schema_history order by installed_rank');
    expect(history.map(Object.values).join(' ')).toBe('1,log 2,a 2.1,b 10,c');
  });

  test("the vendor's folder adds and replaces migrations, and other vendors' are left out", async () => {
    const other = vendor === 'sqlite' ? 'postgresql' : 'sqlite';
    const files = { 'V2__a.sql': 'wrong', [`${vendor}/V2__a.sql`]: insert(2), [`${other}/V3__b.sql`]: 'wrong' };
    expect(await logOf(migrate({ ...V1, ...files }))).toEqual([1, 2]);
  });

  test('starts at the same moment apply each migration once', async () => {
    const files = { ...V1, 'V2__a.sql': insert(2), 'V3__b.sql': insert(3) };
    const [db] = await Promise.all([migrate(files), migrate(files), migrate(files)]);
    expect(await logOf(db)).toEqual([1, 2, 3]);
  });

  test('a failure names its line and leaves nothing of that migration, which can then be corrected', async () => {
    // On MySQL that holds for a script without DDL.
    const start = `${vendor === 'mysql' ? 'select 1' : 'create table more (n integer)'};\n${insert(2)};\n\n`;
    const error = await migrate({ ...V1, 'V2__more.sql': `${start}insert into absent values (1)` }).catch((e) => e);
    expect(error).toMatchObject({ code: 'MIGRATION_FAILED', place: { line: 4 } });
    expect(await logOf(migrate({ ...V1, 'V2__more.sql': start }))).toEqual([1, 2]);
  });

  test('line endings and a byte-order mark are no edit, and anything else is', async () => {
    await migrate(V1);
    await migrate({ 'V1__log.sql': `\uFEFF${V1['V1__log.sql'].trim().replaceAll('\n', '\r\n')}` });
    const edited = migrate({ 'V1__log.sql': V1['V1__log.sql'].replace('1', '2'), 'V2__a.sql': insert(2) });
    await expect(edited).rejects.toThrow(/MIGRATION_EDITED: V1__log.sql/);
    expect(await logOf(migrate(V1))).toEqual([1]);
  });

  test('a missing file is an error, unless it is newer than all the others', async () => {
    const V3 = { 'V3__b.sql': insert(3) };
    await migrate({ ...V1, 'V2__a.sql': insert(2), ...V3 });
    await expect(migrate({ ...V1, ...V3 })).rejects.toThrow(/MIGRATION_MISSING: V2__a.sql/);
    await migrate({ ...V1, ...V3 }, { ignoreMissing: true });
    await migrate(V1);
    await expect(migrate(V1, { ignoreFuture: false })).rejects.toThrow(/V2__a.sql[^]*V3__b.sql/);
  });

  test('a migration older than an applied one is an error, unless that is allowed', async () => {
    const files = { ...V1, 'V3__b.sql': insert(3) };
    await migrate(files);
    await expect(migrate({ ...files, 'V2__a.sql': insert(2) })).rejects.toThrow('MIGRATION_OUT_OF_ORDER');
    expect(await logOf(migrate({ ...files, 'V2__a.sql': insert(2) }, { outOfOrder: true }))).toEqual([1, 3, 2]);
  });

  test.each([
    [{ 'V01.0__again.sql': '' }, 'MIGRATION_DUPLICATE'],
    [{ 'V2_one_underscore.sql': '' }, 'MIGRATION_INVALID'],
    ...(vendor === 'mysql' ? [] : [[{ 'V2__commits.sql': `${insert(2)}; COMMIT; wrong` }, 'MIGRATION_INVALID']]),
  ])('%j is refused before anything is applied', async (files, code) => {
    await expect(migrate({ ...V1, ...files })).rejects.toHaveProperty('code', code);
    await expect(logOf(open({ url }))).rejects.toThrow('log');
  });

  test('a script may hold triggers and settings, and the settings end with it', async () => {
    const script = {
      sqlite: `create trigger t after insert on log when new.n = 2 begin ${insert(7)}; ${insert(8)}; end;`,
      postgresql: `create function f() returns trigger language plpgsql as $$ begin ${insert(7)}; ${insert(8)}; return new; end $$;
        create trigger t after insert on log for each row when (new.n = 2) execute function f();
        set search_path = '';`,
      // Its triggers may not write to their own table.
      mysql: `create trigger t before insert on log for each row begin set @n = 7; set new.n = new.n * @n; end;
        use information_schema;`,
    }[vendor];
    const log = await logOf(migrate({ ...V1, 'V2__t.sql': script, 'V3__a.sql': insert(2) }));
    expect(log).toEqual(vendor === 'mysql' ? [1, 14] : [1, 2, 7, 8]);
  });
});
