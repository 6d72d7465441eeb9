import { gate, runner, withBean } from '../cache.fixture';
import { Cacheable, CacheEvict, CacheManager, CachePut } from '../index';
import { describeEachStore } from '../stores.fixture';

class Books {
  calls = 0;
  title = 'old';
  during: (() => unknown) | undefined;

  @Cacheable('books', { unless: (book) => book.title === 'draft' })
  async find(id: number) {
    this.calls++;
    const [book, during] = [{ id, title: this.title }, this.during];
    this.during = undefined;
    await during?.();
    return book;
  }
  @CacheEvict('books') async remove(_id: number) {}
  @CacheEvict('books', { allEntries: true }) async reload() {}
  @CachePut('books') async save(id: number) {
    return { id, title: this.title };
  }
  @CachePut('books') async refresh(id: number) {
    return this.find(id);
  }
}

const times = <T>(count: number, call: () => T) => Array.from({ length: count }, call);

describeEachStore((base) => {
  test.each(['old', 'draft'])('concurrent misses make one call, for the title %s', (title) =>
    withBean(base(), Books, async (books) => {
      books.title = title;
      const found = await Promise.all([...times(50, () => books.find(1)), books.find(2)]);
      expect(new Set(found).size).toBe(51);
      expect(found.slice(49)).toEqual([1, 2].map((id) => ({ id, title })));
      expect(books.calls).toBe(2);
      await books.find(1);
      expect(books.calls).toBe(title === 'draft' ? 3 : 2);
    }),
  );

  test('a rejection reaches all who wait, and is not cached', () =>
    withBean(base(), Books, async (books) => {
      books.during = () => Promise.reject(new Error('down'));
      const outcomes = await Promise.all(times(50, () => books.find(1).catch((error) => error.message)));
      expect([new Set(outcomes), books.calls]).toEqual([new Set(['down']), 1]);
      expect(await books.find(1)).toEqual({ id: 1, title: 'old' });
    }));

  test.each(['remove', 'reload', 'save'] as const)(
    'a slow load does not undo %s(), and is not joined after it',
    (write) =>
      withBean(base(), Books, async (books) => {
        for (const id of [1, 2]) {
          const slow = gate();
          Object.assign(books, { title: 'old', during: slow.pass });
          const loading = books.find(id);
          await slow.reached;
          books.title = 'new';
          await books[write](id);
          if (id === 1) expect((await books.find(id)).title).toBe('new');
          slow.open();
          expect((await loading).title).toBe('old');
          expect((await books.find(id)).title).toBe('new');
        }
      }),
  );

  test('the eviction of another key leaves a slow load be', () =>
    withBean(base(), Books, async (books) => {
      books.during = () => books.remove(2);
      await books.find(1);
      await books.find(1);
      expect(books.calls).toBe(1);
    }));

  test('a load that calls itself again does not wait for itself', () =>
    withBean(base(), Books, async (books) => {
      books.during = () => new Promise(setImmediate).then(() => books.find(1));
      expect(await books.find(1)).toEqual({ id: 1, title: 'old' });
      expect(books.calls).toBe(2);
    }));

  test('a method that writes to a cache is not served from it', () =>
    withBean(base(), Books, async (books) => {
      await books.find(1);
      books.title = 'new';
      expect((await books.refresh(1)).title).toBe('new');
      expect([(await books.find(1)).title, books.calls]).toEqual(['new', 2]);
    }));

  test('the CacheManager reaches the same entries', () =>
    withBean(base(), Books, async (books, context) => {
      const manager = context.getBean(CacheManager);
      const cache = manager.getCache('books');
      await cache.put(1, { id: 1, title: 'put' });
      expect((await books.find(1)).title).toBe('put');
      await cache.evict(1);
      expect(await cache.get(1)).toBeUndefined();
      const load = jest.fn(() => undefined);
      await Promise.all([cache.get(3, load), cache.get(3, load)]);
      expect([load.mock.calls.length, await cache.has(3), await cache.has('3')]).toEqual([1, true, false]);
      expect(cache.getStatistics()).toEqual({ hits: 1, misses: 3, puts: 2, removals: 1, evictions: 0, errors: 0 });

      const near = manager.getCache('books:old');
      await near.put(1, 'kept');
      await cache.clear();
      expect([await cache.has(3), await near.get(1)]).toEqual([false, 'kept']);
      await manager.clearAll();
      expect([manager.getCacheNames(), await near.has(1)]).toEqual([['books', 'books:old'], false]);
    }));
});

test('in memory, a synchronous method stays so, and one that returns a promise keeps doing that', () => {
  class Mixed {
    calls = 0;
    @Cacheable('squares') square(n: number) {
      if (n < 0) throw new RangeError('negative');
      return (this.calls++, n * n);
    }
    @CacheEvict('squares') forget(_n: number) {}
    @CachePut('squares') learn(n: number) {
      return -n;
    }
    @Cacheable('later') later(n: number) {
      return (this.calls++, Promise.resolve(n));
    }
    @CachePut('later') async putLater(n: number) {
      return n;
    }
  }
  return withBean(runner, Mixed, async (mixed) => {
    expect([mixed.learn(5), mixed.square(5), mixed.square(3), mixed.square(3), mixed.calls]).toEqual([-5, -5, 9, 9, 1]);
    expect(() => mixed.square(-1)).toThrow(RangeError);
    mixed.forget(3);
    expect([mixed.square(3), mixed.calls]).toEqual([9, 2]);
    await mixed.putLater(1);
    for (const _ of [1, 2, 3]) await expect(mixed.later(1)).resolves.toBe(1);
    expect(mixed.calls).toBe(3);
  });
});
