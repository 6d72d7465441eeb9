import fc from 'fast-check';
import { Container } from '../factory/container';
import {
  after,
  ANY_SCOPE,
  DECLARED,
  graphs,
  outcomeOf,
  runs,
  World,
  type Instance,
  type Phase,
} from './random-graph.fixture';

const NO_CUSTOM_SCOPE = ANY_SCOPE.filter((scope) => scope !== 'job');
const anyGraph = fc.oneof(
  graphs([...DECLARED, 'lookup'], ANY_SCOPE),
  graphs([...DECLARED, 'lookup'], NO_CUSTOM_SCOPE),
  graphs(['field', 'argument', 'lookup'], ['job', 'job', 'prototype']),
  graphs(['field', 'field', 'lookup'], ['singleton']),
);
const declaredGraph = graphs(DECLARED, NO_CUSTOM_SCOPE);
const failures = fc.record({ id: fc.nat(7), phase: fc.constantFrom<Phase>('make', 'init') });
const lookups = fc.array(fc.record({ id: fc.nat(20), delay: fc.nat(25) }), { minLength: 1, maxLength: 6 });
const start = (world: World) => outcomeOf(world.factory.preInstantiateSingletons());

function race(world: World, requests: { id: number; delay: number }[]) {
  const fetch = (id) => world.factory.getBeanAsync(`bean${id}`).then((bean) => world.receive(undefined, bean));
  return Promise.all(requests.map(({ id, delay }) => outcomeOf(after(delay, () => fetch(id % world.nodes.length)))));
}

function expectEachBuiltOnce(world: World) {
  const ids = world.singletons.map(({ id }) => id);
  expect(ids).toEqual([...new Set(ids)]);
}

/** The singletons that the factory has are alive, and hold no singleton but those. */
function expectNothingHalfMade({ factory, nodes }: World) {
  const kept = factory.getSingletonNames().map((name) => factory.getBean<Instance>(name));
  const held = kept.flatMap((bean) => bean.held).filter(({ id }) => nodes[id].scope === 'singleton');
  expect(kept.filter(({ initialised, destroyed }) => initialised !== 1 || destroyed !== 0)).toEqual([]);
  expect(held.filter((bean) => !kept.includes(bean))).toEqual([]);
}

async function expectCleanEnd(world: World) {
  expect(await outcomeOf(world.factory.destroySingletons())).toEqual({ value: undefined });
  expect(world.singletons.filter(({ initialised, destroyed }) => initialised > 1 || destroyed !== initialised)).toEqual(
    [],
  );
  expect(world.faults).toEqual([]);
  expect(world.factory.getSingletonNames()).toEqual([]);
  expect(Container.of(world.factory).scheduler.waiting.size).toBe(0);
}

test('each singleton is built once, is ready when injected, and is destroyed once after its dependents', () =>
  fc.assert(
    fc.asyncProperty(anyGraph, fc.boolean(), async (nodes, concurrentInitialization) => {
      const world = new World(nodes, { concurrentInitialization });
      const { error } = await start(world);
      if (error) expect(error.message).toMatch(/BEAN_CYCLE|SCOPE_MISMATCH/);
      else expectEachBuiltOnce(world);
      expectNothingHalfMade(world);
      await expectCleanEnd(world);
    }),
    runs,
  ));

test('a failure leaves nothing half-made, and a second start succeeds', () =>
  fc.assert(
    fc.asyncProperty(declaredGraph, failures, async (nodes, { id, phase }) => {
      fc.pre(!(await start(new World(nodes))).error);
      const world = new World(nodes);
      world.failure = { id: id % nodes.length, phase };
      const { error } = await start(world);
      expect(error?.cause.message).toBe(world.failure ? undefined : 'injected');
      expectNothingHalfMade(world);
      expect((await start(world)).error).toBeUndefined();
      expectNothingHalfMade(world);
      await expectCleanEnd(world);
    }),
    runs,
  ));

test('racing lookups share their singletons, and all end', () =>
  fc.assert(
    fc.asyncProperty(anyGraph, lookups, async (nodes, requests) => {
      const world = new World(nodes);
      const errors = (await race(world, requests)).flatMap(({ error }) => error ?? []);
      expect(errors.filter(({ code }) => code !== 'BEAN_CYCLE')).toEqual([]);
      if (errors.length === 0) expectEachBuiltOnce(world);
      expectNothingHalfMade(world);
      await expectCleanEnd(world);
    }),
    runs,
  ));

test('a failure among racing lookups leaves nothing half-made', () =>
  fc.assert(
    fc.asyncProperty(anyGraph, lookups, failures, async (nodes, requests, { id, phase }) => {
      const world = new World(nodes);
      world.failure = { id: id % nodes.length, phase };
      await race(world, requests);
      expectNothingHalfMade(world);
      await expectCleanEnd(world);
    }),
    runs,
  ));

test('a set-up that a synchronous lookup gave up on still ends', () =>
  fc.assert(
    fc.asyncProperty(graphs(['field', 'lookup'], ['singleton']), async (nodes) => {
      const world = new World(nodes);
      const { error } = await outcomeOf((async () => world.factory.getBean('bean0'))());
      expect([undefined, 'BEAN_NOT_READY']).toContain(error?.code);
      expect((await outcomeOf(world.factory.getBeanAsync('bean0'))).value.initialised).toBe(1);
      expectEachBuiltOnce(world);
      await expectCleanEnd(world);
    }),
    runs,
  ));

test('closing during a start leaves no singleton alive', () =>
  fc.assert(
    fc.asyncProperty(anyGraph, fc.nat(40), fc.boolean(), fc.boolean(), async (nodes, delay, waits, concurrent) => {
      const world = new World(nodes, { concurrentInitialization: concurrent });
      const started = start(world);
      const close = () => Container.of(world.factory).destroyer.destroyAll(waits ? undefined : Promise.resolve());
      await outcomeOf(after(delay, close));
      await started;
      expect(world.singletons.filter(({ initialised, destroyed }) => destroyed !== initialised)).toEqual([]);
      // Past the deadline, a bean that is still being made cannot keep its dependencies alive.
      if (!waits) world.faults.length = 0;
      await expectCleanEnd(world);
    }),
    runs,
  ));

test('the wiring check refuses exactly what a serial start cannot build', () =>
  fc.assert(
    fc.asyncProperty(declaredGraph, fc.boolean(), async (nodes, allowCircularReferences) => {
      const settings = { allowCircularReferences, concurrentInitialization: false };
      const { errors } = Container.of(new World(nodes, settings).factory).wiring.check();
      const unchecked = Container.of(new World(nodes, settings).factory);
      const { error } = await outcomeOf(unchecked.eagerSingletons.create(new Set()));
      expect([errors[0]?.code, errors[0]?.chain]).toEqual([error?.code, error?.chain]);
    }),
    runs,
  ));

test('a concurrent start succeeds whenever the serial one does, with the same singletons', () =>
  fc.assert(
    fc.asyncProperty(declaredGraph, async (nodes) => {
      const [serial, concurrent] = [false, true].map(
        (concurrentInitialization) => new World(nodes, { concurrentInitialization }),
      );
      fc.pre(!(await start(serial)).error);
      expect((await start(concurrent)).error).toBeUndefined();
      expect(concurrent.factory.getSingletonNames().sort()).toEqual(serial.factory.getSingletonNames().sort());
    }),
    runs,
  ));
