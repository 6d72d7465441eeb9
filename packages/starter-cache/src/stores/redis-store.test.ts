import { RedisConnection } from '@vernal/starter-redis';
import { describeRedis, eventually, redisServer, type RedisServer } from '#testing/redis';
import { redisCluster } from '#testing/redis-topologies';
import { failureOf, gate, runner, withBean } from '../cache.fixture';
import { Cacheable, CacheEvict, CacheManager, CachePut } from '../index';

class Books {
  calls = 0;
  title: unknown = 'old';
  during: (() => unknown) | undefined;

  @Cacheable('books') async find(_id: unknown) {
    this.calls++;
    const [title, during] = [this.title, this.during];
    this.during = undefined;
    await during?.();
    return title;
  }
  @CacheEvict('books') async remove(_id: number) {}
  @CacheEvict('books', { allEntries: true }) async reload() {}
  @CacheEvict('books', { allEntries: true }) reloadSoon() {}
  @CachePut('books') async save(_id: number) {
    return this.title;
  }
}

const hasStatus = (context, isReady: boolean) =>
  eventually(() => (context.getBean(RedisConnection).status === 'ready') === isReady);

describeRedis('a cache in Redis', () => {
  let server: RedisServer;
  beforeAll(async () => void (server = await redisServer({ persistent: true })));
  beforeEach(() => server.command('flushall'));
  const inRedis = (...properties: string[]) =>
    runner.withPropertyValues(`spring.data.redis.url=${server.url}`, ...properties);

  test('format 1 is written, and is read', () =>
    withBean(inRedis('spring.cache.redis.key-prefix=shop[1]:'), Books, async (books) => {
      const stored =
        'v1:["object",["at",["date",5],"n",["bigint","7"],"by",["map",["a",["array",[1,["undefined"]]]]]]]';
      const value = { at: new Date(5), n: 7n, by: new Map([['a', [1, undefined]]]) };
      await server.command('set', 'shop[1]:books::"emma"', stored);
      expect(await books.find('emma')).toStrictEqual(value);
      books.title = value;
      await books.find(7);
      expect(await server.command('get', 'shop[1]:books::7')).toBe(stored);
      await books.reload();
      expect(await server.command('keys', '*books::*')).toEqual([]);
    }));

  test.each(['v2:"later"', '\xac\xed Java', 'v1:[', 'v1:{}', 'v1:["temporal",1]', 'v1:["instance",[],"Gone"]'])(
    '%s is a miss, and is replaced',
    (stored) =>
      withBean(inRedis(), Books, async (books) => {
        await server.command('set', 'books::1', stored);
        expect([await books.find(1), await books.find(1), books.calls]).toEqual(['old', 'old', 1]);
      }),
  );

  test('each cache has its time to live', () =>
    withBean(
      inRedis('spring.cache.redis.time-to-live=10h', 'spring.cache.caches.short.time-to-live=1h'),
      Books,
      async (books, context) => {
        await books.find(1);
        await context.getBean(CacheManager).getCache('short').put(1, 1);
        const hoursOf = async (key) => Math.round((await server.command('ttl', key)) / 3600);
        expect([await hoursOf('books::1'), await hoursOf('short::1')]).toEqual([10, 1]);
      },
    ));

  test.each(['remove', 'reload', 'save'] as const)("a slow load does not undo another replica's %s()", (write) =>
    withBean(inRedis(), Books, (first) =>
      withBean(inRedis(), Books, async (second) => {
        const slow = gate();
        first.during = slow.pass;
        const loading = first.find(1);
        await slow.reached;
        first.title = second.title = 'new';
        await second[write](1);
        expect(await first.find(1)).toBe('new');
        slow.open();
        expect([await loading, await second.find(1), second.calls]).toEqual(['old', 'new', 0]);
      }),
    ),
  );

  test('a synchronous method can evict, and cannot be cached', async () => {
    await withBean(inRedis(), Books, async (books) => {
      await books.find(1);
      books.title = 'new';
      books.reloadSoon();
      expect(await books.find(1)).toBe('new');
    });
    class Squares {
      @Cacheable('squares') of(n: number) {
        return n * n;
      }
    }
    expect(await failureOf(Squares, inRedis())).toContain(
      'Squares.of() must wait for Redis, and the method is not async',
    );
  });

  test('while it is away the method is called, with one warning, and its evictions are made up for unasked', () =>
    withBean(inRedis(), Books, async (books, context, log) => {
      await Promise.all([1, 2, 3].map((id) => books.find(id)));
      await server.stop();
      await hasStatus(context, false);
      Object.assign(books, { title: 'new', calls: 0 });
      expect([await Promise.all([books.find(1), books.find(1)]), await books.find(1), books.calls]).toEqual([
        ['new', 'new'],
        'new',
        2,
      ]);
      await books.remove(1);
      await books.save(2);
      expect(log.text.match(/The cache "books" cannot use Redis/g)).toHaveLength(1);
      await server.start();
      await eventually(async () => (await server.command('keys', 'books::*')).join() === 'books::3');
      expect(await Promise.all([1, 2, 3].map((id) => books.find(id)))).toEqual(['new', 'new', 'old']);
    }));

  test('the first read after a silence is not served what was evicted, however many keys that were', () =>
    withBean(inRedis('spring.data.redis.timeout=500ms'), Books, async (books, context) => {
      await books.find(1);
      server.pause();
      books.title = 'new';
      expect(await books.find(1)).toBe('new');
      await hasStatus(context, false);
      for (let id = 1; id < 1100; id++) await books.remove(id);
      const first = new Promise((resolve) =>
        context.getBean(RedisConnection).once('ready', () => resolve(books.find(1))),
      );
      server.resume();
      expect(await first).toBe('new');
    }));

  test('evictions that are still missed at the end are an error in the log', async () => {
    const log = await withBean(inRedis(), Books, async (books, _context, log) => {
      await server.stop();
      await books.remove(1);
      return log;
    });
    await server.start();
    expect((log as { text: string }).text).toContain('may hold stale entries');
  });

  test('a server that is out of memory still serves and evicts', () =>
    withBean(inRedis(), Books, async (books) => {
      await Promise.all([books.find(1), books.find(2)]);
      await server.command('config', 'set', 'maxmemory', 1);
      books.title = 'new';
      await books.remove(1);
      const found = [await books.find(1), await books.find(2)];
      await server.command('config', 'set', 'maxmemory', 0);
      expect(found).toEqual(['new', 'old']);
    }));

  test('a cluster holds it, and is cleared on every node', async () => {
    const { nodes, servers } = await redisCluster();
    await withBean(
      runner.withPropertyValues(`spring.data.redis.cluster.nodes=${nodes}`),
      Books,
      async (books, _context, log) => {
        const findAll = () => Promise.all(Array.from({ length: 30 }, (_, id) => books.find(id)));
        const held = () =>
          Promise.all(servers.map(async (node) => (await node.command('keys', 'books::*')).length > 0));
        await findAll();
        await books.remove(1);
        await findAll();
        expect([books.calls, await held()]).toEqual([31, [true, true, true]]);
        await books.reload();
        expect(await held()).toEqual([false, false, false]);
        expect(log.text).not.toContain('cannot use Redis');
      },
    );
  });
});
