import { createBean } from '../instances/bean-creator';
import { initialize } from '../instances/initialize';
import type { Make } from '../instances/instances';
import { populate } from '../instances/populate';
import type { BeanDefinition } from '../definitions/bean-definition';
import { BeanEntry } from '../definitions/bean-entry';
import { disposalOf, runDisposals } from '../disposal/bean-disposer';
import type { Step } from '../instances/step';
import type { Task } from '../instances/task';
import { classOf, type AbstractClass } from '../metadata/class';
import { defaultBeanName } from '../metadata/token';
import type { Container } from './container';

/** Work on an object that the factory does not keep, for either driver. */
export interface OutsideWork {
  readonly name: string;
  readonly work: (task: Task) => Step;
}

export function createOutside(container: Container, beanClass: AbstractClass): OutsideWork {
  return outside(entryFor(container, { beanClass }), (creation) => createBean(creation, undefined));
}

export function autowireOutside(container: Container, bean: object): OutsideWork {
  return outside(entryFor(container, { beanClass: classOf(bean) }), function* (creation) {
    yield* populate(creation, bean);
    return bean;
  });
}

export function initializeOutside(container: Container, bean: unknown, name: string | undefined): OutsideWork {
  return outside(entryFor(container, { beanClass: classOf(bean) }, name), (creation) => initialize(creation, bean));
}

export async function destroyOutside(container: Container, bean: unknown): Promise<void> {
  const disposal = disposalOf(entryFor(container, { beanClass: classOf(bean) }), bean);
  if (disposal) await container.destroyer.run(() => runDisposals([disposal], container));
}

function entryFor(container: Container, definition: BeanDefinition, name?: string): BeanEntry {
  const { beanClass } = definition;
  const entry = new BeanEntry(
    name ?? (beanClass ? defaultBeanName(beanClass) : 'object'),
    definition,
    container,
    'outside',
  );
  container.registry.catalog.describe(entry);
  return entry;
}

function outside(entry: BeanEntry, make: Make): OutsideWork {
  return { name: entry.name, work: (task) => entry.home.instances.fresh(entry, task, make) };
}
