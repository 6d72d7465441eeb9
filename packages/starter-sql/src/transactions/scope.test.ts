import { setTimeout as sleep } from 'node:timers/promises';
import { application, run } from '#testing/application';
import { describeEveryDatabase } from '#testing/databases';
import { fail, ignore, notesOn, open, rowsOf } from '../database/notes.fixture';
import { CamelCasePlugin, DataAccessError, QueryTimeoutError, TransactionTimedOutError } from '../index';

class Refusal extends Error {}
class Fraud extends Refusal {}

describeEveryDatabase((newUrl, vendor) => {
  let url, db, inTransaction, write, read;
  beforeEach(
    async () => ({ db, inTransaction, write, read } = await notesOn(await open({ url: (url = await newUrl()) }))),
  );

  test.each([
    [new Refusal(), { noRollbackFor: Refusal }, ['a']],
    [new Fraud(), { noRollbackFor: [RangeError, Refusal] }, ['a']],
    [new Fraud(), { noRollbackFor: Refusal, rollbackFor: Fraud }, []],
    [new Fraud(), { noRollbackFor: Fraud, rollbackFor: Error }, ['a']],
    [new Fraud(), { noRollbackFor: Fraud, rollbackFor: Fraud }, []],
    [new Error(), { noRollbackFor: Refusal, rollbackFor: Fraud }, []],
    ['text', { noRollbackFor: Error }, []],
  ])('rule %# for the nearest class decides, and the error is thrown either way', async (error, options, kept) => {
    await expect(inTransaction(() => write('a').then(() => Promise.reject(error)), options)).rejects.toBe(error);
    expect(await read()).toEqual(kept);
  });

  test('an error that is no reason to roll back does not doom the transaction that it has joined', async () => {
    const refused = () =>
      inTransaction(() => write('a').then(() => Promise.reject(new Refusal())), { noRollbackFor: Refusal });
    await inTransaction(() => refused().catch(ignore));
    expect(await read()).toEqual(['a']);
  });

  test('where such an error is followed by a rollback, the caller hears of that', async () => {
    const work = () => inTransaction(fail).catch(() => Promise.reject(new Refusal()));
    await expect(inTransaction(work, { noRollbackFor: Refusal })).rejects.toThrow('TRANSACTION_ROLLED_BACK');
  });

  test('at its timeout a transaction lets go of its locks, and its later queries and its commit fail', async () => {
    const other = await notesOn(await open({ url }));
    let late;
    const work = inTransaction(
      async () => {
        await inTransaction(() => write('a').then(() => other.write('a')), { propagation: 'NESTED' }).catch(ignore);
        late = await write('b').catch((error) => error);
      },
      { timeout: '500ms', noRollbackFor: DataAccessError },
    );
    await expect(work).rejects.toThrow(TransactionTimedOutError);
    expect([late instanceof QueryTimeoutError, await read()]).toEqual([true, ['a']]);
  });

  test('a timeout holds when the thread was blocked, and a bare number is seconds', async () => {
    const block = () => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
    await expect(inTransaction(() => write('a').then(block), { timeout: '200ms' })).rejects.toThrow(
      'TRANSACTION_TIMED_OUT',
    );
    await inTransaction(() => write('b').then(block), { timeout: 100 });
    expect(await read()).toEqual(['b']);
  });

  test('a listener that fails after the end neither undoes a success nor hides a failure', async () => {
    const warnings = jest.spyOn(process, 'emitWarning').mockImplementation(ignore);
    const listening = (work) =>
      inTransaction(
        (status) => [status.registerSynchronization({ afterRollback: fail, afterCompletion: fail }), work()][1],
      );
    await listening(() => write('a'));
    await expect(listening(() => Promise.reject('own'))).rejects.toBe('own');
    expect([await read(), warnings.mock.calls.length]).toEqual([['a'], 3]);
    warnings.mockRestore();
  });

  test('work side by side may take longer in all than the connection timeout, and a deadlock may not', async () => {
    const quick = await notesOn(await open({ url, connectionTimeout: 1000 }));
    const nested = (work) => quick.inTransaction(work, { propagation: 'NESTED' });
    const words = [...'abcdefghijklmnopqrst'];
    await quick.inTransaction(() =>
      Promise.all(words.map((word) => nested(() => quick.write(word).then(() => sleep(70))))),
    );
    expect(await read()).toEqual(words);
    const stuck = quick.db
      .transaction()
      .execute((outer) => nested(() => quick.write('x').then(() => quick.write('y', outer))));
    await expect(stuck).rejects.toThrow('DATABASE_BUSY');
  });

  test('what is derived from the database has ambient transactions, and keeps its plugins', async () => {
    const [{ schema }] =
      vendor === 'sqlite'
        ? [{ schema: 'main' }]
        : await rowsOf(db, `select ${vendor === 'mysql' ? 'database' : 'current_schema'}() as "schema"`);
    const derived = db.withPlugin(new CamelCasePlugin()).withSchema(schema);
    for (const one of [derived, derived.withoutPlugins(), db.withTables()])
      await expect(one.transaction().execute(() => write('a').then(fail))).rejects.toThrow('on purpose');
    expect(await read()).toEqual([]);
    expect(derived.selectFrom('note').select('firstWord').compile().sql.replaceAll('`', '"')).toBe(
      `select "first_word" from "${schema}"."note"`,
    );
  });

  test('those who wait for a connection are turned away when the database closes', async () => {
    const small = await open({ url, maximumPoolSize: 1 });
    const holder = await small.startTransaction().execute();
    const waiting = write('a', small).catch((error) => error.code);
    await sleep(10);
    const closing = small.destroy();
    expect(await waiting).toBe('DATABASE_CLOSED');
    await holder.rollback().execute();
    await closing;
  });

  test('a function that is bound to its caller keeps the transaction through a shared queue', async () => {
    const { AsyncResource } = require('node:async_hooks');
    const queue = [];
    const limit = (task) => new Promise((resolve) => queue.push(() => resolve(task())));
    const work = inTransaction(() => limit(AsyncResource.bind(() => write('a'))).then(fail));
    queue.pop()();
    await expect(work).rejects.toThrow('on purpose');
    expect(await read()).toEqual([]);
  });
});

test('closed databases leave no promise hook behind, and one that is open keeps its transaction', async () => {
  const main = `const { Database, sql } = require('@vernal/starter-sql');
    const isTracked = () => Object.getOwnPropertySymbols(Promise.resolve()).length > 0;
    (async () => {
      const [first, second] = [await Database.open(), await Database.open()];
      await first.transaction().execute(async () => {
        await second.transaction().execute(() => sql\`select 1\`.execute(second));
        await second.destroy();
        console.log('> ' + Boolean(first.transactionManager.currentStatus()));
      });
      await first.destroy();
      setImmediate(() => console.log('> ' + isTracked()));
    })();`;
  expect((await run(application({ 'dist/main.js': main }, { uses: ['boot', 'starter-sql'] }))).said).toEqual([
    'true',
    'false',
  ]);
});
