import type { BeanEntry } from '../definitions/bean-entry';
import type { BeanRegistry } from '../definitions/bean-registry';
import { classOf, type AbstractClass } from '../metadata/class';
import type { BeanCreator } from './bean-creator';
import type { Make } from './creation';
import type { CreationRunner } from './creation-runner';
import type { Disposal, Disposer } from './disposer';
import type { Initializer } from './initialize';
import type { Populator } from './populate';
import type { Step } from './step';
import type { Task } from './task';

/** Work on an object that the factory does not keep, for either driver. */
export interface OutsideWork {
  readonly name: string;
  readonly work: (task: Task) => Step;
}

/** Gives objects that the factory does not keep all or a part of a bean's life. */
export class OutsideBeans {
  constructor(
    private readonly registry: BeanRegistry,
    private readonly runner: CreationRunner,
    private readonly creator: BeanCreator,
    private readonly populator: Populator,
    private readonly initializer: Initializer,
    private readonly disposer: Disposer,
  ) {}

  create(type: AbstractClass): OutsideWork {
    return this.#work(this.registry.outside(type), (creation) => this.creator.create(creation));
  }

  autowire(bean: object): OutsideWork {
    return this.#work(this.registry.outside(classOf(bean)), (creation) => this.populator.populate(creation, bean));
  }

  initialize(bean: unknown, name: string | undefined): OutsideWork {
    return this.#work(this.registry.outside(classOf(bean), name), (creation) =>
      this.initializer.initialize(creation, bean),
    );
  }

  disposalOf(bean: unknown): Disposal | undefined {
    return this.disposer.disposalOf(this.registry.outside(classOf(bean)), bean);
  }

  #work(entry: BeanEntry, make: Make): OutsideWork {
    return { name: entry.name, work: (task) => this.runner.fresh(entry, task, make) };
  }
}
