import { Autowired, BeanFactory, PostConstruct, PreDestroy, ref } from '@vernal/core';
import fc from 'fast-check';

/** `PROPERTY_RUNS=100000 PROPERTY_SEED=7 npx jest properties` searches further than CI does. */
export const runs = { seed: Number(process.env.PROPERTY_SEED ?? 1), numRuns: Number(process.env.PROPERTY_RUNS ?? 100) };

export type EdgeKind = 'argument' | 'field' | 'dependsOn' | 'lookup';
export type Phase = 'make' | 'init';

export interface Node {
  scope: string;
  lazy: boolean;
  edges: { to: number; kind: EdgeKind }[];
  /** How many turns of the microtask queue each phase takes. With 0 it is synchronous. */
  waits: Record<Phase | 'destroy', number>;
}

const turns = fc.oneof(fc.constant(0), fc.integer({ min: 0, max: 12 }));
export const DECLARED: EdgeKind[] = ['field', 'field', 'field', 'field', 'argument', 'dependsOn'];
export const ANY_SCOPE = ['singleton', 'singleton', 'singleton', 'singleton', 'singleton', 'prototype', 'job'];

export function graphs(kinds: EdgeKind[], scopes: string[]): fc.Arbitrary<Node[]> {
  const edge = fc.record({ to: fc.nat(20), kind: fc.constantFrom(...kinds) });
  const node = fc.record({
    scope: fc.constantFrom(...scopes),
    lazy: fc.constantFrom(false, false, false, true),
    edges: fc.array(edge, { maxLength: 3 }),
    waits: fc.record({ make: turns, init: turns, destroy: turns }),
  });
  return fc
    .array(node, { minLength: 1, maxLength: 8 })
    .map((nodes) => nodes.map((n) => ({ ...n, edges: n.edges.map((e) => ({ ...e, to: e.to % nodes.length })) })))
    .map(withoutScopedCycles);
}

function reaches(nodes: Node[], from: number, to: number): boolean {
  const reached = new Set([from]);
  for (const id of reached) for (const edge of nodes[id].edges) reached.add(edge.to);
  return reached.has(to);
}

/** A scope hands its beans to anyone, so it cannot keep one back while a singleton of its cycle is unfinished. */
function withoutScopedCycles(nodes: Node[]): Node[] {
  if (!nodes.some(({ scope }) => scope === 'singleton')) return nodes;
  return nodes.map((node, id) =>
    node.scope === 'job' ? { ...node, edges: node.edges.filter(({ to }) => !reaches(nodes, to, id)) } : node,
  );
}

export function after<T>(count: number, work: () => T): T | Promise<T> {
  if (count === 0) return work();
  let waited = Promise.resolve();
  for (let i = 1; i < count; i++) waited = waited.then();
  return waited.then(work);
}

/** Every wait is a microtask, so whatever is pending once those have run is pending for ever. */
export async function outcomeOf(promise: Promise<unknown>) {
  let outcome;
  promise.then(
    (value) => (outcome = { value }),
    (error) => (outcome = { error }),
  );
  await new Promise(setImmediate);
  if (!outcome) throw new Error('It hangs.');
  return outcome;
}

export interface Instance {
  id: number;
  held: Instance[];
  initialised: number;
  destroyed: number;
}

/** A factory with the graph's beans, which note in `faults` whatever they see that breaks the container's promises. */
export class World {
  readonly factory: BeanFactory;
  readonly instances: Instance[] = [];
  readonly faults: string[] = [];
  /** Happens once. */
  failure: { id: number; phase: Phase } | undefined;
  readonly #scoped = new Map<string, unknown>();

  constructor(
    readonly nodes: Node[],
    settings = {},
  ) {
    this.factory = new BeanFactory(settings);
    this.factory.registerScope('job', {
      get: (name, create) => {
        if (!this.#scoped.has(name)) this.#scoped.set(name, create());
        return this.#scoped.get(name);
      },
      remove: (name) => this.#scoped.delete(name),
      registerDestructionCallback: () => undefined,
    });
    nodes.forEach((node, id) => this.#register(node, id));
  }

  get singletons(): Instance[] {
    return this.instances.filter(({ id }) => this.nodes[id].scope === 'singleton');
  }

  /** Only a member of its own cycle may be given a bean that is, or holds, an unfinished one. */
  receive(holder: number | undefined, bean: Instance): Instance {
    const reached = new Set([bean]);
    for (const other of reached) {
      const sharesCycle = holder !== undefined && reaches(this.nodes, other.id, holder);
      if (!other.initialised && !sharesCycle) this.faults.push(`${holder} got unfinished ${other.id} with ${bean.id}`);
      for (const next of other.held) reached.add(next);
    }
    return bean;
  }

  #fail(id: number, phase: Phase): void {
    if (this.failure?.id !== id || this.failure.phase !== phase) return;
    this.failure = undefined;
    throw new Error('injected');
  }

  #destroy(bean: Instance): void {
    if (this.nodes[bean.id].scope !== 'singleton') return;
    for (const other of this.singletons) {
      const isAlive = other.initialised && !other.destroyed;
      if (isAlive && other.held.includes(bean) && !reaches(this.nodes, bean.id, other.id))
        this.faults.push(`${bean.id} was destroyed before its dependent ${other.id}`);
    }
    bean.destroyed++;
  }

  #register({ scope, lazy, edges, waits }: Node, id: number): void {
    const names = (kind: EdgeKind) => edges.filter((edge) => edge.kind === kind).map(({ to }) => `bean${to}`);
    const { factory, instances } = this;
    const receive = (bean: Instance) => this.receive(id, bean);
    const fail = (phase: Phase) => this.#fail(id, phase);
    const destroy = (bean: Instance) => this.#destroy(bean);

    class Bean implements Instance {
      id = id;
      held: Instance[];
      initialised = 0;
      destroyed = 0;
      constructor(...args: Instance[]) {
        fail('make');
        this.held = args.map(receive);
        instances.push(this);
      }
      @PostConstruct init() {
        const finish = () => (fail('init'), void this.initialised++);
        if (names('lookup').length === 0) return after(waits.init, finish);
        const lookUp = async (name) => this.held.push(receive(await factory.getBeanAsync(name)));
        return (async () => {
          await after(waits.init, () => undefined);
          for (const name of names('lookup')) await lookUp(name);
          finish();
        })();
      }
      @PreDestroy close() {
        return after(waits.destroy, () => destroy(this));
      }
    }
    // A factory's result can only be wired by properties if the check is to see its edges.
    const isMade = waits.make > 0;
    const properties = {};
    names('field').forEach((name, i) => {
      Object.defineProperty(Bean.prototype, `field${i}`, {
        set(bean) {
          this.held.push(receive(bean));
        },
      });
      if (isMade) properties[`field${i}`] = ref(name);
      else Autowired(ref(name))(Bean.prototype, `field${i}`);
    });
    factory.registerBean(`bean${id}`, {
      scope,
      lazy,
      properties,
      inject: names('argument').map((name) => ref(name)),
      dependsOn: names('dependsOn'),
      ...(isMade ? { factory: (...args) => after(waits.make, () => new Bean(...args)) } : { beanClass: Bean }),
    });
  }
}
