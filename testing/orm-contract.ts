// What must hold of every data library that works on starter-sql's connections.
import { AsyncResource } from 'node:async_hooks';
import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  Database,
  DataIntegrityViolationError,
  DuplicateKeyError,
  sql,
  TransactionTemplate,
  TransactionTimedOutError,
  UnexpectedRollbackError,
} from '@vernal/starter-sql';

/** The library's way to the table `note (word)`. */
export interface Notes {
  write(word: string): Promise<unknown>;
  read(): Promise<string[]>;
  /** Its own transaction, whose callback gets the library's handle for that. */
  transaction<T>(work: (notes: Notes) => Promise<T>, isolation?: 'serializable'): Promise<T>;
}

const fail = () => Promise.reject(new Error('on purpose'));
const ignore = () => {};

export function ormContract(newUrl: () => Promise<string>, vendor: string, join: (db) => Promise<Notes> | Notes) {
  let db, notes: Notes, inTransaction: TransactionTemplate['execute'];
  const hasPool = vendor !== 'sqlite';
  const stored = async () =>
    (await db.selectFrom('note').selectAll().orderBy('word').execute()).map(({ word }) => word);
  const writeDirectly = (word) => db.insertInto('note').values({ word }).execute();

  beforeAll(async () => {
    db = await Database.open({ url: await newUrl(), maximumPoolSize: 3, connectionTimeout: 20_000 });
    await sql`create table note (word varchar(40) primary key)`.execute(db);
    const template = new TransactionTemplate(db.transactionManager);
    inTransaction = template.execute.bind(template);
    notes = await join(db);
  });
  beforeEach(() => db.deleteFrom('note').execute());
  afterAll(() => db.destroy());

  test('commits and rolls back together with Database, and each sees what the other has written', async () => {
    const both = async (a, b) => {
      await notes.write(a);
      await writeDirectly(b);
      expect([await notes.read(), await stored()]).toEqual(Array(2).fill(expect.arrayContaining([a, b])));
    };
    await inTransaction(() => both('a', 'b'));
    await expect(inTransaction(() => both('c', 'd').then(fail))).rejects.toThrow('on purpose');
    expect(await stored()).toEqual(['a', 'b']);
  });

  test.each([
    ['REQUIRED', [], []],
    ['NESTED', [], []],
    ['MANDATORY', [], 'TRANSACTION_REQUIRED'],
    ['SUPPORTS', [], ['inner']],
    ['NEVER', 'TRANSACTION_FORBIDDEN', ['inner']],
    ['REQUIRES_NEW', hasPool ? ['inner'] : 'TRANSACTION_UNSUPPORTED', []],
    ['NOT_SUPPORTED', hasPool ? ['inner'] : 'TRANSACTION_UNSUPPORTED', ['inner']],
  ])('%s keeps %j when the transaction around it fails, and %j when it fails alone', async (propagation, ...kept) => {
    const outcome = async (work: Promise<unknown>) => {
      const { code } = await work.catch((error) => error);
      const words = await stored();
      await db.deleteFrom('note').execute();
      return code ?? words;
    };
    const inner = (then) => inTransaction(() => notes.write('inner').then(then), { propagation });
    const inside = await outcome(
      inTransaction(() =>
        notes
          .write('outer')
          .then(() => inner(ignore))
          .then(fail),
      ),
    );
    expect([inside, await outcome(inner(fail))]).toEqual(kept);
  });

  test('a caught failure undoes only NESTED work, and dooms the transaction that other work has joined', async () => {
    const catching = (propagation) =>
      inTransaction(async () => {
        await notes.write(propagation);
        await inTransaction(() => notes.write('inner').then(fail), { propagation }).catch(ignore);
      });
    await catching('NESTED');
    await expect(catching('REQUIRED')).rejects.toThrow(UnexpectedRollbackError);
    expect(await stored()).toEqual(['NESTED']);
  });

  test('its own transaction is ambient', async () => {
    const work = (own) => Promise.all([own.write('a'), notes.write('b'), writeDirectly('c')]);
    await expect(notes.transaction((own) => work(own).then(fail))).rejects.toThrow('on purpose');
    expect(await stored()).toEqual([]);
    expect(await notes.transaction((own) => work(own).then(() => 7))).toBe(7);
    expect(await stored()).toEqual(['a', 'b', 'c']);
  });

  test('its own transactions are savepoints in another, side by side and at any depth', async () => {
    const work = () =>
      Promise.allSettled([
        notes.transaction((own) => own.write('lost').then(fail)),
        notes.write('beside'),
        notes.transaction(async (own) => {
          await own.transaction((deep) => Promise.all([deep.write('deep'), own.write('up')]).then(fail)).catch(ignore);
          await own.transaction((deep) => deep.write('kept'));
        }),
      ]);
    await inTransaction(() => work().then(fail)).catch(ignore);
    expect(await stored()).toEqual([]);
    await inTransaction(work);
    expect(await stored()).toEqual(['beside', 'kept']);
  });

  test("the handle of its own transaction stays in that, in another caller's code", async () => {
    const elsewhere = AsyncResource.bind((work) => work());
    await notes.transaction((own) => elsewhere(() => own.write('a')).then(fail)).catch(ignore);
    expect(await stored()).toEqual([]);
  });

  test('refuses to nest with stricter isolation', async () => {
    const strict = () => notes.transaction((own) => own.write('a'), 'serializable');
    await expect(inTransaction(strict)).rejects.toMatchObject({ code: 'TRANSACTION_ISOLATION_CONFLICT' });
    await inTransaction(strict, { isolation: 'SERIALIZABLE' });
    expect(await stored()).toEqual(['a']);
  });

  test('many callers at once, more than there are connections, neither mix nor see unfinished work', async () => {
    const caller = async (i) => {
      const work = async () => {
        await notes.write(`${i % 2 ? 'lost' : 'kept'} ${i}`);
        await nextTurn();
        if (i % 2) await fail();
      };
      await (i % 4 < 2 ? inTransaction(work) : notes.transaction(work)).catch(ignore);
      await notes.write(`alone ${i}`);
      return notes.read();
    };
    const seen = await Promise.all(Array.from({ length: 24 }, (_, i) => caller(i)));
    expect(seen.flat().filter((word) => word.startsWith('lost'))).toEqual([]);
    expect(await stored()).toHaveLength(36);
  });

  test('readOnly refuses its writes', async () => {
    await expect(inTransaction(() => notes.write('a'), { readOnly: true })).rejects.toThrow();
    expect(await inTransaction(() => notes.read(), { readOnly: true })).toEqual([]);
  });

  test('the timeout ends its work', async () => {
    const endless = async () => {
      for (let i = 0; ; i++) await notes.write(`word ${i}`);
    };
    await expect(inTransaction(endless, { timeout: '50ms' })).rejects.toThrow(TransactionTimedOutError);
    expect(await stored()).toEqual([]);
  });

  test('work that has outlived its transaction is refused', async () => {
    const late = await inTransaction(async () => AsyncResource.bind(() => notes.write('late')));
    await expect(late()).rejects.toMatchObject({ code: 'TRANSACTION_ENDED' });
  });

  test('a listener in its own transaction hears of the commit afterwards', async () => {
    let heard;
    await notes.transaction(async (own) => {
      db.transactionManager
        .currentStatus()
        .registerSynchronization({ afterCommit: async () => (heard = await notes.read()) });
      await own.write('a');
    });
    expect(heard).toEqual(['a']);
  });

  test("its errors are Spring's too, and do not list the parameters", async () => {
    await notes.write('private');
    const error = await notes.write('private').catch((thrown) => thrown);
    expect(error).toBeInstanceOf(DuplicateKeyError);
    expect(error).toBeInstanceOf(DataIntegrityViolationError);
    // MySQL's own message quotes the value.
    const shown = `${error.stack} ${JSON.stringify({ ...error, cause: undefined })}`;
    expect(shown.includes('private')).toBe(/Duplicate entry/.test(error.message));
  });
}
