import {
  all,
  Autowired,
  BeanFactory,
  BeanNotOfRequiredTypeError,
  createDecorator,
  NoSuchBeanDefinitionError,
  NoUniqueBeanDefinitionError,
  optional,
  PostConstruct,
  PreDestroy,
  ref,
  token,
} from '@vernal/core';
import { factoryOf, started, thrownBy, tick } from './bean-factory.fixture';

class Mailer {}
class Letter {
  constructor(
    readonly to: string,
    readonly copies = 1,
  ) {}
}

describe('getBean', () => {
  test('finds one singleton by name, by type and by both', () => {
    const factory = factoryOf([Mailer]);
    expect(new Set([factory.getBean('mailer'), factory.getBean(Mailer), factory.getBean('mailer', Mailer)]).size).toBe(
      1,
    );
  });

  test('hands explicit arguments to a new instance, and does not remember them', () => {
    const factory = factoryOf({ letter: { beanClass: Letter, scope: 'prototype', args: ['nobody'] } });
    expect(factory.getBean(Letter, 'Ann').to).toBe('Ann');
    expect(factory.getBean('letter', 'Bob', 2)).toEqual(new Letter('Bob', 2));
    expect(factory.getBean('letter', Letter, 'Cy').to).toBe('Cy');
    expect(factory.getBean(Letter).to).toBe('nobody');
    expect(thrownBy(() => factory.getBean(Letter, 'Ann', 2, 3)).code).toBe('BEAN_ARGUMENTS_INVALID');
  });

  test('returns an existing singleton unchanged, whatever the arguments', () => {
    const factory = factoryOf({ letter: { beanClass: Letter, lazy: true } });
    expect(factory.getBean(Letter, 'Ann')).toBe(factory.getBean(Letter, 'Bob'));
  });

  test('by type needs exactly one winner', () => {
    const factory = factoryOf({ a: Mailer, b: Mailer });
    const error = thrownBy(() => factory.getBean(Mailer));
    expect(error).toBeInstanceOf(NoUniqueBeanDefinitionError);
    expect(error).toMatchObject({ code: 'BEAN_AMBIGUOUS', beanType: Mailer, beanNamesFound: ['a', 'b'] });
    expect(thrownBy(() => factory.getBean(Letter))).toMatchObject({
      name: 'NoSuchBeanDefinitionError',
      code: 'BEAN_MISSING',
      beanType: Letter,
    });
  });

  test('converts to the required type, or refuses', () => {
    const factory = factoryOf({ port: { factory: () => '80' }, host: { factory: () => 'db' }, mailer: Mailer });
    expect(factory.getBean('port', Number)).toBe(80);
    expect(() => factory.getBean('host', Number)).toThrow(BeanNotOfRequiredTypeError);
    expect(() => factory.getBean('mailer', Letter)).toThrow(BeanNotOfRequiredTypeError);
  });

  test.each([[undefined], [7], [all(Mailer)]])('refuses the key %p', (key) => {
    expect(thrownBy(() => new BeanFactory().getBean(key)).code).toBe('DEPENDENCY_INVALID');
  });

  test.each([[0], [false], [''], [NaN], [0n], [Symbol('s')], [() => 1], [[]]])(
    'gives and injects the value %p, made once',
    async (bean) => {
      const VALUE = token('value');
      const make = jest.fn(() => bean);
      const factory = await started({
        value: { type: VALUE, factory: make },
        user: { inject: [VALUE, all(VALUE)], factory: (...args) => args },
      });
      expect([factory.getBean(VALUE), factory.getBean(VALUE), await factory.getBeanAsync('value')]).toEqual([
        bean,
        bean,
        bean,
      ]);
      expect(factory.getBean('user')).toEqual([bean, [bean]]);
      expect(make).toHaveBeenCalledTimes(1);
    },
  );
});

describe('a null bean', () => {
  const nothing = () => ({ type: Mailer, factory: () => null, initMethod: 'open' });

  test('is null by name, runs no init method, and is left out of collections', async () => {
    const factory = await started({ mailer: nothing() });
    expect([factory.getBean('mailer'), factory.getBean('&mailer')]).toEqual([null, null]);
    expect(factory.getBeansOfType(Mailer).size).toBe(0);
    expect(factory.getBeanProvider(all(Mailer)).getObject()).toEqual([]);
    expect(thrownBy(() => factory.getBean('mailer', Mailer)).code).toBe('BEAN_NULL');
  });

  test('fails a required injection, and leaves an optional one undefined', async () => {
    const user = (dependency) => ({ mailer: nothing(), user: { inject: [dependency], factory: (mailer) => [mailer] } });
    await expect(started(user(Mailer))).rejects.toMatchObject({ code: 'BEAN_NULL', beanName: 'user' });
    expect((await started(user(optional(Mailer)))).getBean('user')).toEqual([undefined]);
  });

  test('cannot be given properties', () => {
    const factory = factoryOf({ mailer: { ...nothing(), properties: { host: 'smtp' } } });
    expect(() => factory.getBean('mailer')).toThrow(/has properties/);
  });
});

