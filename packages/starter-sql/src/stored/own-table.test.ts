import fs from 'node:fs';
import path from 'node:path';
import { describeEveryDatabase } from '#testing/databases';
import { scratchFolder } from '#testing/scratch';
import { sourceOf } from '../database/database';
import { open, rowsOf } from '../database/notes.fixture';
import { SqlLockProvider } from './job-locks';

const dumpOf = (vendor) =>
  fs.readFileSync(path.join(__dirname, `format-1${vendor === 'mysql' ? '.mysql' : ''}.fixture.sql`), 'utf8');
const files = {
  'V1__notes.sql': 'create table note (word text primary key);\n',
  'V2__first.sql': "insert into note values ('first')",
};

describeEveryDatabase((newUrl, vendor) => {
  let url, db;
  beforeEach(async () => {
    url = await newUrl();
    db = await open({ url });
    await rowsOf(db, dumpOf(vendor));
  });
  const migrate = () => open({ url, migrations: { folders: [scratchFolder(files)] } });

  test('a history and job locks of format 1 are carried on', async () => {
    expect(await rowsOf(await migrate(), 'select word from note')).toEqual([{ word: 'first' }]);
    const locks = new SqlLockProvider(sourceOf(db));
    await locks.prepare();
    expect(await locks.acquire({ name: 'reports.send', tick: 1700000000000, lease: 1000 })).toBeUndefined();
    expect(await locks.acquire({ name: 'reports.send', tick: 1700000060000, lease: 1000 })).toBeDefined();
  });

  test('a newer format is refused, and nothing is changed', async () => {
    await rowsOf(db, 'update vernal_format set version = 2');
    await expect(migrate()).rejects.toThrow(/STORED_FORMAT_NEWER.*vernal_schema_history.*format 2/);
    await expect(new SqlLockProvider(sourceOf(db)).prepare()).rejects.toThrow(/STORED_FORMAT_NEWER.*vernal_job_lock/);
    expect(await rowsOf(db, 'select word from note')).toEqual([]);
  });
});
