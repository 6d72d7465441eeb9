import { setTimeout as sleep } from 'node:timers/promises';
import { ApplicationEventPublisher, Autowired } from '@vernal/boot';
import {
  Database,
  DataSourceAutoConfiguration,
  sql,
  Transactional,
  TransactionalEventListener,
} from '@vernal/starter-sql';
import { TransactionManager, TransactionOutcomeUnknownError } from '@vernal/starter-sql';
import { describePostgres, postgresUrl } from '#testing/postgres';
import { gate, withBean } from '../cache.fixture';
import { Cacheable, CacheEvict, CacheManager, CachePut } from '../index';
import { describeEachStore } from '../stores.fixture';
import { RedisStore } from '../stores/redis-store';

class Renamed {}

class Books {
  @Autowired(Database) db!: Database<unknown>;
  @Autowired(ApplicationEventPublisher) events!: ApplicationEventPublisher;
  calls = 0;
  heard: unknown;

  @Cacheable('books') async find(_id: number) {
    this.calls++;
    return this.stored();
  }
  @CacheEvict('books', { key: '#id' }) async rename(id: number, title: string) {
    await this.write(title);
  }
  @CachePut('books', { key: '#id' }) async save(id: number, title: string) {
    return this.write(title);
  }
  @CacheEvict('books', { allEntries: true }) async renameAll(_id: number, title: string) {
    await this.write(title);
  }
  @CacheEvict('books', { key: '#id' })
  @Transactional({ propagation: 'REQUIRES_NEW' })
  async renameApart(id: number, title: string) {
    await this.write(title);
  }
  @Transactional()
  @CacheEvict('books', { key: '#id', beforeInvocation: true })
  async early(id: number, work: () => unknown) {
    await work();
  }
  @Transactional() async within(work: () => unknown) {
    await work();
  }
  @Transactional({ propagation: 'NESTED' }) async nested(work: () => unknown) {
    await work();
  }
  @Transactional({ isolation: 'REPEATABLE_READ' }) async withSnapshot(work: () => unknown) {
    await work();
  }
  @TransactionalEventListener(Renamed) async renamed() {
    this.heard = await this.find(1);
  }
  async write(title: string) {
    await sql`update book set title = ${title}`.execute(this.db);
    return title;
  }
  async stored() {
    return (await sql<{ title: string }>`select title from book`.execute(this.db)).rows[0].title;
  }
}

const undone = (run: (work: () => unknown) => Promise<unknown>, work: () => unknown) =>
  expect(run(async () => (await work(), Promise.reject(new Error('undo'))))).rejects.toThrow('undo');

