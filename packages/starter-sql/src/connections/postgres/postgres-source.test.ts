import { inspect } from 'node:util';
import { describePostgres, postgresUrl, queryPostgres } from '#testing/postgres';
import { ignore, notesOn, open, rowsOf } from '../../database/notes.fixture';

describePostgres('on PostgreSQL', () => {
  let url: string;
  beforeEach(async () => (url = await postgresUrl()));

  const cutConnections = () =>
    queryPostgres(
      url,
      `select pg_terminate_backend(pid, 5000) from pg_stat_activity
       where application_name = current_setting('application_name') and pid <> pg_backend_pid()`,
    );

  test('the isolation level reaches the server', async () => {
    const { db, inTransaction } = await notesOn(await open({ url }));
    const level = await inTransaction(() => rowsOf(db, 'show transaction_isolation'), { isolation: 'REPEATABLE_READ' });
    expect(level).toEqual([{ transaction_isolation: 'repeatable read' }]);
  });

  test('a connection that is lost while idle, or in a transaction, is replaced', async () => {
    const { write, read, inTransaction } = await notesOn(await open({ url }));
    await cutConnections();
    await expect(inTransaction(() => write('lost').then(cutConnections))).rejects.toThrow(/connection/i);
    await write('kept');
    expect(await read()).toEqual(['kept']);
  });

  test('a connection that is lost in mid-query is not lent out again', async () => {
    const db = await open({ url, maximumPoolSize: 1 });
    await expect(rowsOf(db, 'select pg_terminate_backend(pg_backend_pid())')).rejects.toHaveProperty('code', '57P01');
    expect(await rowsOf(db, 'select 1 as n')).toEqual([{ n: 1 }]);
  });

  test('a query that pg has given up on does not hold up the next one on its connection', async () => {
    const db = await open({ url: `${url}&query_timeout=1000`, maximumPoolSize: 1 });
    await expect(rowsOf(db, 'select pg_sleep(20)')).rejects.toThrow('timeout');
    expect(await rowsOf(db, 'select 1 as n')).toEqual([{ n: 1 }]);
  });

  test('a failed statement that NESTED work swallows costs only that work', async () => {
    const { write, read, inTransaction } = await notesOn(await open({ url }));
    await inTransaction(async () => {
      await write('a');
      const nested = inTransaction(() => write('a').catch(ignore), { propagation: 'NESTED' });
      await expect(nested).rejects.toThrow('TRANSACTION_ROLLED_BACK');
      await write('b');
    });
    expect(await read()).toEqual(['a', 'b']);
  });

  test('the password property outranks the URL, and a refusal shows neither', async () => {
    const wrong = Object.assign(new URL(url), { password: 'in-the-url' }).href;
    await open({ url: wrong, password: new URL(url).password });
    const error = await open({ url: wrong, password: 'p@ss/w#rd' }).catch((thrown) => thrown);
    expect(error.action).toContain('spring.datasource.password');
    expect(inspect(error, { depth: 9 })).not.toMatch(/in-the-url|w#rd|w%23rd/);
  });

  test('a database that does not exist is named', async () => {
    const absent = Object.assign(new URL(url), { pathname: 'absent' }).href;
    await expect(open({ url: absent })).rejects.toThrow(/\/absent cannot be reached[^]*Create the database/);
  });
});
