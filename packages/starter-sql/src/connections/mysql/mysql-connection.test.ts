import { describeMariaDb, mariaDbName, mariaDbUrl, queryMariaDb } from '#testing/mariadb';
import { relay } from '#testing/proxies';
import { columnOf, fail, ignore, notesOn, open, recorder, rowsOf, until } from '../../database/notes.fixture';
import * as starter from '../../index';

const NESTED = { propagation: 'NESTED' };
const SLOW_INSERT = "insert into note select concat('late', sleep(60))";

describeMariaDb('a connection to MariaDB', () => {
  let url, db, inTransaction, write, read;
  beforeEach(
    async () => ({ db, inTransaction, write, read } = await notesOn(await open({ url: (url = await mariaDbUrl()) }))),
  );
  const busy = () =>
    queryMariaDb(
      url,
      'select id from information_schema.processlist where db = database() and id <> connection_id() and info is not null',
    );
  /** The server gets nothing that has this word, or with `isSent` gets it and is cut off. */
  const losing = (word, isSent = false) =>
    relay(url, (app, server) => {
      app.on('data', (chunk) => {
        const isIt = chunk.subarray(5).toString().startsWith(word);
        if (!isIt || isSent) server.write(chunk);
        if (isIt && isSent)
          server
            .unpipe(app)
            .resume()
            .once('data', () => app.destroy());
      });
      server.pipe(app);
    });

  test('a deadlock beneath a savepoint costs the whole transaction, and nothing after it is kept', async () => {
    await Promise.all([write('a'), write('b')]);
    const lock = (via, word) => rowsOf(via, `select 1 from note where word = '${word}' for update`);
    // The server sacrifices the transaction that has done less.
    const heavier = await db.startTransaction().execute();
    for (const word of 'uvwxyz') await write(word, heavier);
    await lock(heavier, 'b');
    let inner, waiting;
    const outer = inTransaction(async () => {
      await write('before');
      await lock(db, 'a');
      waiting = lock(heavier, 'a');
      inner = await inTransaction(() => lock(db, 'b'), NESTED).catch((error) => error);
      await write('after').catch(ignore);
    });
    await expect(outer).rejects.toThrow(starter.UnexpectedRollbackError);
    expect(inner).toBeInstanceOf(starter.DeadlockLoserDataAccessError);
    await waiting.then(() => heavier.rollback().execute());
    expect(await read()).toEqual(['a', 'b']);
  });

  test('the log says so when a rollback leaves changes in a table without transactions', async () => {
    const logger = recorder();
    const logged = await notesOn(await open({ url, logger }));
    for (const engine of ['InnoDB', 'MyISAM']) {
      await rowsOf(db, `alter table note engine = ${engine}`);
      await logged.inTransaction(() => logged.write(engine).then(fail)).catch(ignore);
    }
    expect([await read(), logger.warnings()]).toEqual([['MyISAM'], [expect.stringContaining('Use InnoDB')]]);
  });

  test('a failed statement costs only itself', async () => {
    await inTransaction(() => write('a').then(() => write('a').catch(() => write('b'))));
    expect(await read()).toEqual(['a', 'b']);
  });

  test.each(['create table t (n int)', '# why\nTRUNCATE note', 'do 1; /*!50001 drop table note */', 'begin'])(
    '%j is refused in a transaction, which it would commit',
    async (text) => {
      await expect(inTransaction(() => write('a').then(() => rowsOf(db, text)))).rejects.toThrow(
        /TRANSACTION_UNSUPPORTED.*commits/,
      );
      await inTransaction(() => rowsOf(db, 'create temporary table t (n int); drop temporary table t'));
      expect(await read()).toEqual([]);
    },
  );

  test.each(['', "signal sqlstate '45000';"])(
    'a procedure that commits is never said to be rolled back %s',
    async (end) => {
      await rowsOf(db, `create procedure p() begin create table t (n int); ${end} end`);
      const heard = [];
      const work = inTransaction(async (status) => {
        status.registerSynchronization({
          afterRollback: () => heard.push('undone'),
          afterCompletion: (_, how) => heard.push(how),
        });
        await write('before');
        await rowsOf(db, 'call p()').catch(ignore);
        await write('after');
      });
      await expect(work).rejects.toThrow(starter.TransactionOutcomeUnknownError);
      expect([heard, await read()]).toEqual([['UNKNOWN'], ['before']]);
    },
  );

  test.each([
    ['READ_UNCOMMITTED', '', ['committed', 'dirty']],
    ['READ_COMMITTED', '', ['committed']],
    ['DEFAULT', '', []],
    ['DEFAULT', 'transactionIsolation=TRANSACTION_READ_COMMITTED', ['committed']],
    ['REPEATABLE_READ', 'transactionIsolation=READ-COMMITTED', []],
  ])('the isolation %s with "%s" sees %j', async (isolation, option, seen) => {
    const reader = await notesOn(await open({ url: `${url}&${option}` }));
    const other = await db.startTransaction().execute();
    const work = () =>
      reader
        .read()
        .then(() => write('committed'))
        .then(() => write('dirty', other))
        .then(reader.read);
    expect(await reader.inTransaction(work, { isolation })).toEqual(seen);
    await other.rollback().execute();
  });

  test('a statement that timed out is stopped on the server, and has not committed', async () => {
    const hasty = await open({ url: `${url}&socketTimeout=300`, maximumPoolSize: 1 });
    for (const text of [SLOW_INSERT, 'select sleep(60)', '/* why */ select benchmark(1e10, md5(1))'])
      await expect(rowsOf(hasty, text)).rejects.toThrow(starter.QueryTimeoutError);
    await expect(
      inTransaction(() => write('a').then(() => rowsOf(db, SLOW_INSERT)), { timeout: '300ms' }),
    ).rejects.toThrow(starter.TransactionTimedOutError);
    expect([await busy(), await columnOf(hasty, 'select word from note')]).toEqual([[], []]);
  });

  test('a procedure that timed out outside a transaction is not said to have left nothing', async () => {
    await rowsOf(db, `create procedure p() begin insert into note values ('half'); ${SLOW_INSERT}; end`);
    const error = await rowsOf(await open({ url: `${url}&socketTimeout=500` }), 'call p()').catch((thrown) => thrown);
    expect(error).toBeInstanceOf(starter.QueryTimeoutError);
    expect([error.code, await read()]).toEqual(['TRANSACTION_OUTCOME_UNKNOWN', ['half']]);
  });

  test('a write to a silent server has an unknown outcome, and the pool goes on', async () => {
    const hasty = await open({ url: `${await losing('insert')}&socketTimeout=300`, maximumPoolSize: 1 });
    await expect(rowsOf(hasty, "insert into note values ('a')")).rejects.toThrow(
      starter.TransactionOutcomeUnknownError,
    );
    expect(await columnOf(hasty, 'select 1')).toEqual([1]);
  });

  test('a commit whose answer is lost has an unknown outcome', async () => {
    const cut = await notesOn(await open({ url: await losing('commit', true) }));
    await expect(cut.inTransaction(() => cut.write('a'))).rejects.toThrow(starter.TransactionOutcomeUnknownError);
    expect(await read()).toEqual(['a']);
  });

  test('a connection that is killed fails only its own transaction', async () => {
    const work = inTransaction(() => write('a').then(() => rowsOf(db, SLOW_INSERT))).catch((error) => error);
    const sleeper = "select id from information_schema.processlist where db = database() and state = 'User sleep'";
    await until(async () => (await queryMariaDb(url, sleeper)).length > 0);
    await queryMariaDb(url, `kill ${(await queryMariaDb(url, sleeper))[0].id}`);
    expect(await work).toBeInstanceOf(starter.DataAccessResourceFailureError);
    expect(await read()).toEqual([]);
  });

  test('a session whose autocommit was switched off is not lent again', async () => {
    const one = await open({ url, maximumPoolSize: 1 });
    await rowsOf(one, 'set autocommit = 0');
    await write('a', one);
    expect(await read()).toEqual(['a']);
  });

  test('a query that has run before follows a later USE or sql_mode', async () => {
    const other = mariaDbName();
    await rowsOf(db, `create database ${other}; create table ${other}.note like note`);
    await db.connection().execute(async (pinned) => {
      await write('here', pinned);
      await rowsOf(pinned, `use ${other}`);
      await write('there', pinned);
      const joined = () => columnOf(pinned, "select 'a' || 'b'");
      const before = await joined();
      await rowsOf(pinned, "set sql_mode = 'PIPES_AS_CONCAT'");
      expect([before, await joined()]).toEqual([[0], ['ab']]);
    });
    expect(await queryMariaDb(url, `select word from ${other}.note`)).toEqual([{ word: 'there' }]);
  });

  test('what a transaction has set ends with its rollback', async () => {
    const one = await open({ url, maximumPoolSize: 1 });
    const unchecked = () => rowsOf(one, 'set foreign_key_checks = 0').then(fail);
    await expect(one.transaction().execute(unchecked)).rejects.toThrow('on purpose');
    expect(await columnOf(one, 'select @@foreign_key_checks')).toEqual([1]);
  });

  test("finding a column's type runs no query, which on MySQL 8 would fix the transaction's snapshot", async () => {
    const selects = async () => Number((await rowsOf(db, "show session status like 'Com_select'"))[0].Value);
    await inTransaction(async () => {
      const before = await selects();
      await db.selectFrom('note').select('word').where('word', '=', 0).forUpdate().skipLocked().execute();
      expect(await selects()).toBe(before + 1);
    });
  });

  describe('with a stream', () => {
    const numbers = (via, last) => via.selectFrom(`seq_1_to_${last}`).select('seq').stream(50);
    const count = async (stream, each = ignore) => {
      let rows = 0;
      for await (const { seq } of stream) await each(seq, rows++);
      return rows;
    };

    test('holds the server back, and stops it when the reader leaves', async () => {
      const one = await open({ url, maximumPoolSize: 1 });
      const first = async () => {
        for await (const _ of numbers(one, 10_000_000_000)) return (await busy()).length;
      };
      expect([await first(), await one.transaction().execute(first)]).toEqual([1, 1]);
      await until(async () => (await busy()).length === 0);
      expect(await count(numbers(one, 20_001))).toBe(20_001);
    });

    test('of a write loses nothing when the reader leaves', async () => {
      const insert = (words) => db.insertInto('note').expression(starter.sql.raw(words)).returningAll().stream(1);
      const first = async (stream) => {
        for await (const row of stream) return row;
      };
      await expect(first(insert('select seq % 3000 from seq_1_to_3001'))).rejects.toThrow(starter.DuplicateKeyError);
      await first(insert('select seq + sleep(if(seq = 3000, 0.3, 0)) from seq_1_to_3000'));
      expect(await columnOf(db, 'select count(*) from note')).toEqual([3000]);
    });

    test('runs other queries of the transaction meanwhile', async () => {
      const work = () => count(numbers(db, 20_000), (n) => n % 5000 || write(`w${n}`));
      await expect(inTransaction(() => work().then(fail))).rejects.toThrow('on purpose');
      expect([await inTransaction(work), (await read()).length]).toEqual([20_000, 4]);
    });

    test('that is not read gives way to a query that waits', async () => {
      const one = await open({ url, maximumPoolSize: 1, connectionTimeout: 1500 });
      const stream = numbers(one, 10_000_000_000);
      await stream.next();
      expect(await columnOf(one, 'select 1')).toEqual([1]);
      await expect(count(stream)).rejects.toThrow('STREAM_ABANDONED');
    });

    test('that fails, times out or loses its server never passes for complete', async () => {
      await expect(count(db.selectFrom('absent').selectAll().stream())).rejects.toThrow(starter.DataAccessError);
      const endless = (each?) => count(numbers(db, 10_000_000_000), each);
      await expect(inTransaction(() => endless(), { timeout: '200ms' })).rejects.toThrow(
        starter.TransactionTimedOutError,
      );
      await until(async () => (await busy()).length === 0);
      const cutAtFirst = async (n) => n === 1 && queryMariaDb(url, `kill ${(await busy())[0].id}`);
      await expect(endless(cutAtFirst)).rejects.toThrow(starter.DataAccessResourceFailureError);
    });
  });
});
