import { BeanFactory, optional, ref } from '@vernal/core';
import fc from 'fast-check';
import { Container } from '../factory/container';
import { runs } from './random-graph.fixture';

const definitions = fc.record({
  scope: fc.constantFrom('singleton', 'prototype', 'prototype', 'job', 'proxied job'),
  needs: fc.array(fc.record({ by: fc.integer({ min: 1, max: 4 }), isOptional: fc.boolean() }), { maxLength: 4 }),
  kind: fc.constantFrom(
    'plain',
    'plain',
    'plain',
    'initialised',
    'flaky',
    'fetching',
    'disposable',
    'aware',
    'replaced',
  ),
});
const id = fc.nat(4);
const steps = fc.oneof(
  { weight: 12, arbitrary: fc.record({ get: id }) },
  { weight: 2, arbitrary: fc.record({ define: id, as: definitions }) },
  { weight: 4, arbitrary: fc.constant({ nextJob: true }) },
  fc.record({ remove: id }),
  fc.constant({ process: true }),
  fc.constant({ destroy: true }),
  { weight: 4, arbitrary: fc.constant({ start: true }) },
);

/** Everything that a caller can see of the steps. Each instance has a serial number, so identity shows too. */
async function transcript(initial, script, hasShortcuts: boolean) {
  const factory = new BeanFactory({ allowBeanDefinitionOverriding: true });
  if (!hasShortcuts) Object.assign(Container.of(factory).shortcuts, { remember() {}, makerOf() {} });
  if (!hasShortcuts) Container.of(factory).directSingletons.begin = () => false;
  const kept = new Map();
  const callbacks: (() => unknown)[] = [];
  factory.registerScope('job', {
    get: (name, create) => kept.get(name) ?? kept.set(name, create()).get(name),
    remove: (name) => kept.delete(name),
    registerDestructionCallback: (_name, callback) => callbacks.push(callback),
  });
  let made = 0;
  const define = (at: number, { scope, needs, kind }) => {
    class Bean {
      serial = made++;
      args: unknown[];
      constructor(...args: unknown[]) {
        if (kind === 'flaky' && this.serial % 3 === 2) throw new Error('flaky');
        this.args = kind === 'fetching' ? [factory.getBean(`bean${at + 1}`), ...args] : args;
        if (kind === 'aware') Object.assign(this, { setBeanName: (name) => this.args.push(name) });
        if (kind === 'replaced') return { ...this, afterPropertiesSet: () => made++ };
      }
    }
    if (kind === 'initialised') Object.assign(Bean.prototype, { afterPropertiesSet: () => made++ });
    if (kind === 'disposable') Object.assign(Bean.prototype, { [Symbol.dispose]: () => made++ });
    const inject = needs.map(({ by, isOptional }) => {
      const other = ref(`bean${at + by}`);
      return isOptional || at + by > 4 ? optional(other) : other;
    });
    factory.registerBeanDefinition(`bean${at}`, {
      beanClass: Bean,
      inject,
      scope: scope.replace('proxied ', ''),
      scopedProxy: scope === 'proxied job',
    });
  };
  // Dependencies first, so that they are at hand.
  for (const at of [4, 3, 2, 1, 0]) define(at, initial[at]);

  const seen: unknown[] = [];
  for (const step of script) {
    try {
      if ('get' in step) seen.push(JSON.stringify(factory.getBean(`bean${step.get}`)));
      else if ('define' in step) define(step.define, step.as);
      else if ('nextJob' in step) {
        for (const callback of callbacks.splice(0)) callback();
        kept.clear();
      } else if ('remove' in step) factory.removeBeanDefinition(`bean${step.remove}`);
      else if ('process' in step) factory.addBeanPostProcessor({ postProcessAfterInitialization: (bean) => [bean] });
      else if ('start' in step) await factory.preInstantiateSingletons();
      else await factory.destroySingletons();
    } catch (error) {
      seen.push(error.message);
    }
  }
  const names = factory.getSingletonNames();
  return [seen, made, names, names.map((name) => factory.getDependentBeans(name))];
}

test('a shortcut gives what the general path gives', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(definitions, { minLength: 5, maxLength: 5 }),
      fc.array(steps, { minLength: 10, maxLength: 40 }),
      async (initial, script) =>
        expect(await transcript(initial, script, true)).toEqual(await transcript(initial, script, false)),
    ),
    runs,
  ));

test('a plain singleton is made without a step', async () => {
  class Pool {}
  class Orders {
    constructor(readonly pool: Pool) {}
  }
  const factory = new BeanFactory();
  factory.registerBean(Pool);
  factory.registerBean(Orders, { inject: [Pool] });
  const begin = jest.spyOn(Container.of(factory).directSingletons, 'begin');
  await factory.preInstantiateSingletons();
  expect(begin.mock.results.map(({ value }) => value)).toEqual([undefined, undefined]);
  expect(factory.getBean(Orders).pool).toBe(factory.getBean(Pool));
});

test('a plain prototype gets a shortcut', () => {
  class Note {}
  const factory = new BeanFactory();
  factory.registerBean(Note, { scope: 'prototype' });
  const first = factory.getBean(Note);
  expect(Container.of(factory).shortcuts.known.has(Note)).toBe(true);
  expect(factory.getBean(Note)).not.toBe(first);
});

test('a plain scoped bean gets a shortcut, and its scope still keeps the instance', () => {
  class Visit {
    id = Symbol();
  }
  const kept = new Map();
  const factory = new BeanFactory();
  factory.registerScope('job', { get: (name, create) => kept.get(name) ?? kept.set(name, create()).get(name) });
  factory.registerBean(Visit, { scope: 'job', scopedProxy: true });
  const visit = factory.getBean(Visit);
  const first = visit.id;
  const { shortcuts, registry } = Container.of(factory);
  expect(shortcuts.makerOf(registry.find('visit'))).toBeDefined();
  kept.clear();
  expect(new Set([first, visit.id, visit.id]).size).toBe(2);
});

test('a lookup in a factory function is a dependency, also when it has been made before', () => {
  const factory = new BeanFactory();
  factory.registerBean('pool', { factory: () => ({}) });
  factory.registerBean('orders', { factory: () => [factory.getBean('pool')] });
  factory.getBean('pool');
  factory.getBean('orders');
  expect(factory.getDependentBeans('pool')).toEqual(['orders']);
});

test('a lookup by class becomes ambiguous once a second untyped singleton turns out to have it', () => {
  class Pool {}
  const factory = new BeanFactory();
  for (const name of ['first', 'second']) factory.registerBean(name, { factory: () => new Pool() });
  expect(factory.getBean('first')).toBe(factory.getBean(Pool));
  factory.getBean('second');
  expect(() => factory.getBean(Pool)).toThrow(/BEAN_AMBIGUOUS/);
});