describeEachStore((base) => {
  const withBooks = (test: (books: Books, cached: () => Promise<unknown>) => unknown, url = 'sqlite::memory:') =>
    withBean(
      base().withConfiguration(DataSourceAutoConfiguration).withPropertyValues(`spring.datasource.url=${url}`),
      Books,
      async (books, context) => {
        await sql`create table book as select 'old' as title`.execute(books.db);
        // What a caller outside the transaction would be served.
        const manager = context.getBean(TransactionManager);
        const outside = { propagation: 'NOT_SUPPORTED', isolation: 'DEFAULT', readOnly: false, name: 'test' } as const;
        await test(books, () => manager.run(outside, () => context.getBean(CacheManager).getCache('books').get(1)));
      },
    );

  test.each(['rename', 'save', 'renameAll'] as const)(
    '%s() waits for the commit, and its transaction sees its own data',
    (write) =>
      withBooks(async (books, cached) => {
        await books.find(1);
        const work = async () => {
          await books[write](1, 'new');
          expect([await books.find(1), await cached()]).toEqual(['new', 'old']);
        };
        await undone(books.within.bind(books), work);
        expect(await cached()).toBe('old');
        await books.within(work);
        expect(await cached()).toBe(write === 'save' ? 'new' : undefined);
      }),
  );

  test('what a transaction loads is cached only once it has committed', () =>
    withBooks(async (books, cached) => {
      const work = async () => {
        await books.write('new');
        books.calls = 0;
        expect(await Promise.all([books.find(1), books.find(1)])).toEqual(['new', 'new']);
        expect([await cached(), books.calls]).toEqual([undefined, 1]);
      };
      await undone(books.within.bind(books), work);
      expect(await cached()).toBeUndefined();
      await books.within(work);
      expect(await cached()).toBe('new');
    }));

  test('its concurrent misses make one call, also if the load ends before the store has answered both', () =>
    withBooks(async (books) => {
      const { getOrLease } = RedisStore.prototype;
      let reads = 0;
      const slowed = jest.spyOn(RedisStore.prototype, 'getOrLease').mockImplementation(function (key) {
        const answer = getOrLease.call(this, key);
        return ++reads === 2 ? sleep(100, answer) : answer;
      });
      await books.within(() => Promise.all([books.find(1), books.find(1)])).finally(() => slowed.mockRestore());
      expect(books.calls).toBe(1);
    }));

  test('it is not cached if the transaction goes on to evict it', () =>
    withBooks(async (books, cached) => {
      await books.within(async () => [await books.find(1), await books.rename(1, 'new')]);
      expect(await cached()).toBeUndefined();
      await books.within(() => books.find(1));
      expect(await cached()).toBe('new');
    }));

  test('the puts and loads of a savepoint that is rolled back are dropped', () =>
    withBooks(async (books, cached) => {
      await books.within(() => undone(books.nested.bind(books), () => books.save(1, 'new')));
      await books.within(() =>
        undone(books.nested.bind(books), async () => [await books.write('new'), await books.find(1)]),
      );
      expect(await cached()).toBeUndefined();
    }));

  test('a transaction does not wait for a load that waits for its connection', () =>
    withBooks(async (books) => {
      const held = gate();
      const transaction = books.within(async () => [await books.write('new'), await held.pass(), await books.find(1)]);
      await held.reached;
      const outside = books.find(1);
      while (books.calls === 0) await new Promise(setImmediate);
      held.open();
      await transaction;
      expect(await outside).toBe('new');
    }));

  test('a listener of the commit is not served what is about to be evicted', () =>
    withBooks(async (books) => {
      await books.find(1);
      await books.within(async () => [await books.events.publishEvent(new Renamed()), await books.rename(1, 'new')]);
      expect(books.heard).toBe('new');
    }));

  test('beforeInvocation evicts at once, also if the transaction fails', () =>
    withBooks(async (books, cached) => {
      await books.find(1);
      await undone(
        (work) => books.early(1, work),
        async () => expect(await cached()).toBeUndefined(),
      );
      expect(await cached()).toBeUndefined();
    }));

  test('a put whose commit may have been lost evicts', async () => {
    class Lossy extends TransactionManager {
      async begin() {
        return {
          commit: () => Promise.reject(Object.create(TransactionOutcomeUnknownError.prototype)),
          async rollback() {},
        };
      }
    }
    class Work {
      @Transactional() async run(work: () => unknown) {
        await work();
      }
    }
    await withBean(base().withBean(Lossy), Work, async (work, context) => {
      const cache = context.getBean(CacheManager).getCache('books');
      await cache.put(1, 'old');
      const outcome = work.run(async () => [await context.getBean(Lossy).currentResource(), await cache.put(1, 'new')]);
      await expect(outcome).rejects.toBeInstanceOf(TransactionOutcomeUnknownError);
      expect(await cache.has(1)).toBe(false);
    });
  });

  describePostgres('on PostgreSQL', () => {
    test("an eviction follows the method's own transaction, whatever becomes of the caller's", async () =>
      withBooks(
        async (books) => {
          await books.find(1);
          await undone(books.within.bind(books), () => books.renameApart(1, 'new'));
          expect(await books.find(1)).toBe('new');
        },
        await postgresUrl(),
      ));

    test('what is read from a snapshot that is older than an eviction is not cached', async () =>
      withBooks(
        async (books) => {
          const held = gate();
          const reading = books.withSnapshot(async () => {
            await books.stored();
            await held.pass();
            expect(await books.find(1)).toBe('old');
          });
          await held.reached;
          await books.rename(1, 'new');
          held.open();
          await reading;
          expect(await books.find(1)).toBe('new');
        },
        await postgresUrl(),
      ));
  });
});
