import { all, lazy, ref, token } from '@vernal/core';
import { addJobScope, factoryOf, started } from '../factory/bean-factory.fixture';

// Far more than the call stack holds, which is all that these need. scheduler.test.ts has the chain of 20,000.
const LENGTH = 6000;
const LAST = LENGTH - 1;
const beans = (define: (i: number) => object) =>
  Object.fromEntries(Array.from({ length: LENGTH }, (_, i) => [`bean${i}`, define(i)]));
const around = (i: number) => ref(`bean${(i + 1) % LENGTH}`);
const next = (i: number) => (i < LAST ? [around(i)] : []);
const count = (below = 0) => below + 1;

test.each([
  [
    'singletons that wait',
    (i) => ({ inject: next(i), factory: async (below) => count(below), args: i < LAST ? [] : [0] }),
  ],
  ['prototypes', (i) => ({ inject: next(i), factory: count, scope: 'prototype' })],
  ['scoped beans', (i) => ({ inject: next(i), factory: count, scope: 'job' })],
])('a chain of %s is checked and made', async (_title, define) => {
  const factory = factoryOf(beans(define));
  addJobScope(factory);
  await factory.preInstantiateSingletons();
  expect(await factory.getBeanAsync('bean0')).toBe(LENGTH);
});

test('a chain of factory beans is typed and made', () => {
  class Maker {
    next() {
      return new Maker();
    }
  }
  const factory = factoryOf(beans((i) => (i < LAST ? { factoryBean: `bean${i + 1}`, factoryMethod: 'next' } : Maker)));
  expect(factory.getBean('bean0')).toBeInstanceOf(Maker);
});

test('a chain of depends-on is destroyed from its top', async () => {
  const closed = [];
  const factory = await started(
    beans((i) => ({ dependsOn: i < LAST ? [`bean${i + 1}`] : [], factory: () => ({ close: () => closed.push(i) }) })),
  );
  factory.removeBeanDefinition(`bean${LAST}`);
  expect(closed).toEqual([...Array(LENGTH).keys()]);
});

test('a ring of fields whose beans all wait is built', async () => {
  const factory = await started(beans((i) => ({ factory: async () => ({}), properties: { next: around(i) } })));
  expect(factory.getBean(`bean${LAST}`).next === factory.getBean('bean0')).toBe(true);
});

test('a ring of constructors is refused in a short message', async () => {
  const error = await started(beans((i) => ({ inject: [around(i)], factory: count }))).catch((thrown) => thrown);
  expect(error.description).toBe(`${LENGTH} beans need each other, in a cycle that cannot be built.`);
  expect(error.message.split('\n').length).toBeLessThan(40);
});

test('a failure at the far end is wrapped once', async () => {
  const cause = new Error('refused');
  const error = await started(
    beans((i) => ({ inject: next(i), factory: i < LAST ? count : () => Promise.reject(cause) })),
  ).catch((thrown) => thrown);
  expect([error.cause, error.chain.length]).toEqual([cause, LENGTH]);
});

test('a ring of lazy edges is followed and destroyed', async () => {
  const LINK = token('link');
  const factory = await started(
    beans((i) => ({ type: LINK, inject: [lazy(around(i))], factory: (link) => ({ i, link }) })),
  );
  expect(
    factory
      .getBeanProvider(all(LINK))
      .getObject()
      .filter(({ i, link }) => link.i !== (i + 1) % LENGTH),
  ).toEqual([]);
  await factory.destroySingletons();
  expect(factory.getSingletonNames()).toEqual([]);
});
