import { ref } from '@vernal/core';
import { factoryOf, started, tick } from '../factory/bean-factory.fixture';

let log: string[];
beforeEach(() => (log = []));

const bean = (name: string, more = {}) => ({
  factory: () => (log.push(name), { close: () => log.push(`close ${name}`) }),
  ...more,
});
const slow = (name: string, more = {}) => ({
  async factory() {
    log.push(`begin ${name}`);
    await tick();
    return bean(name).factory();
  },
  ...more,
});

test('only singletons that are not lazy are made, in registration order', async () => {
  await started({
    b: bean('b'),
    lazy: bean('lazy', { lazy: true }),
    each: bean('each', { scope: 'prototype' }),
    a: bean('a'),
  });
  expect(log).toEqual(['b', 'a']);
});

test("a bean's set-up may register more, which are made on demand", async () => {
  const factory = factoryOf({ a: { factory: () => factory.registerBean('late', bean('late')) } });
  await factory.preInstantiateSingletons();
  expect([log, factory.containsBean('late')]).toEqual([[], true]);
});

test('afterSingletonsInstantiated is awaited on existing singletons, once all are there', async () => {
  const smart = (name, lazy) => ({
    lazy,
    factory: () => ({ afterSingletonsInstantiated: () => tick().then(() => log.push(name)) }),
  });
  await started({ a: smart('a', false), b: smart('b', true), c: slow('c') });
  expect(log).toEqual(['begin c', 'c', 'a']);
});

test('independent waits overlap, and a dependent waits', async () => {
  await started({
    user: bean('user', { inject: [ref('a'), ref('b')] }),
    a: slow('a'),
    b: slow('b'),
    free: bean('free'),
  });
  expect(log).toEqual(['begin a', 'begin b', 'free', 'a', 'b', 'user']);
});

test('without concurrent initialisation the start is strictly serial', async () => {
  await started({ a: slow('a'), b: slow('b'), free: bean('free') }, { concurrentInitialization: false });
  expect(log).toEqual(['begin a', 'a', 'begin b', 'b', 'free']);
});

test('after a failure nothing more is begun, and those in flight settle and can be destroyed', async () => {
  const cause = new Error('refused');
  const factory = factoryOf({
    a: slow('a'),
    broken: {
      factory() {
        throw cause;
      },
    },
    never: bean('never'),
  });
  await expect(factory.preInstantiateSingletons()).rejects.toMatchObject({ beanName: 'broken', cause });
  await factory.destroySingletons();
  expect(log).toEqual(['begin a', 'a', 'close a']);
});

test('a wiring error stops the start before any bean is made', async () => {
  await expect(started({ a: bean('a'), b: bean('b', { lazy: true, inject: [ref('ghost')] }) })).rejects.toThrow(
    /BEAN_MISSING/,
  );
  expect(log).toEqual([]);
});

describe('depends-on', () => {
  test('makes its beans first, in order, and destroys them last', async () => {
    const factory = await started(
      { a: bean('a', { dependsOn: ['c', 'b'] }), b: bean('b'), c: slow('c', { lazy: true }) },
      { concurrentInitialization: false },
    );
    expect([factory.getDependenciesForBean('a'), factory.getDependentBeans('c')]).toEqual([['c', 'b'], ['a']]);
    await factory.destroySingletons();
    expect(log).toEqual(['begin c', 'c', 'b', 'a', 'close a', 'close b', 'close c']);
  });

  test('is recorded under canonical names', () => {
    const factory = factoryOf({ a: bean('a', { dependsOn: ['other'] }), b: bean('b') });
    factory.registerAlias('b', 'other');
    factory.getBean('a');
    expect(factory.getDependenciesForBean('a')).toEqual(['b']);
  });

  test('refuses a missing bean', async () => {
    await expect(started({ a: bean('a', { dependsOn: ['ghost'] }) })).rejects.toThrow(/"ghost"[^]*its depends-on/);
  });
});
