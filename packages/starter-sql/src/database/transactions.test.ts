import { describeEveryDatabase } from '#testing/databases';
import { sql, UnexpectedRollbackError } from '../index';
import { fail, ignore, notesOn, open, rowsOf } from './notes.fixture';

const NESTED = { propagation: 'NESTED' };

describeEveryDatabase((newUrl, vendor) => {
  let url, db, inTransaction, write, read;
  beforeEach(async () => {
    url = await newUrl();
    ({ db, inTransaction, write, read } = await notesOn(await open({ url })));
  });
  const writeAndFail = (word, options?) => inTransaction(() => write(word).then(fail), options);

  test('work commits when it returns, and rolls back whatever it throws', async () => {
    expect(await inTransaction(() => write('kept').then(read))).toEqual(['kept']);
    await expect(inTransaction(() => write('lost').then(() => Promise.reject('text')))).rejects.toBe('text');
    expect(await read()).toEqual(['kept']);
  });

  test('concurrent transactions and plain queries keep out of each other', async () => {
    const words = Array.from({ length: 30 }, (_, i) => `w${10 + i}`);
    const ways = [write, (word) => inTransaction(() => write(word)), (word) => writeAndFail(word).catch(ignore)];
    await Promise.all(words.map((word, i) => ways[i % 3](word)));
    expect(await read()).toEqual(words.filter((_, i) => i % 3 !== 2));
  });

  test('a swallowed failure of joined work rolls everything back, and says so', async () => {
    const outer = inTransaction(() => write('outer').then(() => writeAndFail('inner').catch(ignore)));
    await expect(outer).rejects.toThrow(UnexpectedRollbackError);
    await expect(outer).rejects.toHaveProperty('cause.message', 'on purpose');
    expect(await read()).toEqual([]);
  });

  test('setRollbackOnly is quiet for the owner, and an error when a participant calls it', async () => {
    const veto = (status) => write('a').then(() => status.setRollbackOnly());
    await inTransaction(veto);
    await expect(inTransaction(() => inTransaction(veto))).rejects.toThrow('a participant');
    expect(await read()).toEqual([]);
  });

  test('NESTED undoes only its own work, also when several run side by side', async () => {
    await inTransaction(async () => {
      await Promise.allSettled([
        writeAndFail('lost', NESTED),
        inTransaction(() => write('b').then(() => writeAndFail('deeper', NESTED).catch(ignore)), NESTED),
        write('a'),
        inTransaction(() => write('c').then(() => write('c')), NESTED),
      ]);
      await write('d');
    });
    expect(await read()).toEqual(['a', 'b', 'd']);
  });

  test('NESTED work is undone with the transaction around it', async () => {
    await inTransaction(() => inTransaction(() => write('a'), NESTED).then(fail)).catch(ignore);
    expect(await read()).toEqual([]);
  });

  test('MANDATORY needs a transaction, NEVER forbids one, and SUPPORTS takes either', async () => {
    const withPropagation = (propagation) => inTransaction(() => 'ran', { propagation });
    await expect(withPropagation('MANDATORY')).rejects.toThrow('TRANSACTION_REQUIRED');
    expect(await inTransaction(() => withPropagation('MANDATORY'))).toBe('ran');
    await expect(inTransaction(() => withPropagation('NEVER'))).rejects.toThrow('TRANSACTION_FORBIDDEN');
    expect(await withPropagation('NEVER')).toBe('ran');
    await writeAndFail('kept', { propagation: 'SUPPORTS' }).catch(ignore);
    await inTransaction(() => writeAndFail('lost', { propagation: 'SUPPORTS' })).catch(ignore);
    expect(await read()).toEqual(['kept']);
  });

  test.each(['REQUIRES_NEW', 'NOT_SUPPORTED'])('%s steps outside, or says that it cannot', async (propagation) => {
    const outer = inTransaction(async () => {
      await write('outer');
      await inTransaction(() => write('inner'), { propagation });
      await fail();
    });
    await expect(outer).rejects.toThrow(vendor === 'sqlite' ? 'SQLite has only one' : 'on purpose');
    expect(await read()).toEqual(vendor === 'sqlite' ? [] : ['inner']);
  });

  test('a read-only transaction cannot write, and leaves the connection writable', async () => {
    await expect(inTransaction(() => write('a'), { readOnly: true })).rejects.toThrow(/read[- ]?only/i);
    await write('b');
    expect(await inTransaction(read, { readOnly: true })).toEqual(['b']);
  });

  test('work cannot join a transaction with weaker isolation than it asks for', async () => {
    const strict = () => inTransaction(read, { isolation: 'SERIALIZABLE' });
    await expect(inTransaction(strict)).rejects.toThrow('TRANSACTION_ISOLATION_CONFLICT');
    expect(await inTransaction(strict, { isolation: 'SERIALIZABLE' })).toEqual([]);
  });

  test('a query or a joining call that outlives its transaction is an error, and REQUIRES_NEW is not', async () => {
    let proceed, stragglers;
    const ended = new Promise((resolve) => (proceed = resolve));
    await inTransaction(async () => {
      await write('kept');
      stragglers = Promise.allSettled([
        ended.then(() => write('late')),
        ended.then(() => inTransaction(() => write('joined'))),
        ended.then(() => inTransaction(() => write('new'), { propagation: 'REQUIRES_NEW' })),
      ]);
    });
    proceed();
    expect((await stragglers).map(({ reason }) => reason?.code)).toEqual([
      'TRANSACTION_ENDED',
      'TRANSACTION_ENDED',
      undefined,
    ]);
    expect(await read()).toEqual(['kept', 'new']);
  });

  test('a transaction that the database has given up never passes for committed', async () => {
    const clash = {
      sqlite: "insert or rollback into note values ('a')",
      postgresql: "insert into note values ('a')",
      mysql: 'rollback',
    }[vendor];
    const outer = inTransaction(async () => {
      await write('a');
      await rowsOf(db, clash).catch(ignore);
      await write('b').catch(ignore);
    });
    await expect(outer).rejects.toThrow(UnexpectedRollbackError);
    expect(await read()).toEqual([]);
  });

  // MySQL checks nothing at the commit.
  (vendor === 'mysql' ? test.skip : test)(
    'a commit that fails is reported, is not announced, and frees its connection',
    async () => {
      await rowsOf(db, 'create table link (word text references note deferrable initially deferred)');
      const heard = [];
      const outer = inTransaction(async (status) => {
        status.registerSynchronization({ afterCompletion: (committed) => heard.push(committed) });
        await rowsOf(db, "insert into link values ('none')");
      });
      await expect(outer).rejects.toThrow(/foreign key/i);
      expect([heard, await rowsOf(db, 'select * from link')]).toEqual([[false], []]);
    },
  );

  test("Kysely's own transaction is ambient, and is a savepoint inside another", async () => {
    const failing = () => db.transaction().execute((trx) => write('x', trx).then(() => write('y').then(fail)));
    await expect(failing()).rejects.toThrow('on purpose');
    await inTransaction(() => write('kept').then(() => failing().catch(ignore)));
    const readOnly = db.transaction().setIsolationLevel('serializable').setAccessMode('read only');
    await expect(readOnly.execute((trx) => write('z', trx))).rejects.toThrow(/read[- ]?only/i);
    const escaped = await db.transaction().execute(async (trx) => trx);
    await expect(write('late', escaped)).rejects.toThrow('TRANSACTION_ENDED');
    expect(await read()).toEqual(['kept']);
  });

  test("Kysely's controlled transactions, savepoints and pinned connections work", async () => {
    const trx = await db.startTransaction().execute();
    await write('a', trx);
    const marked = await trx.savepoint('mark').execute();
    await write('lost', marked);
    await marked.rollbackToSavepoint('mark').execute();
    await trx.commit().execute();
    await db.connection().execute(async (pinned) => {
      await rowsOf(pinned, 'create temporary table mine (n integer)');
      await write('b');
      await pinned.transaction().execute((inner) => rowsOf(inner, 'insert into mine values (1)'));
      expect(await rowsOf(pinned, 'select n from mine')).toEqual([{ n: 1 }]);
    });
    expect(await read()).toEqual(['a', 'b']);
  });

  test('a bare BEGIN is refused, and does not stay on a shared connection', async () => {
    await expect(sql`begin`.execute(db)).rejects.toThrow('left it open');
    await write('a');
    expect(await (await notesOn(await open({ url }))).read()).toEqual(['a']);
  });

  test('waiting for a connection ends in an error that names the setting', async () => {
    const small = await open({ url, maximumPoolSize: 1, connectionTimeout: 1000 });
    const holder = await small.startTransaction().execute();
    await expect(write('a', small)).rejects.toThrow(/DATABASE_BUSY.*connection-timeout/);
    await holder.rollback().execute();
    await write('a', small);
  });
});
