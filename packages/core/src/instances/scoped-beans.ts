import type { BeanEntry } from '../definitions/bean-entry';
import type { Scopes } from '../definitions/scopes';
import { ScopeNotActiveError } from '../errors/creation-errors';
import { Creation, type Make } from './creation';
import type { CreationRunner } from './creation-runner';
import { runDisposals } from './disposer';
import { join, refuseRecursion, type CycleSettings } from './join';
import type { Scheduler } from './scheduler';
import type { Shortcuts } from './shortcuts';
import { slotOf } from './slot';
import { standIn } from './stand-in';
import type { Step } from './step';
import type { Task } from './task';

const DEEPEST_NESTING = 50;

/** The beans of registered scopes, and the proxies through which longer-lived beans hold them. */
export class ScopedBeans {
  #nesting = 0;

  constructor(
    private readonly scopes: Scopes,
    private readonly scheduler: Scheduler,
    private readonly runner: CreationRunner,
    private readonly shortcuts: Shortcuts,
    private readonly settings: CycleSettings,
  ) {}

  *get(entry: BeanEntry, task: Task, make: Make): Step {
    let putOff: Creation | undefined;
    const found = this.#ask(entry, task.requester, () => {
      refuseRecursion(entry, task, this.settings);
      // Making a bean inside `scope.get` costs call stack, so a deep one is made afterwards, behind a placeholder.
      if (this.#nesting === DEEPEST_NESTING) return (putOff = new Creation(entry, task));
      return this.#create(entry, make);
    });
    if (putOff) return yield* this.#make(putOff, make);
    return found instanceof Creation ? yield* join(found, task, this.settings) : found;
  }

  /** `fetch` is the general way to the bean. A proxy is used often, so it begins a task only when one has work to do. */
  proxyFor(entry: BeanEntry, make: Make, fetch: (task: Task) => Step): object {
    const { scheduler, shortcuts } = this;
    const create = (): unknown => shortcuts.makerOf(entry)?.() ?? this.#create(entry, make);
    return (slotOf(entry).scopedProxy ??= standIn(entry.isFactoryBean ? undefined : entry.type, () => {
      if (entry.isScoped && !entry.isFactoryBean && !scheduler.caller()) {
        const found = this.#ask(entry, undefined, create);
        if (!(found instanceof Creation) && !entry.isFactoryBean) return found;
      }
      return scheduler.now(entry.name, fetch);
    }));
  }

  /** Tells a failure of `create` from one of the scope itself, which means that it is not active. */
  #ask(entry: BeanEntry, asker: Creation | undefined, create: () => unknown): unknown {
    const scope = this.scopes.find(entry.scope);
    if (!scope) throw this.scopes.unknown(entry);
    let failure: { error: unknown } | undefined;
    try {
      return scope.get(entry.name, () => {
        try {
          return create();
        } catch (error) {
          failure = { error };
          throw error;
        }
      });
    } catch (cause) {
      throw failure ? failure.error : new ScopeNotActiveError([...(asker?.chain() ?? []), entry], entry.scope, cause);
    }
  }

  /** A scope wants its answer at once, so the creation gets a task of its own. If that waits, the creation is the placeholder. */
  #create(entry: BeanEntry, make: Make): unknown {
    let creation!: Creation;
    this.#nesting++;
    const task = this.scheduler.start((own) => {
      creation = new Creation(entry, own);
      return this.#make(creation, make);
    }, false);
    this.#nesting--;
    return task.state === 'running' ? creation : task.result();
  }

  *#make(creation: Creation, make: Make): Step {
    const { name } = creation.entry;
    const scope = this.scopes.find(creation.entry.scope)!;
    const destroy = (): void | Promise<void> => this.scheduler.soon(() => runDisposals(creation.disposals));
    const beforeReady = (): void => creation.disposals && scope.registerDestructionCallback(name, destroy);
    try {
      return yield* this.runner.unshared(creation, make, beforeReady);
    } catch (error) {
      try {
        scope.remove(name);
      } catch {
        // The scope has ended, and has forgotten the placeholder with all else.
      }
      throw error;
    }
  }
}
