import { describeEveryDatabase } from '#testing/databases';
import { sql } from '../index';
import { notesOn, open, rowsOf } from './notes.fixture';

const IN_MYSQL = { timestamptz: 'datetime(3)', jsonb: 'json', bytea: 'blob' };

describeEveryDatabase((newUrl, vendor) => {
  const spelled = (type) => (vendor === 'mysql' && IN_MYSQL[type]) || type;
  let db;
  beforeEach(async () => (db = await open({ url: await newUrl() })));

  test.each([
    ['boolean', true],
    ['boolean', false],
    ['integer', -5],
    ['bigint', Number.MAX_SAFE_INTEGER],
    ['bigint', 9007199254740993n],
    ['double precision', 1.5],
    ['text', "O'Brien; -- 書"],
    ['text', null],
    ['date', '2027-03-01'],
    ['timestamptz', new Date('2027-03-01T10:20:30.456Z')],
    ['jsonb', { tags: ['a'] }],
    ['bytea', Buffer.from([0, 255, 7]).subarray(1)],
  ])('a %s column gives back %p', async (type, value) => {
    await rowsOf(db, `create table t (v ${spelled(type)})`);
    await db
      .insertInto('t')
      .values({ v: sql.val(value) })
      .execute();
    expect(await rowsOf(db, 'select v from t')).toEqual([{ v: value }]);
  });

  test('a whole number stays whole, and a count is a number', async () => {
    await rowsOf(db, `create table t (v text, at ${spelled('timestamptz')} default current_timestamp)`);
    await db.insertInto('t').values({ v: 5 }).execute();
    expect(await rowsOf(db, 'select max(v) as v, count(*) as n from t')).toEqual([{ v: '5', n: 1 }]);
    expect((await rowsOf(db, 'select at from t'))[0].at.getTime()).toBeGreaterThan(0);
  });

  test('changes are counted', async () => {
    const { write } = await notesOn(db);
    await Promise.all([write('a'), write('b')]);
    expect((await db.deleteFrom('note').executeTakeFirst()).numDeletedRows).toBe(2n);
  });

  test('every statement of a text is run, or none when there are parameters', async () => {
    const { read } = await notesOn(db);
    expect(await rowsOf(db, "insert into note values ('a;'); select count(*) as n from note;")).toEqual([{ n: 1 }]);
    await expect(sql`delete from note; insert into note values (${'b'})`.execute(db)).rejects.toThrow(
      /several|multiple|error in your SQL syntax/,
    );
    expect(await rowsOf(db, '-- nothing')).toEqual([]);
    expect(await read()).toEqual(['a;']);
  });

  test('text with a NUL is never cut, and too many parameters are an error', async () => {
    const withNul = sql`select ${'a\0b'} as v`.execute(db);
    if (vendor === 'mysql') expect((await withNul).rows).toEqual([{ v: 'a\0b' }]);
    else await expect(withNul).rejects.toThrow(/NUL|0x00/);
    const many = sql.join(Array.from({ length: 65_537 }, () => 1));
    await expect(sql`select 1 where 1 in (${many})`.execute(db)).rejects.toThrow(
      vendor === 'sqlite' ? 'too many SQL variables' : '65537 parameters',
    );
  });

  test('rows can be streamed, in a transaction or outside, with queries in between', async () => {
    const { write, read, inTransaction } = await notesOn(db);
    for (const word of 'abcde') await write(word);
    const firstThree = async () => {
      const words = [];
      for await (const { word } of db
        .selectFrom('note')
        .selectAll()
        .where('word', '>', 'a')
        .orderBy('word')
        .stream(2)) {
        await read();
        if (words.push(word) === 3) break;
      }
      return words.join('');
    };
    expect([await firstThree(), await inTransaction(firstThree)]).toEqual(['bcd', 'bcd']);
  });

  test('closing does not wait for ever for a transaction, and a later query is an error', async () => {
    const { write, read } = await notesOn(db);
    const trx = await db.startTransaction().execute();
    await write('a', trx);
    await db.destroy();
    await expect(trx.commit().execute()).rejects.toThrow(/closed|not queryable/);
    await trx.rollback().execute();
    await expect(read()).rejects.toThrow('DATABASE_CLOSED');
  });
});
