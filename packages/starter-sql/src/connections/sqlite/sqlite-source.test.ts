import fs from 'node:fs';
import path from 'node:path';
import { scratchFolder } from '#testing/scratch';
import { notesOn, open, rowsOf } from '../../database/notes.fixture';
import { sql } from '../../index';

test.each([[NaN], [2n ** 63n], [new Date(NaN)], [[1]], [new Map()], [Symbol('s')]])(
  'the parameter %p is an error, and the process lives',
  async (value) => {
    const db = await open({});
    await expect(sql`select ${sql.val(value)}`.execute(db)).rejects.toThrow('SQL_PARAMETER_INVALID');
  },
);

test('the folder is made, and after closing the file alone holds everything', async () => {
  const workingDirectory = scratchFolder();
  const { db, write } = await notesOn(await open({ url: 'jdbc:sqlite:data/a.db', workingDirectory }));
  await write('kept');
  await db.destroy();
  fs.copyFileSync(path.join(workingDirectory, 'data/a.db'), path.join(workingDirectory, 'copy.db'));
  expect(await (await notesOn(await open({ url: 'sqlite:copy.db', workingDirectory }))).read()).toEqual(['kept']);
});

test('a file that is no database is reported, and left as it is', async () => {
  const workingDirectory = scratchFolder({ 'notes.txt': 'Dear diary, '.repeat(20) });
  await expect(open({ url: 'sqlite:notes.txt', workingDirectory })).rejects.toThrow(/DATABASE_UNREACHABLE.*notes.txt/);
  expect(fs.readFileSync(path.join(workingDirectory, 'notes.txt'), 'utf8')).toBe('Dear diary, '.repeat(20));
});

test.each([
  ['waits for it', 30_000, ['later', 'theirs', 'waited']],
  ['gives up', 20, ['later', 'theirs']],
])(
  "a write that meets another connection's lock %s, and can commit afterwards",
  async (_how, connectionTimeout, all) => {
    const url = `sqlite:${path.join(scratchFolder(), 'shared.db')}`;
    const mine = await notesOn(await open({ url, connectionTimeout }));
    const theirs = await (await open({ url })).startTransaction().execute();
    await mine.write('theirs', theirs);
    const waited = mine.write('waited').catch((error) => expect(error.code).toBe('DATABASE_BUSY'));
    await (all.includes('waited') ? new Promise(setImmediate) : waited);
    await theirs.commit().execute();
    await waited;
    await mine.inTransaction(() => mine.write('later'));
    expect(await mine.read()).toEqual(all);
  },
);

test('a run of queries lets the event loop turn', async () => {
  const db = await open({});
  let hasTurned = false;
  setImmediate(() => (hasTurned = true));
  for (let i = 0; i < 100_000 && !hasTurned; i++) await sql`select 1`.execute(db);
  expect(hasTurned).toBe(true);
});

test('a connection that is kept can write again after a transaction that only reads', async () => {
  const db = await open({ url: 'sqlite::memory:' });
  const lent = db.lendConnection();
  await lent.query('create table t (n integer)');
  for (const readOnly of [true, false]) await lent.begin({ readOnly }).then(() => lent.commit());
  await lent.release();
  expect(await rowsOf(db, 'insert into t values (1) returning n')).toEqual([{ n: 1 }]);
});
