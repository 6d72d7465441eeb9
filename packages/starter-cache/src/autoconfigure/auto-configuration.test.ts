import { ActuatorAutoConfiguration, MeterRegistry } from '@vernal/starter-actuator';
import { ApplicationContextRunner } from '@vernal/test';
import { freePort } from '#testing/redis';
import { failureOf, runner, withBean } from '../cache.fixture';
import { Cacheable, CacheClock, CacheManager, EnableCaching, ManualCacheClock } from '../index';

class Counter {
  calls = 0;
  @Cacheable('bookCovers') async next(_id: number) {
    return ++this.calls;
  }
}

const withProperties = (cache: object) => runner.withPropertyValues({ 'spring.cache': cache });

test.each([
  withProperties({ 'time-to-live': '10m' }),
  withProperties({ 'redis.time-to-live': 600_000 }),
  withProperties({ type: 'caffeine', 'caffeine.spec': 'maximumSize=5, expireAfterWrite=600s,recordStats' }),
  withProperties({ 'time-to-live': '1s', 'caches.bookCovers.time-to-live': '10m' }),
  runner.withEnvironmentVariables({ SPRING_CACHE_CACHES_BOOKCOVERS_TIMETOLIVE: '10m' }),
])('an entry lives for ten minutes: %#', (base) => {
  const clock = new ManualCacheClock();
  return withBean(base.withBean(CacheClock, clock), Counter, async (counter) => {
    await counter.next(1);
    clock.advance('599s');
    expect(await counter.next(1)).toBe(1);
    clock.advance(1000);
    expect(await counter.next(1)).toBe(2);
  });
});

test('with expireAfterAccess it lives while it is read', () => {
  const clock = new ManualCacheClock();
  return withBean(
    withProperties({ 'caffeine.spec': 'expireAfterAccess=10s' }).withBean(CacheClock, clock),
    Counter,
    async (counter) => {
      const found: number[] = [];
      for (const seconds of [0, 9, 9, 10]) found.push((clock.advance(seconds * 1000), await counter.next(1)));
      expect(found).toEqual([1, 1, 1, 2]);
    },
  );
});

test('the entry that was read longest ago gives way', () =>
  withBean(withProperties({ 'maximum-size': 2 }), Counter, async (counter) => {
    const found: number[] = [];
    for (const id of [1, 2, 1, 3, 1, 2]) found.push(await counter.next(id));
    expect(found).toEqual([1, 2, 1, 3, 1, 4]);
  }));

test('with the type none every call is made', () =>
  withBean(withProperties({ type: 'NONE' }), Counter, async (counter) => {
    expect([...(await Promise.all([counter.next(1), counter.next(1)])), await counter.next(1)]).toEqual([1, 2, 3]);
  }));

test('without cache-null-values, a null takes the entry away', () =>
  withProperties({ 'redis.cache-null-values': false }).run(async (context) => {
    const cache = context.getBean(CacheManager).getCache('a');
    await cache.put(1, 'old');
    await cache.put(1, null);
    expect([await cache.get(1, () => undefined), await cache.has(1)]).toEqual([undefined, false]);
  }));

test.each([
  [{ type: 'redis' }, 'set spring.data.redis.url'],
  [{ type: 'hazelcast' }, 'spring.cache.type'],
  [{ 'cache-names': 'authors' }, 'spring.cache.cache-names has only authors'],
  [{ 'maximum-size': 0 }, 'asks for 0 entries'],
  [{ 'time-to-live': '-1s' }, 'is negative'],
  [{ 'caffeine.spec': 'weakKeys' }, 'has "weakKeys"'],
  [{ 'redis.use-key-prefix': false }, 'share their keys'],
])('%j stops the start', async (properties, words) => {
  expect(await failureOf(Counter, withProperties(properties))).toContain(words);
});

test('settings for a cache that nothing names get a warning', () =>
  withBean(withProperties({ 'caches.cover.maximum-size': 5 }), Counter, (_counter, _context, log) => {
    expect(log.text).toContain('spring.cache.caches.cover is for a cache that no method names');
  }));

test("a CacheManager of the application's own is refused", async () => {
  const failure = await runner.withBean('mine', CacheManager, {} as CacheManager).runAndFail();
  expect(failure.message).toContain('"mine" is a CacheManager, which the cached methods would not use');
});

test('@EnableCaching works without the auto-configuration, and beside it', async () => {
  @EnableCaching()
  class Cached extends Counter {}
  for (const base of [new ApplicationContextRunner(), runner])
    await withBean(base, Cached, async (counter) =>
      expect([await counter.next(1), await counter.next(1)]).toEqual([1, 1]),
    );
});

describe('with the actuator', () => {
  const observed = runner
    .withConfiguration(ActuatorAutoConfiguration)
    .withWebApplicationType('servlet')
    .withPropertyValues('management.endpoints.web.exposure.include=health,prometheus');

  test('it has health and metrics', () =>
    withBean(observed.withPropertyValues('spring.cache.maximum-size=1'), Counter, async (counter, context) => {
      for (const id of [1, 1, 1, 2]) await counter.next(id);
      expect(context.getBean('cacheHealthIndicator').health()).toMatchObject({
        status: 'UP',
        details: { store: 'memory', caches: ['bookCovers'] },
      });
      const registry = context.getBean(MeterRegistry).getPrometheusRegistry();
      await registry.metrics();
      expect((await registry.metrics()).match(/^cache_.*/gm)).toEqual([
        'cache_gets_total{cache="bookCovers",result="hit"} 2',
        'cache_gets_total{cache="bookCovers",result="miss"} 2',
        'cache_puts_total{cache="bookCovers"} 2',
        'cache_removals_total{cache="bookCovers"} 0',
        'cache_evictions_total{cache="bookCovers"} 1',
        'cache_errors_total{cache="bookCovers"} 0',
        'cache_size{cache="bookCovers"} 1',
      ]);
    }));

  test('without its Redis it is UNKNOWN, and counts what is to be made up for', async () => {
    const redis = { url: `redis://127.0.0.1:${await freePort()}`, 'fail-fast': false };
    await withBean(observed.withPropertyValues({ 'spring.data.redis': redis }), Counter, async (counter, context) => {
      expect(await counter.next(1)).toBe(1);
      await context.getBean(CacheManager).getCache('bookCovers').evict(1);
      expect(context.getBean('cacheHealthIndicator').health()).toMatchObject({
        status: 'UNKNOWN',
        details: { pendingEvictions: 1 },
      });
    });
  });
});
