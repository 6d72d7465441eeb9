import { inspect } from 'node:util';
import { describeEveryDatabase } from '#testing/databases';
import { sourceOf } from '../database/database';
import { columnOf, open, recorder, rowsOf, until } from '../database/notes.fixture';
import { migrated } from './migrations.fixture';

const V1 = { 'V1__log.sql': 'create table log (n integer, word text)' };
const insert = (n) => `insert into log (n) values (${n})`;
const numbered = (...versions) => Object.fromEntries(versions.map((n) => [`V${n}__n.sql`, insert(n)]));
const words = (text) => ({ ...V1, 'V2__words.sql': text });

describeEveryDatabase((newUrl, vendor) => {
  let url;
  beforeEach(async () => (url = await newUrl()));
  const logAfter = (files, options?) => columnOf(migrated(url, { ...V1, ...files }, options), 'select n from log');
  const wordAfter = async (files, options?) =>
    (await columnOf(migrated(url, files, options), 'select word from log'))[0];

  test('a target holds later migrations back', async () => {
    const files = numbered(2, 3, 4, 5);
    expect(await logAfter(files, { target: '2.0' })).toEqual([2]);
    expect(await logAfter(files, { target: 'current' })).toEqual([2]);
    expect(await logAfter(files, { target: 'next' })).toEqual([2, 3]);
    await expect(logAfter(files, { target: '4.5' })).rejects.toThrow('spring.flyway.target is "4.5"');
    expect(await logAfter(files, { target: '4.5?' })).toEqual([2, 3, 4]);
    expect(await logAfter(files, { target: '2' })).toEqual([2, 3, 4]);
  });

  test('repeatable migrations run last, by name, and again when their text or a placeholder changes', async () => {
    const files = { 'R__b.sql': insert('${n}'), 'R__a.sql': insert(10), ...numbered(2) };
    const withN = (n, more = {}) => logAfter({ ...files, ...more }, { placeholders: { n } });
    await Promise.all([withN('20'), withN('20')]);
    expect(await withN('20')).toEqual([2, 10, 20]);
    expect(await withN('21')).toEqual([2, 10, 20, 21]);
    expect(await withN('21', { 'R__a.sql': insert(11) })).toEqual([2, 10, 20, 21, 11]);
  });

  test('a baseline script builds a new database in place of the versions up to it, and no other', async () => {
    const files = { 'B3__all.sql': `${V1['V1__log.sql']}; ${insert(30)}`, ...numbered(2, 3, 4) };
    await logAfter(files);
    expect(await logAfter(files)).toEqual([30, 4]);
    url = await newUrl();
    await logAfter({});
    expect(await logAfter(files)).toEqual([2, 3, 4]);
  });

  test('callbacks run around migrations, and files that never run are named', async () => {
    await logAfter({});
    const callbacks = {
      'beforeMigrate.sql': insert(-1),
      'afterEachMigrate__x.sql': insert(-2),
      'afterMigrate.sql': insert(-3),
    };
    const logger = recorder();
    const idle = { 'U2__n.sql': 'wrong', 'afterClean.sql': 'wrong', 'V4__Fill.java': '' };
    expect(await logAfter({ ...callbacks, ...idle, ...numbered(2, 3) }, { logger })).toEqual([-1, 2, -2, 3, -2, -3]);
    expect(logger.warnings().map((line) => /(\S+) is never run/.exec(line)[1].split('/').pop())).toEqual(
      Object.keys(idle).sort(),
    );
  });

  test("a script's .conf file can switch it off, by a placeholder too", async () => {
    const files = {
      ...numbered(2, 3),
      'V2__n.sql.conf': 'shouldExecute=${env}==test',
      'V3__n.sql.conf': '# why\nshouldExecute=${env}!=test',
    };
    expect(await logAfter(files, { placeholders: { env: 'live' } })).toEqual([3]);
    await expect(logAfter({ ...files, 'V2__n.sql.conf': 'shouldRun=no' })).rejects.toThrow(/V2__n.sql.conf has a line/);
  });

  test.each(['', '-- soon\n;'])('the file %j is not recorded, and is applied once it is filled in', async (text) => {
    await logAfter({ 'V2__n.sql': text });
    expect(await logAfter(numbered(2))).toEqual([2]);
  });

  test('an empty file that format 1 has recorded can be filled in too', async () => {
    const empty = 'e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855';
    await rowsOf(
      await migrated(url, V1),
      `insert into vernal_schema_history values ('2', 2, 'n', 'V2__n.sql', '${empty}', '')`,
    );
    await logAfter({ 'V2__n.sql': '' });
    await logAfter(numbered(2));
    expect(await logAfter(numbered(2))).toEqual([2]);
  });

  test('placeholders are filled in as they are, and their values are no part of the checksum', async () => {
    const files = words("insert into log (word) values ('${Region} ${max-size} ${flyway:filename}')");
    expect(await wordAfter(files, { placeholders: { region: '$& north', maxsize: '3' } })).toBe(
      '$& north 3 V2__words.sql',
    );
    expect(await wordAfter(files, { placeholders: { region: 'south' } })).toBe('$& north 3 V2__words.sql');
  });

  test('a placeholder without a value stops the start before any script, unless none has one', async () => {
    const files = words("\ninsert into log (word) values ('Dear ${name}')");
    await expect(wordAfter(files, { placeholders: { nmae: 'x' } })).rejects.toMatchObject({
      code: 'MIGRATION_INVALID',
      place: { line: 2 },
    });
    await expect(rowsOf(await open({ url }), 'select * from log')).rejects.toThrow('log');
    const logger = recorder();
    expect(await wordAfter(files, { logger })).toBe('Dear ${name}');
    expect(logger.warnings()).toEqual([expect.stringContaining('V2__words.sql:2 has no value')]);
  });

  test('a failure does not quote a secret placeholder', async () => {
    const error = await migrated(url, words('select ${db-password}'), {
      placeholders: { 'db-password': 'hunter2' },
    }).catch((e) => e);
    expect(error.code).toBe('MIGRATION_FAILED');
    expect(inspect(error, { depth: 9 })).not.toContain('hunter2');
  });

  test('text that is not UTF-8 is refused until its encoding is named, and a comment is let pass', async () => {
    const inCp1251 = (text) => Buffer.from(text.replace('?', '\xcc\xee\xf1\xf2'), 'latin1');
    const files = {
      ...words(inCp1251("\ninsert into log (word) values ('?')")),
      'V1__log.sql': inCp1251(`-- ?\n${V1['V1__log.sql']}`),
    };
    await expect(wordAfter(files)).rejects.toThrow(/V2__words.sql is not UTF-8[^]*V2__words.sql:2/);
    await migrated(url, files, { target: '1' });
    expect(await wordAfter(files, { encoding: 'windows-1251' })).toBe('Мост');
  });

  test('a BEGIN and a COMMIT around a whole script leave it all or nothing', async () => {
    const begin = vendor === 'mysql' ? 'START TRANSACTION' : 'BEGIN TRANSACTION';
    await expect(logAfter({ 'V2__n.sql': `${begin}; ${insert(9)}; wrong; COMMIT;` })).rejects.toThrow(
      'MIGRATION_FAILED',
    );
    expect(await logAfter({ 'V2__n.sql': `begin; ${insert(2)}; commit` })).toEqual([2]);
  });

  // On MySQL any script may.
  (vendor === 'mysql' ? test.skip : test)(
    'a script that mixes statements runs only with leave, and without a transaction',
    async () => {
      const files = { 'V2__n.sql': `${insert(2)}; vacuum${vendor === 'sqlite' ? '' : ' log'}` };
      await expect(logAfter(files)).rejects.toThrow('spring.flyway.mixed');
      await Promise.all([logAfter(files, { mixed: true }), logAfter(files, { mixed: true })]);
      expect(await logAfter(files)).toEqual([2]);
    },
  );

  test('a replica that waits for the lock says so', async () => {
    const holder = await sourceOf(await open({ url })).acquire();
    await until(() => holder.tryLock());
    const logger = {
      ...recorder(),
      info: (line) => /^Waiting for the lock/.test(line) && void holder.release(),
    };
    expect(await logAfter(numbered(2), { logger })).toEqual([2]);
  });
});
