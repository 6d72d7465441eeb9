import { describeMariaDb, mariaDbUrl, queryMariaDb } from '#testing/mariadb';
import { columnOf, open, rowsOf } from '../../database/notes.fixture';
import { DataIntegrityViolationError, sql } from '../../index';

describeMariaDb('values on MariaDB', () => {
  let url, db;
  beforeEach(async () => (db = await open({ url: (url = await mariaDbUrl()), timeZone: 'UTC' })));
  const put = (via, value) => sql`insert into t values (${value})`.execute(via);

  test.each([
    ['bigint unsigned', 2n ** 64n - 1n],
    ['bigint', -(2n ** 63n)],
    ['decimal(30, 4)', '12345678901234567890.1200'],
    ['decimal(30, 0)', '5'],
    ['float', 1.1],
    ['double', 1.1e-7],
    ['tinyint(1)', 2],
    ['tinyint', 1],
    ['bit(1)', true],
    ['bit(1)', false],
    ['bit(12)', 2049],
    ['bit(64)', 2n ** 64n - 1n],
    ['datetime(3)', new Date('0099-12-31T23:59:59.999Z')],
    ['timestamp(6)', new Date('2027-03-01T10:20:30.456Z')],
    ['time', '-100:00:01'],
    ['year', 2027],
    ['json', { a: ['😀', null, "'\\"] }],
    ['varbinary(9)', Buffer.from([0, 255, 92, 39])],
    ['text collate utf8mb4_bin', '😀 \\ \0'],
    ["enum('a', 'b')", 'b'],
  ])('a %s column gives back %p, prepared or not, and in a stream', async (type, value) => {
    await rowsOf(db, `create table t (v ${type})`);
    await put(db, value);
    const streamed = [];
    for await (const { v } of db.selectFrom('t').selectAll().stream()) streamed.push(v);
    const [prepared, plain] = [await columnOf(db, 'select v from t'), await columnOf(db, 'do 0; select v from t')];
    expect([...prepared, ...plain, ...streamed]).toEqual([value, value, value]);
  });

  test('sums and aggregates are exact, and of the type that they have elsewhere', async () => {
    await rowsOf(db, 'create table t (n bigint, d decimal(20, 2), f float, b bit(1), w bit(8))');
    await rowsOf(db, 'insert into t values (9007199254740992, 12345678901234567.01, 1234567, 1, 65)');
    const { rows } =
      await sql`select n + ${1} n, d + ${0.1} d, f, sum(n - n + 2) s, max(b) b, max(w) + 0 w from t`.execute(db);
    expect(rows).toEqual([{ n: 9007199254740993n, d: '12345678901234567.11', f: 1234567, s: 2, b: true, w: 65 }]);
    await expect(rowsOf(db, 'select max(w) from t')).rejects.toThrow('SQL_VALUE_UNREADABLE');
  });

  test('a float keeps its seventh digit, however its query is written', async () => {
    await rowsOf(db, 'create table t (f float); insert into t values (1234567); create procedure p() select f from t');
    const selects = ['/* why */ select f from t', '(select f from t)', "select f from t where ';' <> '';"];
    for (const text of [...selects, 'call p()', 'delete from t returning f'])
      expect(await columnOf(db, text)).toEqual([1234567]);
  });

  test('an insert gives its key, and an update counts the rows that it finds', async () => {
    await rowsOf(db, 'create table t (id serial primary key, n int) auto_increment = 9007199254740993');
    const insert = db.insertInto('t').values({ n: 1 });
    expect((await insert.executeTakeFirst()).insertId).toBe(9007199254740993n);
    expect(await insert.returning('id').execute()).toEqual([{ id: 9007199254740994n }]);
    const updated = async (via) => (await via.updateTable('t').set({ n: 1 }).executeTakeFirst()).numUpdatedRows;
    expect([await updated(db), await updated(await open({ url: `${url}&useAffectedRows=true` }))]).toEqual([2n, 0n]);
  });

  test('a procedure gives its rows', async () => {
    await rowsOf(db, 'create procedure twice(n int) select n * 2 as n');
    for (const text of ['/* why */ call twice(4)', 'set @n = 4; call twice(@n)', 'begin not atomic call twice(4); end'])
      expect(await rowsOf(db, text)).toEqual([{ n: 8 }]);
    expect((await sql`call twice(${4})`.execute(db)).rows).toEqual([{ n: 8 }]);
  });

  test.each([
    ['varchar(3)', 'long'],
    ['tinyint', 300],
    ['int', '12 monkeys'],
    ['varchar(9) character set utf8mb3', '😀'],
    ["enum('a')", 'b'],
    ['date', '2027-02-30'],
  ])('a lax sql_mode does not let a %s column cut %p', async (type, value) => {
    const lax = await open({ url: `${url}&sessionVariables=sql_mode=''` });
    await rowsOf(lax, `create table t (v ${type}) engine = MyISAM`);
    await expect(sql`insert into t values (null), (${value})`.execute(lax)).rejects.toThrow(
      DataIntegrityViolationError,
    );
  });

  test.each(['', 'NO_BACKSLASH_ESCAPES,ANSI_QUOTES'])('text stays text under the mode "%s"', async (mode) => {
    const moded = await open({ url: `${url}&sessionVariables=sql_mode='${mode}'` });
    const text = "\\' or 1 = 1; -- ? \\";
    const query = moded.selectNoFrom([sql.val(text).as('bound'), sql.lit(text).as('written')]);
    expect(await query.execute()).toEqual([{ bound: text, written: text }]);
  });

  test.each(['text', 'varbinary(9)', 'char(9) invisible'])(
    'an object, a number or a boolean matches no %s that it does not spell',
    async (type) => {
      await rowsOf(
        db,
        `create table t (token ${type}, n int); insert into t (token, n) values ('secret', 0), ('0', 7)`,
      );
      const found = async (query) => (await query.select('n').execute()).map(({ n }) => n);
      const [table, aliased] = [db.selectFrom('t'), db.selectFrom('t as a')];
      expect(await found(table.where('token', '=', sql.val({ token: 1 })))).toEqual([]);
      expect(await found(table.where('token', '=', 0))).toEqual([7]);
      expect(await found(aliased.where('a.token', 'in', [5, false]))).toEqual([7]);
      expect(await found(table.where(sql`${0} = t.token`))).toEqual([7]);
      expect(await found(table.select('t.token as token').where('token', '=', 0))).toEqual([7]);
      expect(await found(table.where(sql`token in (lower('X'), ${0})`))).toEqual([7]);
      expect(await found(table.where('n', '=', 0))).toEqual([0]);
    },
  );

  test('a name that cannot be looked up is left to the server', async () => {
    await rowsOf(db, 'create table t (n int); insert into t values (1)');
    const query = sql`with w as (select n from t as a) select n from w where n = ${1}`;
    const locked = (pinned) => rowsOf(pinned, 'lock tables t as a read').then(() => query.execute(pinned));
    expect((await db.connection().execute(locked)).rows).toEqual([{ n: 1 }]);
  });

  test('text equals a number only if it is that number', async () => {
    await rowsOf(
      db,
      'create table t (n bigint); insert into t values (0), (1), (9007199254740992), (9007199254740993)',
    );
    const found = (...texts) => db.selectFrom('t').select('n').where('n', 'in', texts).execute();
    expect(await found('1', '9007199254740993')).toEqual([{ n: 1 }, { n: 9007199254740993n }]);
    for (const text of ['1abc', 'true', '']) await expect(found(text)).rejects.toThrow(DataIntegrityViolationError);
    const renamed = db.selectFrom(
      db
        .selectFrom('t')
        .select(sql`concat('a', n)`.as('n'))
        .as('named'),
    );
    expect(await renamed.selectAll().where('n', '=', 'a1').execute()).toEqual([{ n: 'a1' }]);
    await rowsOf(db, 'alter table t modify n text');
    expect(await found('1abc')).toEqual([]);
  });

  test.each([[[1]], [NaN], [Infinity], [new Date(NaN)], [new Date(8e15)], [new Map()], [Symbol()]])(
    '%p is refused',
    (value) => expect(sql`select ${sql.val(value)}`.execute(db)).rejects.toThrow('SQL_PARAMETER_INVALID'),
  );

  test('a zero date is an error, unless the URL says what it means', async () => {
    await queryMariaDb(url, "create table t (d date, at datetime); insert into t values (0, 0), (null, '2027-03-00')");
    const read = async (option, where = 'd is not null') =>
      rowsOf(await open({ url: `${url}&${option}`, timeZone: 'UTC' }), `select * from t where ${where}`);
    await expect(read('')).rejects.toThrow(/SQL_VALUE_UNREADABLE.*t\.d holds the zero date/);
    expect(await read('zeroDateTimeBehavior=CONVERT_TO_NULL')).toEqual([{ d: null, at: null }]);
    expect(await read('zeroDateTimeBehavior=round')).toEqual([{ d: '0001-01-01', at: new Date('0001-01-01T00:00Z') }]);
    await expect(read('zeroDateTimeBehavior=round', 'at > 1')).rejects.toThrow('a day that does not exist');
  });

  test('tinyInt1isBit=false leaves a tinyint(1) a number', async () => {
    await rowsOf(db, 'create table t (v boolean); insert into t values (true)');
    expect(await columnOf(open({ url: `${url}&tinyInt1isBit=false` }), 'select v from t')).toEqual([1]);
  });
});