test('questions about beans create none', () => {
  const Audited = createDecorator({ name: 'Audited', on: ['class'], attributes: (by: string) => by });
  @Audited('Ann')
  class Ledger {}
  const factory = factoryOf({
    ledger: Ledger,
    letter: { beanClass: Letter, scope: 'prototype' },
    unknown: { factory: () => 1 },
  });
  expect(['ledger', 'letter', 'unknown'].map((name) => factory.getType(name))).toEqual([Ledger, Letter, undefined]);
  expect([factory.isSingleton('ledger'), factory.isPrototype('ledger'), factory.isPrototype('letter')]).toEqual([
    true,
    false,
    true,
  ]);
  expect([factory.isTypeMatch('ledger', Ledger), factory.isTypeMatch('ledger', Letter)]).toEqual([true, false]);
  expect(factory.getBeanNamesForAnnotation(Audited)).toEqual(['ledger']);
  expect(factory.findAnnotationOnBean('ledger', Audited)).toBe('Ann');
  expect(factory.getSingletonNames()).toEqual([]);
  expect(factory.getBeansWithAnnotation(Audited)).toEqual(new Map([['ledger', factory.getBean(Ledger)]]));
});

describe('a child factory', () => {
  test("sees its parent's beans, and never the reverse", () => {
    const parent = factoryOf([Mailer]);
    const child = factoryOf({ user: { inject: [Mailer], factory: (mailer) => mailer } }, { parent });
    child.registerAlias('mailer', 'post');
    for (const key of ['user', 'post', Mailer]) expect(child.getBean(key)).toBe(parent.getBean(Mailer));
    expect([child.containsBean('mailer'), child.containsLocalBean('mailer'), parent.containsBean('user')]).toEqual([
      true,
      false,
      false,
    ]);
    expect(child.getParentBeanFactory()).toBe(parent);
  });

  test("hides its parent's beans of the same name, and collects the others", () => {
    const parent = factoryOf({ a: Mailer, b: Mailer });
    const child = factoryOf({ a: Mailer }, { parent });
    expect(child.getBean(Mailer)).not.toBe(parent.getBean('a'));
    const [first, second, ...more] = child.getBeanProvider(all(Mailer)).getObject();
    expect([first === child.getBean('a'), second === parent.getBean('b'), more]).toEqual([true, true, []]);
  });

  test("leaves its parent's beans alive when it closes", async () => {
    const close = jest.fn();
    const parent = factoryOf({ pool: { factory: () => ({ close }) } });
    await (await started({ user: { inject: [ref('pool')], factory: () => ({}) } }, { parent })).destroySingletons();
    expect([close.mock.calls, parent.getSingletonNames()]).toEqual([[], ['pool']]);
  });
});

describe('registerSingleton', () => {
  test('adds an object that is injected by its class or token, and is left alone', async () => {
    class Pool {
      afterPropertiesSet = jest.fn();
      [Symbol.dispose] = jest.fn();
    }
    const [pool, PORT] = [new Pool(), token('port')];
    const factory = factoryOf({ user: { inject: [Pool, PORT], factory: (...args) => args } });
    factory.registerSingleton('pool', pool);
    factory.registerSingleton(PORT, 0);
    expect(factory.getBean('user')).toEqual([pool, 0]);
    await factory.destroySingletons();
    expect(factory.getBean('pool')).toBe(pool);
    expect([pool.afterPropertiesSet.mock.calls, pool[Symbol.dispose].mock.calls]).toEqual([[], []]);
    expect(() => factory.registerSingleton('pool', 1)).toThrow(/BEAN_NAME_TAKEN/);
  });

  test('during a creation of that name decides what the bean is, even if the creation fails', () => {
    const winner = new Mailer();
    const factory = factoryOf({
      a: Mailer,
      b: {
        factory() {
          factory.registerSingleton('b', winner);
          throw new Error('no longer needed');
        },
      },
    });
    factory.addBeanPostProcessor({
      postProcessAfterInitialization: (_bean, name) => factory.registerSingleton(name, winner),
    });
    expect(factory.getBean('a')).toBe(winner);
    expect(factory.getBean('b')).toBe(winner);
  });
});

test('the factory and other resolvable dependencies can be injected without being beans', () => {
  const factory = factoryOf({ user: { inject: [BeanFactory, Mailer], factory: (...args) => args } });
  const mailer = new Mailer();
  factory.registerResolvableDependency(Mailer, mailer);
  expect(factory.getBean('user').map((got, i) => got === [factory, mailer][i])).toEqual([true, true]);
  expect(factory.getBeanNamesForType(Mailer)).toEqual([]);
});

describe('an outside object', () => {
  class Job {
    @Autowired mailer: Mailer;
    calls: string[] = [];
    setBeanName(name: string) {
      this.calls.push(name);
    }
    @PostConstruct open() {
      this.calls.push('open');
    }
    @PreDestroy shut() {
      this.calls.push('shut');
    }
  }

  test('can be created, and is destroyed only on request', async () => {
    const factory = factoryOf([Mailer]);
    const job = factory.createBean(Job);
    expect(job.mailer).toBe(factory.getBean(Mailer));
    expect(() => factory.getBean(Job)).toThrow(NoSuchBeanDefinitionError);
    await factory.destroySingletons();
    expect(job.calls).toEqual(['job', 'open']);
    await factory.destroyBean(job);
    expect(job.calls).toEqual(['job', 'open', 'shut']);
  });

  test('can be autowired and initialised apart', () => {
    const factory = factoryOf([Mailer]);
    expect(factory.autowireBean(new Job())).toMatchObject({ mailer: expect.any(Mailer), calls: [] });
    expect(factory.initializeBean(new Job(), 'nightly')).toMatchObject({
      mailer: undefined,
      calls: ['nightly', 'open'],
    });
  });

  test('can be waited for', async () => {
    class Slow {
      async afterPropertiesSet() {
        this.isReady = await tick().then(() => true);
      }
    }
    const factory = new BeanFactory();
    expect((await factory.createBeanAsync(Slow)).isReady).toBe(true);
    expect((await factory.initializeBeanAsync(new Slow())).isReady).toBe(true);
    expect(() => factory.createBean(Slow)).toThrow(/createBeanAsync/);
  });
});
