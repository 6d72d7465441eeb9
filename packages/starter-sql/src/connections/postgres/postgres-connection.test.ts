import { describePostgres, postgresUrl, queryPostgres } from '#testing/postgres';
import { relay } from '#testing/proxies';
import { scratchFolder } from '#testing/scratch';
import { sourceOf } from '../../database/database';
import { columnOf, ignore, notesOn, open, rowsOf, until } from '../../database/notes.fixture';
import { DataAccessResourceFailureError, QueryTimeoutError, TransactionOutcomeUnknownError } from '../../index';
import { SqlLockProvider } from '../../stored/job-locks';
import { withConnection } from '../data-source';

const SLOW_WRITE = "insert into note select 'slow' from pg_sleep(60)";

describePostgres('a connection to PostgreSQL', () => {
  let url, read;
  beforeEach(async () => ({ read } = await notesOn(await open({ url: (url = await postgresUrl()) }))));
  const busy =
    "from pg_stat_activity where application_name = current_setting('application_name') and query like '%pg_sleep(60)' and state = 'active'";
  const sleepers = async () => (await queryPostgres(url, `select 1 ${busy}`)).length;

  /** A relay whose present connections can be made to say nothing more, as after a failover. */
  async function silenceable() {
    const pairs = [];
    const through = await relay(url, (app, db) => pairs.push([app, db]) && app.pipe(db).pipe(app));
    return { through, silence: () => pairs.forEach(([app, db]) => [app.unpipe(db), db.unpipe(app), db.destroy()]) };
  }

  test('that loses the answer to a commit reports an unknown outcome, and no rollback', async () => {
    const through = await relay(url, (app, db) => {
      let isCommitting = false;
      app.on('data', (bytes) => [(isCommitting ||= /commit\0/.test(bytes)), db.write(bytes)]);
      db.on('data', (bytes) => (isCommitting ? app.destroy() : app.write(bytes)));
    });
    const { write, inTransaction } = await notesOn(await open({ url: through }));
    const heard = [];
    const listener = {
      afterCommit: () => heard.push('commit'),
      afterRollback: () => heard.push('rollback'),
      afterCompletion: (_, how) => heard.push(how),
    };
    const work = inTransaction(async (status) => {
      status.registerSynchronization(listener);
      await inTransaction((nested) => write('a').then(() => nested.registerSynchronization(listener)), {
        propagation: 'NESTED',
      });
    });
    await expect(work).rejects.toThrow(TransactionOutcomeUnknownError);
    expect([heard, await read()]).toEqual([['UNKNOWN', 'UNKNOWN'], ['a']]);
  });

  test('that is lost before the commit is sent reports a rollback', async () => {
    const { db, write, inTransaction } = await notesOn(await open({ url }));
    const heard = [];
    const work = inTransaction(async (status) => {
      status.registerSynchronization({ afterRollback: () => heard.push('rollback') });
      await write('a');
      await rowsOf(db, 'select pg_terminate_backend(pg_backend_pid())').catch(ignore);
    });
    await expect(work).rejects.toThrow(DataAccessResourceFailureError);
    expect([heard, await read()]).toEqual([['rollback'], []]);
  });

  test.each(['query_timeout=300', 'statement_timeout=300ms'])(
    'stops a statement on the server at %s',
    async (option) => {
      const { db, inTransaction } = await notesOn(await open({ url: `${url}&${option}` }));
      await expect(rowsOf(db, SLOW_WRITE)).rejects.toThrow(QueryTimeoutError);
      await expect(inTransaction(() => rowsOf(db, SLOW_WRITE).catch(ignore))).rejects.toThrow(
        'TRANSACTION_ROLLED_BACK',
      );
      expect([await sleepers(), await read()]).toEqual([0, []]);
    },
  );

  test("stops a statement at its transaction's timeout, in a savepoint too", async () => {
    const { db, inTransaction } = await notesOn(await open({ url }));
    const nested = () => inTransaction(() => rowsOf(db, SLOW_WRITE), { propagation: 'NESTED' });
    await expect(inTransaction(nested, { timeout: '300ms' })).rejects.toThrow('TRANSACTION_TIMED_OUT');
    expect(await sleepers()).toBe(0);
  });

  test('does not claim to know what a silent server did with a statement that timed out', async () => {
    const { through, silence } = await silenceable();
    const db = await open({ url: `${through}&query_timeout=300`, maximumPoolSize: 1 });
    silence();
    await expect(rowsOf(db, 'select 1')).rejects.toThrow(TransactionOutcomeUnknownError);
    expect(await columnOf(db, 'select 1')).toEqual([1]);
  });

  test('that is silent is taken back at a deadline', async () => {
    const { through, silence } = await silenceable();
    const db = await open({ url: through, maximumPoolSize: 1 });
    silence();
    await expect(
      withConnection(sourceOf(db), (connection) => connection.query('select 1'), AbortSignal.timeout(50)),
    ).rejects.toThrow(/terminated/);
    expect(await columnOf(db, 'select 1')).toEqual([1]);
  });

  test('never goes back to the pool in a failed transaction, however late the server says so', async () => {
    const through = await relay(url, (app, db) => {
      app.pipe(db);
      db.on('data', (bytes) => {
        const ready = bytes.indexOf('Z\0\0\0\x05E');
        app.write(ready < 0 ? bytes : bytes.subarray(0, ready));
        if (ready >= 0) setTimeout(() => app.write(bytes.subarray(ready)), 50);
      });
    });
    const db = await open({ url: through, maximumPoolSize: 1 });
    await expect(rowsOf(db, 'begin; select 1/0; commit')).rejects.toThrow('division by zero');
    expect(await columnOf(db, 'select 1')).toEqual([1]);
  });

  test('that the server ends at the log-in is replaced', async () => {
    const through = await relay(url, (app, db, nth) => {
      app.pipe(db);
      if (nth > 1) return void db.pipe(app);
      let held;
      db.on('close', () => app.end(Buffer.concat(held))).on('data', (bytes) => {
        if (held) return held.push(bytes);
        if (!bytes.includes('Z\0\0\0\x05I')) return app.write(bytes);
        held = [bytes];
        void queryPostgres(
          url,
          `select pg_terminate_backend(pid) from pg_stat_activity where client_port = ${db.localPort}`,
        );
      });
    });
    expect(await columnOf(open({ url: through }), 'select 1')).toEqual([1]);
  });

  test('of its own renews a job lock while the pool is used up', async () => {
    const db = await open({ url, maximumPoolSize: 1 });
    const locks = new SqlLockProvider(sourceOf(db));
    await locks.prepare();
    const lock = await locks.acquire({ name: 'job', tick: 1, lease: 60_000 });
    const hog = rowsOf(db, 'select pg_sleep(60)').catch(ignore);
    await until(sleepers);
    expect(await lock.extend()).toBe(true);
    await queryPostgres(url, `select pg_cancel_backend(pid) ${busy}`);
    await hog;
  });

  test('with sslmode=prefer does without TLS, and with require does not', async () => {
    expect(await columnOf(open({ url: `${url}&sslmode=prefer` }), 'select 1')).toEqual([1]);
    await expect(open({ url: `jdbc:${url}&sslmode=require` })).rejects.toThrow(/does not support SSL[^]*sslmode/);
  });

  test('keeps its init SQL through migrations', async () => {
    const migrations = {
      folders: [scratchFolder({ 'V1__a.sql': "set app.till = 'other'" })],
      baselineOnMigrate: true,
      baselineVersion: '0',
    };
    const db = await open({ url, maximumPoolSize: 1, connectionInitSql: "set app.till = 'one'", migrations });
    expect(await columnOf(db, 'show app.till')).toEqual(['one']);
  });
});
