import { Autowired, BeanIsNotAFactoryError, FactoryBean, Implements, ref } from '@vernal/core';
import { factoryOf, started, thrownBy, tick } from '../factory/bean-factory.fixture';

class Pool {
  afterPropertiesSet = jest.fn();
  setBeanName = jest.fn();
  [Symbol.dispose] = jest.fn();
}
class Pools extends FactoryBean<Pool> {
  made = 0;
  getObject() {
    this.made++;
    return new Pool();
  }
  getObjectType() {
    return Pool;
  }
}
const pools = (overrides) => ({ type: Pools, factory: () => Object.assign(new Pools(), overrides) });

test('the name gives the product, and any number of & the factory, also through an alias or a child factory', () => {
  const parent = factoryOf({ pool: Pools });
  parent.registerAlias('pool', 'db');
  for (const factory of [parent, factoryOf({}, { parent })]) {
    expect(factory.getBean('db')).toBe(factory.getBean(Pool));
    for (const name of ['&pool', '&&pool', '&db']) expect(factory.getBean(name)).toBe(factory.getBean(Pools));
  }
});

test('both types are known before anything is made', () => {
  const factory = factoryOf({ pool: Pools, plain: Pool });
  expect([factory.getType('pool'), factory.getType('&pool')]).toEqual([Pool, Pools]);
  expect([factory.getBeanNamesForType(Pool), factory.getBeanNamesForType(Pools)]).toEqual([
    ['pool', 'plain'],
    ['&pool'],
  ]);
  expect([factory.isFactoryBean('pool'), factory.isFactoryBean('plain')]).toEqual([true, false]);
  expect([factory.containsBean('&pool'), factory.containsBean('&plain')]).toEqual([true, false]);
  expect(factory.getSingletonNames()).toEqual([]);
});

test('a product type that depends on state is known once the factory exists', () => {
  class Configured extends Pools {
    #type = Pool;
    getObjectType() {
      return this.#type;
    }
  }
  const factory = factoryOf({ pool: Configured });
  factory.getBean('&pool');
  expect(factory.getBean(Pool)).toBeInstanceOf(Pool);
});

test('& on an ordinary bean is refused, even if it has getObject', () => {
  const factory = factoryOf({ store: { factory: () => ({ getObject: () => 1 }) } });
  expect(factory.getBean('store')).toHaveProperty('getObject');
  expect(() => factory.getBean('&store')).toThrow(BeanIsNotAFactoryError);
});

test('@Implements, an untyped factory function and registerSingleton all give a FactoryBean', () => {
  @Implements(FactoryBean)
  class Zero {
    getObject() {
      return 0;
    }
  }
  const factory = factoryOf({ a: Zero, b: { factory: () => new Zero() } });
  factory.registerSingleton('c', new Zero());
  expect(['a', 'b', 'c'].map((name) => factory.getBean(name))).toEqual([0, 0, 0]);
});

test('the factory is eager, and the product lazy unless it asks otherwise', async () => {
  const factory = await started({ lazy: Pools, eager: pools({ isEagerInit: () => true }) });
  expect(factory.getSingletonNames()).toEqual(['lazy', 'eager']);
  expect([factory.getBean('&lazy').made, factory.getBean('&eager').made]).toEqual([0, 1]);
});

test('the product is kept only if both it and its factory are singletons', () => {
  const factory = factoryOf({
    a: Pools,
    b: pools({ isSingleton: () => false }),
    c: { beanClass: Pools, scope: 'prototype' },
  });
  expect(['a', 'b', 'c'].map((name) => factory.getBean(name) === factory.getBean(name))).toEqual([true, false, false]);
  expect(['a', 'b', '&b', 'c'].map((name) => factory.isSingleton(name))).toEqual([true, false, true, false]);
});

