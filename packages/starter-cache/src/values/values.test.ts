import { describeRedis, redisServer } from '#testing/redis';
import { failureOf, runner, withBean } from '../cache.fixture';
import { Cacheable, CacheEvict, CacheManager, CachePut, SimpleKey } from '../index';
import { describeEachStore } from '../stores.fixture';

class Book {
  constructor(readonly title: string) {}
  shout() {
    return this.title.toUpperCase();
  }
}
class Film {
  constructor(readonly title: string) {}
}
class Stranger {
  #age = 1;
  age = () => this.#age;
}
const hoard = new WeakMap();
class Hoarder {
  get gold() {
    return hoard.get(this);
  }
}
class Colour {
  static RED = new Colour();
}
class Novel extends Book {}

class Echo {
  calls = 0;
  next;
  @Cacheable('values', { types: [Book, Film] }) async get(..._args: unknown[]) {
    this.calls++;
    return this.next;
  }
  @CachePut('values') async put(_id: unknown) {
    return this.next;
  }
  @CacheEvict('values', { key: (pair) => new SimpleKey(...pair) }) async remove(_pair: unknown[]) {}
}

const VALUES = [
  ...[undefined, null, 0, -0, NaN, -Infinity, 0.1 + 0.2, 2n ** 80n, false, '', 'lone \ud800 \0 é', 'lease:1'],
  ...[new Date(86_400_001), /a.b/giu, new URL('https://example.org/a?b'), [], ['date', 0], [undefined, [1n]]],
  ...[
    new Map<unknown, unknown>([
      [{ id: 1 }, [new Date(0)]],
      [1, [2, 3]],
    ]),
    new Set([1, '1', 1n]),
  ],
  ...[Buffer.from([0, 255]), new Float64Array([1.5, 2.5]).subarray(1), new Uint8Array([1, 2]).buffer],
  ...[{ z: undefined, a: { when: new Date(5) } }, JSON.parse('{"__proto__":{"admin":true},"constructor":1}')],
  ...[Object.assign(Object.create(null), { a: 1 }), new Book('Emma'), { books: [new Book('Emma'), new Film('Emma')] }],
  ...[new Novel('Emma'), [new Colour(), Object.assign(new Novel('Emma'), { sequel: new Novel('Emma II') })]],
];

const KEYS = [
  ...[[], [undefined], [null], [1], ['1'], [1n], [[1]], [1, undefined], [0], [-0], [NaN], ['NaN'], [Infinity], [true]],
  ...[['true'], ['a,b'], ['a', 'b'], [['a', 'b']], ['a', ['b']], [['args', 'a', 'b']], ['\0["args","a","b"]'], ['']],
  ...[['["args","a","b"]'], [new Date(0)], [new Date(0).toISOString()], [['date', 0]], [{}], [[]], [{ a: undefined }]],
  ...[[{ a: 1 }], [{ a: '1' }], [new Map([['a', 1]])], [new Set(['a', 1])], [{ title: 'a' }], [new Book('a')]],
  ...[[new Film('a')], [Buffer.from('a')], ['\ud800'], ['\ud801'], ['x'.repeat(999)], [`${'x'.repeat(998)}y`]],
];

