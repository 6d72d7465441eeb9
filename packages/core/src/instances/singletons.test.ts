import { Autowired, BeanCurrentlyInCreationError, Lazy, lazy, provider, ref, type Ref } from '@vernal/core';
import { addJobScope, factoryOf, started, thrownBy, tick } from '../factory/bean-factory.fixture';

class Link {
  next;
  constructor(next = undefined) {
    this.next = next;
  }
}
const field = (next, more = {}) => ({ beanClass: Link, properties: { next: ref(next) }, ...more });
const argument = (next, more = {}) => ({ beanClass: Link, inject: [ref(next)], ...more });
const prototype = { scope: 'prototype' };

function expectRing(factory) {
  const [a, b] = [factory.getBean('a'), factory.getBean('b')];
  expect(a.next).toBe(b);
  expect(b.next).toBe(a);
}

describe('a cycle', () => {
  test('of fields and setters succeeds: the second bean finishes first, holding the half-built first', async () => {
    const log = [];
    class A {
      @Autowired(() => B) next: Ref<B>;
      afterPropertiesSet() {
        log.push('a');
      }
    }
    class B {
      @Autowired setNext(next: A) {
        this.next = next;
      }
      afterPropertiesSet() {
        log.push(`b, while a has ${this.next.next}`);
      }
    }
    expectRing(await started([A, B]));
    expect(log).toEqual(['b, while a has undefined', 'a']);
  });

  test.each([
    ['two constructors', { a: argument('b'), b: argument('a') }],
    ['three constructors', { a: argument('b'), b: argument('c'), c: argument('a') }],
    ['a constructor and then a field', { a: argument('b'), b: field('a') }],
    ['depends-on', { a: { beanClass: Link, dependsOn: ['b'] }, b: { beanClass: Link, dependsOn: ['a'] } }],
    [
      'depends-on, transitively',
      Object.fromEntries(['ab', 'bc', 'ca'].map(([name, next]) => [name, { beanClass: Link, dependsOn: [next] }])),
    ],
  ])('of %s is refused, by the check and by a lookup', async (_title, beans) => {
    const chain = [...Object.keys(beans), 'a'];
    await expect(started(beans)).rejects.toMatchObject({ name: 'BeanCurrentlyInCreationError', chain });
    expect(thrownBy(() => factoryOf(beans).getBean('a'))).toMatchObject({ code: 'BEAN_CYCLE', chain });
  });

  test('of a field and then a constructor succeeds, also when the first bean waits', async () => {
    expectRing(await started({ a: field('b'), b: argument('a') }));
    expectRing(await started({ a: field('b', { factory: () => tick().then(() => new Link()) }), b: argument('a') }));
  });

  test('of prototypes is refused on the first request', async () => {
    const factory = await started({ a: field('b', prototype), b: field('a', prototype) });
    expect(() => factory.getBean('a')).toThrow(BeanCurrentlyInCreationError);
  });

  test('of a singleton and a prototype succeeds only from the singleton', () => {
    const beans = { a: field('b'), b: field('a', prototype) };
    const a = factoryOf(beans).getBean('a');
    expect(a.next.next).toBe(a);
    expect(() => factoryOf(beans).getBean('b')).toThrow(BeanCurrentlyInCreationError);
  });

  test('in a custom scope is refused', () => {
    const factory = factoryOf({ a: field('b', { scope: 'job' }), b: field('a', { scope: 'job' }) });
    addJobScope(factory);
    expect(() => factory.getBean('a')).toThrow(BeanCurrentlyInCreationError);
  });

  test('of fields is refused when cycles are switched off', async () => {
    await expect(started({ a: field('b'), b: field('a') }, { allowCircularReferences: false })).rejects.toThrow(
      /switched off/,
    );
  });

  test.each(['setBeanFactory', 'afterPropertiesSet'])(
    'closed by a lookup in %s gets the early reference',
    (callback) => {
      const factory = factoryOf({
        a: {
          factory: () => ({
            [callback]() {
              this.next = factory.getBean('b');
            },
          }),
        },
        b: argument('a'),
      });
      expectRing(factory);
    },
  );

  test('through a factory method whose half-built owner makes it throw suggests a static method', () => {
    class Settings {
      @Autowired(ref('url')) url;
      host;
      @Autowired(ref('host')) setHost(host) {
        this.host = host;
      }
      makeUrl() {
        return this.host.toLowerCase();
      }
    }
    const factory = factoryOf({
      settings: Settings,
      url: { factoryBean: 'settings', factoryMethod: 'makeUrl' },
      host: { factory: () => 'DB' },
    });
    expect(() => factory.getBean(Settings)).toThrow(/Make the method static/);
  });

  test('is broken by lazy(), provider() or @Lazy on one edge', async () => {
    class Marked {
      constructor(@Lazy @Autowired(ref('b')) readonly next) {}
    }
    for (const a of [
      { beanClass: Link, inject: [lazy(ref('b'))] },
      { beanClass: Link, inject: [provider(ref('b'))] },
      Marked,
    ]) {
      const factory = await started({ a, b: argument('a') });
      const { next } = factory.getBean('a');
      expect((next.getObject?.() ?? next).next).toBe(factory.getBean('a'));
    }
  });
});

