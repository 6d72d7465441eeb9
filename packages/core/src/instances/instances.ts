import type { BeanEntry } from '../definitions/bean-entry';
import { isFactoryBean } from '../definitions/factory-bean';
import { BeanIsNotAFactoryError } from '../errors/bean-errors';
import { BeanCreationError } from '../errors/creation-errors';
import type { BeanCreator } from './bean-creator';
import type { Make } from './creation';
import type { CreationRunner } from './creation-runner';
import type { BeanSource } from './dependency-resolver';
import type { Products } from './products';
import type { ScopedBeans } from './scoped-beans';
import type { Singletons } from './singletons';
import { slotOf } from './slot';
import type { Step } from './step';
import type { Task } from './task';

/** Gets the instance of one factory's bean from its scope, which has it made when there is none. */
export class Instances implements BeanSource {
  constructor(
    private readonly creator: BeanCreator,
    private readonly runner: CreationRunner,
    private readonly singletons: Singletons,
    private readonly scoped: ScopedBeans,
    private readonly products: Products,
  ) {}

  *get(entry: BeanEntry, task: Task, itself = false, args?: readonly unknown[]): Step {
    if (!entry.definition.scopedProxy || itself) return yield* this.target(entry, task, itself, args);
    const make: Make = (creation) => this.creator.create(creation);
    return this.scoped.proxyFor(entry, make, (own) => this.target(entry, own));
  }

  *target(entry: BeanEntry, task: Task, itself = false, args?: readonly unknown[]): Step {
    const slot = slotOf(entry);
    const instance = slot.isReady ? slot.instance : yield* this.instance(entry, task, args);
    if (instance === null) return null;
    const makesProducts = entry.isFactoryBean && isFactoryBean(instance);
    if (itself && !makesProducts) throw new BeanIsNotAFactoryError(entry.name);
    return makesProducts && !itself ? yield* this.products.of(entry, instance, task) : instance;
  }

  /** The object that the definition makes, which may be a `FactoryBean`. */
  instance(entry: BeanEntry, task: Task, args?: readonly unknown[]): Step {
    if (entry.definition.abstract) throw isAbstract(entry, task);
    const make: Make = (creation) => this.creator.create(creation, args);
    if (entry.isSingleton) return this.singletons.get(entry, task, make);
    return entry.isScoped ? this.scoped.get(entry, task, make) : this.runner.fresh(entry, task, make);
  }
}

function isAbstract(entry: BeanEntry, task: Task): BeanCreationError {
  return new BeanCreationError([...(task.requester?.chain() ?? []), entry], {
    code: 'BEAN_ABSTRACT',
    description: `The definition of "${entry.name}" is abstract, so there is no such bean.`,
    action: 'Ask for a definition that has it as its parent.',
  });
}
