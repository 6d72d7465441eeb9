import { describeEveryDatabase } from '#testing/databases';
import { describePostgres, postgresUrl } from '#testing/postgres';
import { ignore, open, recorder, rowsOf } from '../database/notes.fixture';
import * as starter from '../index';
import { classesOf } from './data-access-errors';

const TABLES = `create table shelf (id integer primary key, name text not null unique check (name <> ''));
  create table jar (shelf integer references shelf on delete restrict, lid integer references shelf deferrable initially deferred);
  insert into shelf values (1, 'top'), (2, 'low'); insert into jar values (1, 1)`;
const IN_MYSQL = TABLES.replace('text', 'varchar(9)')
  .replaceAll('references shelf', '$& (id)')
  .replace(' deferrable initially deferred', '');
const DUPLICATE = { sqlite: 'SQLITE_CONSTRAINT_UNIQUE', postgresql: '23505', mysql: 'ER_DUP_ENTRY' };
const kindsOf = (error) => classesOf(error).flatMap((type) => (starter[type.name] === type ? type.name : []));
const failureOf = (work) =>
  work.then(
    () => 'no failure',
    (error) => error,
  );

describeEveryDatabase((newUrl, vendor) => {
  let url, db, logger;
  beforeEach(
    async () =>
      await rowsOf(
        (db = await open({ url: (url = await newUrl()), logger: (logger = recorder()) })),
        vendor === 'mysql' ? IN_MYSQL : TABLES,
      ),
  );

  test.each([
    ["insert into shelf values (1, 'new')", 'DuplicateKeyError'],
    ["insert into shelf values (3, 'top')", 'DuplicateKeyError'],
    ['insert into jar values (9, 1)', 'ForeignKeyViolationError'],
    ['insert into jar values (1, 9)', 'ForeignKeyViolationError'],
    ['delete from shelf', 'ForeignKeyViolationError'],
    ['insert into shelf values (3, null)', 'DataIntegrityViolationError'],
    ["insert into shelf values (3, '')", 'DataIntegrityViolationError'],
    ['select * from absent', 'DataAccessError'],
  ])('%s is a %s, in a transaction too', async (text, kind) => {
    for (const error of [
      await failureOf(rowsOf(db, text)),
      await failureOf(db.transaction().execute(() => rowsOf(db, text))),
    ]) {
      expect(kindsOf(error)[0]).toBe(kind);
      expect([error instanceof starter[kind], error instanceof starter.QueryTimeoutError]).toEqual([true, false]);
    }
  });

  test("the error is still the driver's", async () => {
    const error = await failureOf(rowsOf(db, "insert into shelf values (3, 'top')"));
    if (vendor !== 'mysql')
      expect(error).toBeInstanceOf(vendor === 'sqlite' ? require('libsql').SqliteError : require('pg').DatabaseError);
    const own = { sqlite: { name: 'SqliteError' }, postgresql: { table: 'shelf' }, mysql: { errno: 1062 } }[vendor];
    expect(error).toMatchObject({ ...own, code: DUPLICATE[vendor] });
    expect(kindsOf(error)).toEqual(['DuplicateKeyError', 'DataIntegrityViolationError', 'DataAccessError']);
  });

  test('a lock that is not to be had in time is told apart', async () => {
    const holder = await db.startTransaction().execute();
    await rowsOf(holder, "update shelf set name = 'held' where id = 1");
    const option = vendor === 'mysql' ? 'sessionVariables=innodb_lock_wait_timeout=0' : 'lock_timeout=50';
    const other = await open(vendor === 'sqlite' ? { url, connectionTimeout: 50 } : { url: `${url}&${option}` });
    await expect(rowsOf(other, "update shelf set name = 'mine' where id = 1")).rejects.toThrow(
      starter.CannotAcquireLockError,
    );
    await holder.rollback().execute();
  });

  test('a failed query is logged with its SQL and without any value', async () => {
    await starter.sql`insert into shelf -- of ann\n values (4711, replace(${'top'}, 'x', '')) `
      .execute(db)
      .catch(ignore);
    expect(logger.warnings()).toEqual([
      `warn: A query failed (DuplicateKeyError, ${DUPLICATE[vendor]}): insert into shelf values (?, replace(${vendor === 'postgresql' ? '$1' : '?'}, ?, ?))`,
    ]);
  });
});

describePostgres('two transactions on PostgreSQL', () => {
  const rename = (via, id) => rowsOf(via, `update shelf set name = name || 'x' where id = ${id}`);
  async function begin(level) {
    const db = await open({ url: await postgresUrl() });
    await rowsOf(db, TABLES);
    return Promise.all([1, 2].map(() => db.startTransaction().setIsolationLevel(level).execute()));
  }

  test('that deadlock have one loser', async () => {
    const [a, b] = await begin('read committed');
    await Promise.all([rename(a, 1), rename(b, 2)]);
    const outcomes = await Promise.all([failureOf(rename(a, 2)), failureOf(rename(b, 1))]);
    expect(outcomes.flatMap(kindsOf)).toEqual([
      'DeadlockLoserDataAccessError',
      'PessimisticLockingFailureError',
      'ConcurrencyFailureError',
      'DataAccessError',
    ]);
    await Promise.all([a, b].map((one) => one.rollback().execute()));
  });

  test('that cannot be serialised say so', async () => {
    const [a, b] = await begin('serializable');
    await rowsOf(b, 'select * from shelf');
    await rename(a, 1).then(() => a.commit().execute());
    await expect(rename(b, 1)).rejects.toThrow(starter.CannotSerializeTransactionError);
    await b.rollback().execute();
  });
});
