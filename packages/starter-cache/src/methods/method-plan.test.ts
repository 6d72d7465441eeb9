import { Async, createAdviceDecorator } from '@vernal/aop';
import { Bean, Configuration } from '@vernal/boot';
import { DataSourceAutoConfiguration, Transactional, TransactionManager } from '@vernal/starter-sql';
import { failureOf, runner, withBean } from '../cache.fixture';
import { Cacheable, CacheConfig, CacheEvict, CacheManager, CachePut } from '../index';

const cacheOf = (context, name) => context.getBean(CacheManager).getCache(name);

test('keys, conditions and unless, as functions and as text', () => {
  @CacheConfig('books')
  class Books {
    calls = 0;
    @Cacheable({ key: (book) => book.id, condition: (_book, fresh) => !fresh, unless: (title) => !title })
    byFunction(book: { id: number; title?: string }, _fresh = false) {
      return (this.calls++, book.title);
    }
    @Cacheable({ value: 'texts', key: '#book?.id', condition: '!#a1', unless: '#result == null', sync: true })
    byText(book: { id: number; title?: string }, _fresh = false) {
      return (this.calls++, book.title);
    }
  }
  return withBean(runner, Books, (books) => {
    for (const find of [books.byFunction.bind(books), books.byText.bind(books)]) {
      books.calls = 0;
      const titles = [
        find({ id: 1 }),
        find({ id: 1, title: 'a' }),
        find({ id: 1, title: 'b' }),
        find({ id: 1, title: 'c' }, true),
      ];
      expect([titles, find({ id: 1 }), books.calls]).toEqual([[undefined, 'a', 'a', 'c'], 'a', 3]);
      expect(() => find({} as never)).toThrow('is undefined, which all such calls would share');
    }
  });
});

test('several decorators and caches on one method all take effect', () => {
  class Books {
    @CachePut('byId', { keyFromResult: (book) => book.id })
    @CachePut('byTitle', { key: '#result.title' })
    @CacheEvict(['lists', 'counts'], { allEntries: true, condition: "#title != 'quiet'" })
    @CacheEvict('byTitle', { key: "'untitled'" })
    async add(title: string) {
      return { id: 7, title };
    }
    @Cacheable(['near', 'far']) @CacheEvict('counts') async find(_id: number) {
      return 'loaded';
    }
    @Cacheable('near') @CachePut('far', { condition: (id) => id > 8 }) async both(_id: number) {
      return 'called';
    }
  }
  return withBean(runner, Books, async (books, context) => {
    const [byId, byTitle, lists, counts, near, far] = 'byId byTitle lists counts near far'
      .split(' ')
      .map((name) => cacheOf(context, name));
    await Promise.all([lists.put(1, 1), counts.put(1, 1), byTitle.put('untitled', 1)]);
    await books.add('quiet');
    expect([await lists.has(1), await byTitle.has('untitled')]).toEqual([true, false]);
    const book = await books.add('Emma');
    expect([await byId.get(7), await byTitle.get('Emma'), await lists.has(1), await counts.has(1)]).toEqual([
      book,
      book,
      false,
      false,
    ]);

    await books.find(1);
    await Promise.all([far.put(2, 'far'), counts.put(2, 1), near.put(8, 'near'), near.put(9, 'near')]);
    expect([await near.get(1), await far.get(1), await books.find(2), await counts.has(2)]).toEqual([
      'loaded',
      'loaded',
      'far',
      false,
    ]);
    expect([await books.both(8), await books.both(9), await far.get(9)]).toEqual(['near', 'called', 'called']);
  });
});

test('a method that throws evicts only with beforeInvocation', () => {
  class Books {
    @CacheEvict('late') @CacheEvict('early', { beforeInvocation: true }) async remove(_id: number) {
      throw new Error('no');
    }
  }
  return withBean(runner, Books, async (books, context) => {
    const caches = [cacheOf(context, 'late'), cacheOf(context, 'early')];
    for (const cache of caches) await cache.put(1, 1);
    await expect(books.remove(1)).rejects.toThrow('no');
    expect(await Promise.all(caches.map((cache) => cache.has(1)))).toEqual([true, false]);
  });
});

