import type { FactoryBean } from './callbacks';
import { BeanEntry } from '../definitions/bean-entry';
import { addDependency } from './dependency-graph';
import { Creation } from './creation';
import { waitsLeadingBack } from './join';
import { settled, type Step } from './step';
import type { Task } from './task';
import { BeanCurrentlyInCreationError } from '../errors/creation-errors';
import { afterInitialization } from './initialize';

/** The product of a `FactoryBean`. It has an entry of its own, so it is cached and raced for as any bean is. */
export function* productOf(entry: BeanEntry, factory: FactoryBean, task: Task): Step {
  if (entry.creation?.state === 'underway') return yield* earlyProduct(entry, factory, task);

  const { home, name, place } = entry;
  const scope = entry.isSingleton && factory.isSingleton?.() !== false ? 'singleton' : 'prototype';
  const product = (entry.product ??= new BeanEntry(name, { place, scope }, home, 'product'));
  function* make(creation: Creation): Step {
    creation.phase = 'getObject()';
    const made = (yield* settled(factory.getObject())) ?? null;
    return made === null || entry.definition.synthetic ? made : yield* afterInitialization(creation, made);
  }
  if (!product.isSingleton) return yield* home.instances.fresh(product, task, make);

  addDependency(product, entry);
  if (product.underway === 1 && waitsLeadingBack(product.creation!, task)) {
    // getObject() has come round to asking for its own product. As in Spring, it is called again, and that result is kept.
    product.instance = yield home.instances.run(new Creation(product, task), make);
    product.isReady = true;
  }
  return yield* home.singletons.get(product, task, make);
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