describe('a post-processor in a cycle', () => {
  const wrap = (bean, name) => (name === 'a' ? new Proxy(bean, {}) : bean);
  function wrapped(processor, options = {}) {
    const factory = factoryOf(
      {
        a: field('b', { customizers: [(a) => (a.other = factory.getBean('c'))] }),
        b: field('a'),
        c: field('a'),
        alone: Link,
      },
      options,
    );
    factory.addBeanPostProcessor(processor);
    return factory;
  }

  test('makes one early reference, only when needed, which everyone shares', async () => {
    const getEarlyBeanReference = jest.fn(wrap);
    const factory = wrapped({ getEarlyBeanReference });
    await factory.preInstantiateSingletons();
    expectRing(factory);
    expect(getEarlyBeanReference).toHaveBeenCalledTimes(1);
    expect(factory.getBean('c').next).toBe(getEarlyBeanReference.mock.results[0].value);
  });

  test('gets the early reference of the one before it', () => {
    const factory = wrapped({ getEarlyBeanReference: (bean) => [bean] });
    factory.addBeanPostProcessor({ getEarlyBeanReference: (bean) => [bean] });
    expect(factory.getBean('a')).toEqual([[expect.any(Link)]]);
  });

  test('is not asked for the early reference of a synthetic bean', () => {
    const factory = wrapped({ getEarlyBeanReference: () => 'early' });
    factory.getBeanDefinition('a').synthetic = true;
    expectRing(factory);
  });

  test('may not replace a bean whose raw version has gone out, and nothing is left behind', () => {
    const factory = wrapped({ postProcessAfterInitialization: wrap });
    expect(thrownBy(() => factory.getBean('a'))).toMatchObject({
      name: 'BeanCurrentlyInCreationError',
      code: 'BEAN_REPLACED_IN_CYCLE',
    });
    expect(factory.getSingletonNames()).toEqual([]);
  });

  test('may when raw injection is allowed, and the holders keep the raw bean', () => {
    const factory = wrapped({ postProcessAfterInitialization: wrap }, { allowRawInjectionDespiteWrapping: true });
    const a = factory.getBean('a');
    expect(a.next.next).not.toBe(a);
    expect(a.next.next.next).toBe(a.next);
  });
});

test('a failed bean takes along those that got its early reference, and a retry starts afresh', async () => {
  const close = jest.fn();
  const open = jest.fn().mockRejectedValueOnce(new Error('refused'));
  const factory = factoryOf({
    a: field('b', { factory: () => ({ open }), initMethod: 'open' }),
    b: field('a', { factory: () => ({ close }) }),
  });
  await expect(factory.getBeanAsync('a')).rejects.toThrow(/refused/);
  expect([close.mock.calls.length, factory.getSingletonNames()]).toEqual([1, []]);
  await factory.getBeanAsync('a');
  expectRing(factory);
});

test('a lookup after an await closes a cycle, also in a bean that has been injected with a new one', async () => {
  class Host {
    @Autowired(ref('other')) other;
    async afterPropertiesSet() {
      await tick();
      this.next = await factory.getBeanAsync('b');
    }
  }
  const factory = factoryOf({ a: Host, b: argument('a'), other: Link });
  await factory.getBeanAsync('a');
  expectRing(factory);
});
