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
    const { entry, task } = creation;
    const slot = slotOf(entry);
    const outer = task.current;
    task.current = creation;
    slot.underway++;
    creation.watch = this.host.observer?.begin(entry.name, entry.type?.name, creation.parent?.watch);
    try {
      const bean = yield make(creation);
      creation.watch?.end();
      return bean;
    } catch (cause) {
      const error = creationFailure(() => creation.chain(), creation.phase, cause);
      creation.watch?.end({ error });
      throw error;
    } finally {
      slot.underway--;
      task.current = outer;
    }
  }
}