test('racing requests share one asynchronous product', async () => {
  const factory = factoryOf({ pool: pools({ getObject: () => tick().then(() => new Pool()) }) });
  const [first, second] = await Promise.all([factory.getBeanAsync(Pool), factory.getBeanAsync('pool')]);
  expect(first).toBe(second);
});

test('the product of a re-entrant call wins', () => {
  let calls = 0;
  const factory = factoryOf({
    pool: pools({ getObject: () => (++calls === 1 ? `outer ${factory.getBean('pool')}` : 'inner') }),
  });
  expect([factory.getBean('pool'), calls]).toEqual(['inner', 2]);
});

test('a product passes only the after-initialisation processors, and is not destroyed', async () => {
  const factory = factoryOf({ pool: Pools });
  const seen = [];
  factory.addBeanPostProcessor({
    postProcessBeforeInitialization: (bean) => void seen.push(`before ${bean.constructor.name}`),
    postProcessAfterInitialization: (bean, name) => void seen.push(`after ${bean.constructor.name} ${name}`),
  });
  const pool = factory.getBean(Pool);
  await factory.destroySingletons();
  expect(seen).toEqual(['before Pools', 'after Pools pool', 'after Pool pool']);
  for (const callback of [pool.afterPropertiesSet, pool.setBeanName, pool[Symbol.dispose]])
    expect(callback).not.toHaveBeenCalled();
  expect(factory.getBean(Pool)).not.toBe(pool);
});

test('a failure names getObject or the processor, and can be retried', () => {
  const getObject = jest
    .fn(() => new Pool())
    .mockImplementationOnce(() => {
      throw new Error('refused');
    });
  const factory = factoryOf({ pool: pools({ getObject }), other: Pools });
  expect(() => factory.getBean('pool')).toThrow(/failed in getObject\(\): refused/);
  expect(factory.getBean('pool')).toBeInstanceOf(Pool);
  factory.addBeanPostProcessor({
    postProcessAfterInitialization(bean) {
      if (bean instanceof Pool) throw new Error('no');
    },
  });
  expect(() => factory.getBean('other')).toThrow(/postProcessAfterInitialization\(\): no/);
});

test("a synthetic factory's product is not processed", () => {
  const factory = factoryOf({ pool: { beanClass: Pools, synthetic: true } });
  factory.addBeanPostProcessor({ postProcessAfterInitialization: () => 'processed' });
  expect(factory.getBean('pool')).toBeInstanceOf(Pool);
});

test('closing waits for a product that is being made, and forgets it', async () => {
  const factory = factoryOf({ pool: pools({ getObject: () => tick().then(() => new Pool()) }) });
  const [first] = await Promise.all([factory.getBeanAsync('pool'), factory.destroySingletons()]);
  expect(await factory.getBeanAsync('pool')).not.toBe(first);
});

test('a null product is a null bean', () => {
  expect(factoryOf({ pool: pools({ getObject: () => null }) }).getBean('pool')).toBeNull();
});

describe('a cycle through a half-built factory', () => {
  const cycle = (getObject) => {
    class Needy extends FactoryBean {
      @Autowired(ref('user')) user;
      getObject() {
        return getObject();
      }
    }
    return factoryOf({ pool: Needy, user: { inject: [ref('pool')], factory: (pool) => ({ pool }) } });
  };

  test('gets a product that is neither processed nor kept', () => {
    const factory = cycle(() => new Pool());
    factory.addBeanPostProcessor({
      postProcessAfterInitialization: (bean) => (bean instanceof Pool ? 'processed' : bean),
    });
    expect(factory.getBean('pool')).toBe('processed');
    expect(factory.getBean('user').pool).toBeInstanceOf(Pool);
  });

  test.each([
    () => null,
    () => {
      throw new Error('not initialised');
    },
  ])('fails when there is no product yet', (getObject) => {
    expect(thrownBy(() => cycle(getObject).getBean('pool')).name).toBe('BeanCurrentlyInCreationError');
  });
});
