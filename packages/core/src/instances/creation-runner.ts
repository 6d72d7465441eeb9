import type { BeanEntry } from '../definitions/bean-entry';
import { creationFailure } from '../errors/creation-errors';
import { Creation, type Make } from './creation';
import type { CreationObserver } from './creation-observer';
import { runDisposals } from './disposer';
import { refuseRecursion, type CycleSettings } from './join';
import { slotOf } from './slot';
import type { Step } from './step';
import type { Task } from './task';

/** Runs creations, for whichever scope has asked. */
export class CreationRunner {
  constructor(
    private readonly host: { readonly observer: CreationObserver | undefined },
    private readonly settings: CycleSettings,
    /** Told of a bean for which there was nothing to do but construct it. */
    private readonly onPlain: (entry: BeanEntry) => void,
  ) {}

  /** Makes an instance that the factory does not keep. */
  *fresh(entry: BeanEntry, task: Task, make: Make): Step {
    refuseRecursion(entry, task, this.settings);
    const creation = new Creation(entry, task);
    const bean = yield* this.unshared(creation, make);
    const holder = creation.parent;
    if (entry.kind === 'inner' && holder && creation.disposals) (holder.disposals ??= []).push(...creation.disposals);
    return bean;
  }

  /** For a bean that no cycle can have seen, so that its failure is its own. */
  *unshared(creation: Creation, make: Make, beforeReady?: () => void): Step {
    try {
      const bean = yield this.run(creation, make);
      beforeReady?.();
      creation.settle('ready', bean);
    } catch (error) {
      yield* runDisposals(creation.disposals);
      creation.settle('failed', error);
      throw error;
    }
    if (creation.isPlain && !creation.disposals) this.onPlain(creation.entry);
    return creation.outcome;
  }

  /**
   * Runs a creation as the task's innermost one, and attributes any failure to it.
   * Yield it, never `yield*`: the scheduler sees whose code runs next only between steps.
   */
  *run(creation: Creation, make: Make): Step {
    this.enter(creation);
    return yield* this.goOn(creation, make);
  }

  enter(creation: Creation): void {
    const { entry, task } = creation;
    task.current = creation;
    slotOf(entry).underway++;
    creation.watch = this.host.observer?.begin(entry.name, entry.type?.name, creation.parent?.watch);
  }

  /** For a creation that has been entered. */
  *goOn(creation: Creation, make: Make): Step {
    try {
      const bean = yield make(creation);
      this.leave(creation);
      return bean;
    } catch (cause) {
      const error = creationFailure(() => creation.chain(), creation.phase, cause);
      this.leave(creation, { error });
      throw error;
    }
  }

  leave({ entry, task, parent, watch }: Creation, failure?: { readonly error: unknown }): void {
    watch?.end(failure);
    slotOf(entry).underway--;
    task.current = parent?.task === task ? parent : undefined;
  }
}
