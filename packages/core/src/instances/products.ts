import { BeanEntry } from '../definitions/bean-entry';
import type { FactoryBean } from '../definitions/factory-bean';
import { BeanCurrentlyInCreationError } from '../errors/creation-errors';
import { Creation } from './creation';
import type { CreationRunner } from './creation-runner';
import { addEdge } from './dependency-graph';
import { waitsLeadingBack } from './join';
import type { ProcessorChain } from './processor-chain';
import type { Singletons } from './singletons';
import { slotOf } from './slot';
import { settled, type Step } from './step';
import type { Task } from './task';

/** The products of `FactoryBean`s. Each has an entry of its own, so it is cached and raced for as any bean is. */
export class Products {
  constructor(
    private readonly runner: CreationRunner,
    private readonly singletons: Singletons,
    private readonly processors: ProcessorChain,
  ) {}

  *of(entry: BeanEntry, factory: FactoryBean, task: Task): Step {
    const own = slotOf(entry);
    if (own.creation?.state === 'underway') return yield* earlyProduct(entry, factory, task);

    const { factoryId, name, place } = entry;
    const { processors } = this;
    const scope = entry.isSingleton && factory.isSingleton?.() !== false ? 'singleton' : 'prototype';
    const product = (own.product ??= new BeanEntry(name, { place, scope }, factoryId, 'product'));
    function* make(creation: Creation): Step {
      creation.phase = 'getObject()';
      const made = (yield* settled(factory.getObject())) ?? null;
      return made === null || entry.definition.synthetic
        ? made
        : yield* processors.initialization('After', creation, made);
    }
    if (!product.isSingleton) return yield* this.runner.fresh(product, task, make);

    addEdge(product, entry);
    const slot = slotOf(product);
    if (slot.underway === 1 && waitsLeadingBack(slot.creation!, task)) {
      // getObject() has come round to asking for its own product. As in Spring, it is called again, and that result is kept.
      slot.instance = yield this.runner.run(new Creation(product, task), make);
      slot.isReady = true;
    }
    return yield* this.singletons.get(product, task, make);
  }
}

/** A half-built factory's product is neither processed nor kept. */
function* earlyProduct(entry: BeanEntry, factory: FactoryBean, task: Task): Step {
  let cause: unknown;
  try {
    const made = yield* settled(factory.getObject());
    if (made !== null && made !== undefined) return made;
  } catch (error) {
    cause = error;
  }
  throw new BeanCurrentlyInCreationError([...(task.requester?.chain() ?? []), entry], {
    code: 'BEAN_CYCLE',
    description: `A cycle needs the product of ${entry.label}, which has none to give before it is initialised.`,
    action: 'Ask for the product with lazy() or provider().',
    cause,
  });
}