describeEachStore((base) => {
  test('a value comes back the same', () =>
    withBean(base(), Echo, async (echo) => {
      for (const [id, value] of VALUES.entries()) {
        echo.next = value;
        await echo.get(id);
        const cached = await echo.get(id);
        expect(cached).toStrictEqual(value);
        if (value && typeof value === 'object') expect(Object.keys(cached)).toEqual(Object.keys(value));
        if (value && typeof value === 'object')
          expect(Object.getPrototypeOf(cached)).toBe(Object.getPrototypeOf(value));
      }
      expect(echo.calls).toBe(VALUES.length);
    }));

  test('shared and circular references are kept', () =>
    withBean(base(), Echo, async (echo) => {
      const author = { books: [] as object[], born: new Date(0) };
      author.books.push({ author, at: author.born }, new Map([[author, author.books]]));
      echo.next = [author];
      await echo.get(1);
      const [copy] = await echo.get(1);
      expect(copy).not.toBe(author);
      expect(copy.books[0].author).toBe(copy);
      expect(copy.books[0].at).toBe(copy.born);
      expect(copy.books[1].get(copy)).toBe(copy.books);
    }));

  test('no caller can change what another gets', () =>
    withBean(base(), Echo, async (echo) => {
      const fresh = () => ({ tags: ['a'], at: new Date(0), bytes: Buffer.from('a'), by: new Map([[1, { n: 1 }]]) });
      echo.next = fresh();
      const got = [...(await Promise.all([echo.get(1), echo.get(1)])), await echo.get(1)];
      for (const each of got) {
        expect(each).toEqual(fresh());
        each.tags.push('b');
        each.at.setTime(9);
        each.bytes.fill(0);
        each.by.get(1).n++;
      }
      expect(await echo.get(1)).toEqual(fresh());
    }));

  test('what would come back changed is refused by name, and a refused put evicts', () =>
    withBean(base(), Echo, async (echo) => {
      const refused: [unknown, string][] = [
        [{ list: [1, new Stranger()] }, 'value.list[1] is an instance of Stranger, whose #private'],
        [new Hoarder(), 'Hoarder, which seems to have state in a WeakMap'],
        [{ colour: Colour.RED }, 'value.colour is a constant of Colour'],
        [new Proxy(new Colour(), {}), 'a proxy of an instance of Colour'],
        [[1, 2].map(() => new (class Twin {})()), 'value[1] is an instance of Twin, and another class has that name'],
        [new URLSearchParams('a=1'), 'an instance of URLSearchParams'],
        [{ run() {} }, 'value.run is a function'],
        [new Map([['secret', Symbol()]]), 'value[0] is a symbol'],
        [{ late: Promise.resolve() }, 'value.late is an instance of Promise'],
        [new (class Shelf extends Map {})(), 'an instance of Shelf'],
        [new Error('x'), 'an instance of Error'],
        [Object.create({ inherited: 1 }), 'a class without a name'],
        [Object.defineProperty({}, 'n', { get: () => 1, enumerable: true }), 'the getter "n"'],
        [{ [Symbol()]: 1 }, 'a symbol for a key'],
        [new Array(2), 'an array with holes'],
        [/a/.exec('a'), 'an array with holes or fields'],
        [Array.from({ length: 600 }).reduce((inner) => [inner], []), 'nested more than 500 deep'],
      ];
      for (const [value, words] of refused) {
        echo.next = value;
        const error = await echo.get(1).catch((thrown) => thrown);
        expect(error.code).toBe('CACHE_VALUE_UNSUPPORTED');
        expect(error.description).toContain('Echo.get() for the cache "values"');
        expect(error.description).toContain(words);
      }
      echo.next = 'old';
      await echo.get(1);
      echo.next = new Stranger();
      await expect(echo.put(1)).rejects.toThrow('Stranger');
      echo.next = 'new';
      expect(await echo.get(1)).toBe('new');
    }));

  test('different arguments never share a key', () =>
    withBean(base(), Echo, async (echo) => {
      for (const round of [1, 2]) {
        for (const [index, args] of KEYS.entries()) {
          echo.next = [round, index];
          expect([args, await echo.get(...args)]).toEqual([args, [1, index]]);
        }
      }
    }));

  test('equal arguments do, and a SimpleKey stands for several', () =>
    withBean(base(), Echo, async (echo, context) => {
      const one = { a: 1, b: new Date(0) };
      await echo.get(one, one);
      await echo.get({ b: new Date(0), a: 1 }, { ...one });
      expect(echo.calls).toBe(1);
      const cache = context.getBean(CacheManager).getCache('values');
      expect(await cache.has(new SimpleKey(one, one))).toBe(true);
      await echo.remove([one, one]);
      expect(await cache.has(new SimpleKey(one, one))).toBe(false);
    }));
});

test('an argument that makes no key is refused before the call', () =>
  withBean(runner, Echo, async (echo) => {
    const circle: unknown[] = [];
    circle.push(circle);
    await expect(echo.get(1, () => 1)).rejects.toThrow('arguments[1] is a function');
    await expect(echo.get(Symbol('a'))).rejects.toThrow('key is a symbol');
    await expect(echo.get(new Novel('Emma'))).rejects.toMatchObject({ code: 'CACHE_KEY_UNSUPPORTED' });
    await expect(echo.get(circle)).rejects.toThrow('contains itself');
    expect(echo.calls).toBe(0);
  }));

test('a class that cannot be rebuilt from its fields, or has the name of another, cannot be listed', () =>
  withBean(runner, Echo, (_echo, context) => {
    class Vault {
      #secret = 1;
      open = () => this.#secret;
    }
    const add = (type) => () => context.getBean(CacheManager).registerTypes(type);
    expect(add(class Safe extends Vault {})).toThrow('Safe, whose #private');
    expect(add(class Shelf extends Map {})).toThrow('built-in state');
    expect(add(class Book {})).toThrow('another class has that name');
    expect(add(undefined)).toThrow('no named class');
  }));

test('a result type that could never be cached stops the start', async () => {
  class Guests {
    @Cacheable('guests') link(): URL {
      return new URL('https://example.org');
    }
    @Cacheable('guests') find(_id: number): Stranger {
      return new Stranger();
    }
  }
  expect(await failureOf(Guests)).toMatch(/Guests\.find\(\) returns a Stranger, whose #private[^]*Return plain data/);
});

describeRedis('a class that nobody has listed', () => {
  test('is read by a replica once that has met it, and is never taken for another of its name', async () => {
    const base = runner.withPropertyValues({ 'spring.data.redis': { url: (await redisServer()).url, timeout: '30s' } });
    const namesake = new (class Novel {})();
    await withBean(base, Echo, async (echo) => {
      echo.next = new Novel('stored');
      for (const id of [1, 2, 3]) await echo.get(id);
    });
    await base.withUserConfiguration(Echo).run(async (context) => {
      const echo = Object.assign(context.getBean(Echo), { next: namesake });
      expect([await echo.get(0), await echo.get(1)]).toStrictEqual([namesake, namesake]);
      echo.next = new Novel('loaded');
      expect([await echo.get(2), await echo.get(3)]).toStrictEqual([new Novel('loaded'), new Novel('stored')]);
    });
  });
});