test('a hit passes the advice of security, and begins no transaction; an @Async eviction follows its task', () => {
  const seen: string[] = [];
  const Guard = createAdviceDecorator({
    name: 'Guard',
    order: 200,
    around: (call) => (seen.push('guard'), call.proceed()),
  });
  class Books {
    @Transactional() @Cacheable('books') @Guard() async find(id: number) {
      return id;
    }
    @CacheEvict('books') @Async() async remove(_id: number) {}
  }
  return withBean(runner.withConfiguration(DataSourceAutoConfiguration), Books, async (books, context) => {
    const run = jest.spyOn(context.getBean(TransactionManager), 'run');
    await books.find(1);
    await books.find(1);
    expect([seen, run.mock.calls.length]).toEqual([['guard', 'guard'], 1]);
    const removing = books.remove(1);
    expect(cacheOf(context, 'books').getStatistics().removals).toBe(0);
    await removing;
    expect(await cacheOf(context, 'books').has(1)).toBe(false);
  });
});

test("an override inherits its parent's decorators, unless it has some of its own", () => {
  class Base {
    calls = 0;
    @Cacheable('a') one() {
      return ++this.calls;
    }
    @Cacheable('b') two() {
      return ++this.calls;
    }
  }
  class Child extends Base {
    override one() {
      return -super.one();
    }
    @CachePut('c') override two() {
      return super.two();
    }
  }
  return withBean(runner, Child, (child) =>
    expect([child.one(), child.one(), child.two(), child.two()]).toEqual([-1, -1, 2, 3]),
  );
});

test.each<[(...given) => MethodDecorator, unknown[], string]>([
  [Cacheable, [], 'names no cache'],
  [Cacheable, ['a::b'], 'for the names of caches'],
  [Cacheable, ['a', 'b'], 'neither names nor options'],
  [Cacheable, ['a', { cacheNames: 'b' }], 'names its caches twice'],
  [Cacheable, ['a', { ttl: 5 }], 'spring.cache.caches.<name>.time-to-live'],
  [Cacheable, ['a', { allEntries: true }], 'has no option "allEntries"'],
  [Cacheable, ['a', { sync: false }], 'Remove `sync`'],
  [Cacheable, ['a', { key: '#isbn' }], "has #isbn, and the method's parameters are #"],
  [Cacheable, ['a', { key: '#p1' }], "has #p1, and the method's parameters are #"],
  [Cacheable, ['a', { key: 'id' }], 'the key "id", which is more than a path'],
  [Cacheable, ['a', { key: "#id + '-' + #id" }], 'is more than a path'],
  [Cacheable, ['a', { key: '#result.id' }], 'is read before there is one'],
  [Cacheable, ['a', { condition: async () => true }], 'is no synchronous function'],
  [Cacheable, ['a', { types: [Map] }], 'lists Map'],
  [CacheEvict, ['a', { key: '#id', allEntries: true }], 'has both key and allEntries'],
  [CacheEvict, ['a', { allEntries: 'false' }], 'is no boolean'],
])('a mistake stops the start, with its place: %#', async (decorator, given, words) => {
  class Books {
    @decorator(...given) find(id: number) {
      return id;
    }
  }
  const report = await failureOf(Books);
  expect(report).toContain(words);
  expect(report).toMatch(/CACHE_INVALID[^]*Books\.find\(\)[^]*method-plan\.test\.ts:\d+/);
});

test('so does a mistake in a class that only a factory knows', async () => {
  class Hidden {
    @Cacheable() find() {}
  }
  @Configuration()
  class Factory {
    @Bean() hidden(): object {
      return new Hidden();
    }
  }
  expect((await runner.withUserConfiguration(Factory).runAndFail()).message).toContain('Hidden.find() names no cache');
});

test('methods whose keys would meet, or never could, get a warning', () => {
  class Books {
    @Cacheable('books') byId(_id: number) {}
    @Cacheable('books') byYear(_year: number) {}
    @CacheEvict('books') rename(_id: number, _title: string) {}
    @CacheEvict('books') remove(_id: number) {}
  }
  return withBean(runner, Books, (_books, _context, log) => {
    expect(log.events.filter(({ level }) => level === 'warn').map(({ message }) => message)).toEqual([
      expect.stringContaining("Books.byId() and @Cacheable on Books.byYear() get each other's results"),
      expect.stringContaining('Books.rename() makes its key of 2 arguments'),
    ]);
  });
});

test('a write whose unless fails still removes the old entry', () => {
  class Books {
    @CachePut('books', { unless: '#result.draft' }) async save(_id: number) {}
    @CacheEvict('books', { unless: '#result.draft' }) async remove(_id: number) {}
  }
  return withBean(runner, Books, async (books, context) => {
    const cache = cacheOf(context, 'books');
    for (const method of ['save', 'remove'] as const) {
      await cache.put(1, 'old');
      await expect(books[method](1)).rejects.toThrow('reads "draft" of undefined');
      expect(await cache.has(1)).toBe(false);
    }
  });
});
