import type { BeanEntry } from '../definitions/bean-entry';
import { isFactoryBean } from '../definitions/bean-types';
import { runDisposals } from '../disposal/bean-disposer';
import { Creation } from './creation';
import { refuseRecursion } from './join';
import type { Step } from './step';
import type { Task } from './task';
import { BeanIsNotAFactoryError } from '../errors/bean-errors';
import { BeanCreationError, creationFailure } from '../errors/creation-errors';
import type { Container } from '../factory/container';
import { createBean } from './bean-creator';
import { productOf } from './products';

export type Make = (creation: Creation) => Step;

/** Gets the instance of a bean from its scope, which has it made when there is none. */
export class Instances {
  constructor(private readonly container: Container) {}

  *get(entry: BeanEntry, task: Task, itself = false, args?: readonly unknown[]): Step {
    if (entry.definition.scopedProxy && !itself) return this.container.scopes.proxyFor(entry);
    return yield* this.target(entry, task, itself, args);
  }

  /** The bean behind any scoped proxy. */
  *target(entry: BeanEntry, task: Task, itself = false, args?: readonly unknown[]): Step {
    const instance = entry.isReady ? entry.instance : yield* this.instance(entry, task, args);
    if (instance === null) return null;
    const makesProducts = entry.isFactoryBean && isFactoryBean(instance);
    if (itself && !makesProducts) throw new BeanIsNotAFactoryError(entry.name);
    return makesProducts && !itself ? yield* productOf(entry, instance, task) : instance;
  }

  /** The object that the definition makes, which may be a `FactoryBean`. */
  instance(entry: BeanEntry, task: Task, args?: readonly unknown[]): Step {
    if (entry.definition.abstract) throw isAbstract(entry, task);
    const make: Make = (creation) => createBean(creation, args);
    if (entry.isSingleton) return this.container.singletons.get(entry, task, make);
    return entry.scope === 'prototype' ? this.fresh(entry, task, make) : this.container.scopes.get(entry, task, make);
  }

  /** Makes an instance that the factory does not keep. */
  *fresh(entry: BeanEntry, task: Task, make: Make): Step {
    refuseRecursion(entry, task);
    const creation = new Creation(entry, task);
    try {
      creation.settle('ready', yield this.run(creation, make));
    } catch (error) {
      yield* runDisposals(creation.disposals, this.container);
      creation.settle('failed', error);
      throw error;
    }
    const holder = creation.parent;
    if (entry.kind === 'inner' && holder && creation.disposals) (holder.disposals ??= []).push(...creation.disposals);
    if (creation.isPlain) this.container.shortcuts.notePlain(entry);
    return creation.outcome;
  }

  /**
   * Runs a creation as the task's innermost one, and attributes any failure to it.
   * Yield it, never `yield*`: the scheduler sees whose code runs next only between steps.
   */
  *run(creation: Creation, make: Make): Step {
    const { entry, task } = creation;
    const { observer } = this.container;
    const outer = task.current;
    task.current = creation;
    entry.underway++;
    creation.observerMark = observer?.begin(entry.name, entry.type?.name, creation.parent?.observerMark);
    try {
      const bean = yield make(creation);
      observer?.end(creation.observerMark);
      return bean;
    } catch (cause) {
      const error = creationFailure(() => creation.chain(), creation.phase, cause);
      observer?.end(creation.observerMark, { error });
      throw error;
    } finally {
      entry.underway--;
      task.current = outer;
    }
  }
}

function isAbstract(entry: BeanEntry, task: Task): BeanCreationError {
  return new BeanCreationError([...(task.requester?.chain() ?? []), entry], {
    code: 'BEAN_ABSTRACT',
    description: `The definition of "${entry.name}" is abstract, so there is no such bean.`,
    action: 'Ask for a definition that has it as its parent.',
  });
}
