import { describePostgres, postgresUrl } from '#testing/postgres';
import { relay } from '#testing/proxies';
import { columnOf, open, rowsOf } from '../database/notes.fixture';
import { QueryTimeoutError, TransactionOutcomeUnknownError, TransactionTimedOutError } from '../index';
import { TransactionTemplate } from './transaction-template';

const inTime = (db, query) =>
  new TransactionTemplate(db.transactionManager).execute(() => rowsOf(db, query), { timeout: '300ms' });

describePostgres("a transaction's timeout", () => {
  const silentAt = async (word) =>
    relay(await postgresUrl(), (app, db) => {
      app.on('data', (chunk) => chunk.includes(word) || db.write(chunk));
      db.pipe(app);
    });

  test('ends the wait for a connection, which is given back when it comes', async () => {
    const db = await open({ url: await postgresUrl(), maximumPoolSize: 1 });
    const holder = await db.startTransaction().execute();
    await expect(inTime(db, 'select 1')).rejects.toThrow(TransactionTimedOutError);
    await holder.rollback().execute();
    expect(await columnOf(db, 'select 1')).toEqual([1]);
  });

  test('ends the wait for a BEGIN', async () => {
    await expect(inTime(await open({ url: await silentAt('begin') }), 'select 1')).rejects.toThrow(QueryTimeoutError);
  });

  test('ends the wait for a COMMIT, whose outcome is then unknown', async () => {
    const db = await open({ url: await silentAt('commit') });
    await expect(inTime(db, 'select 1')).rejects.toThrow(TransactionOutcomeUnknownError);
  });

  test('stops a commit that has work to do', async () => {
    const db = await open({ url: await postgresUrl() });
    await rowsOf(
      db,
      `create table t (n int); create function slow() returns trigger language plpgsql as 'begin perform pg_sleep(60); return null; end';
       create constraint trigger slow after insert on t initially deferred for each row execute function slow()`,
    );
    await expect(inTime(db, 'insert into t values (1)')).rejects.toThrow(TransactionTimedOutError);
    expect(await columnOf(db, 'select n from t')).toEqual([]);
  });
});
