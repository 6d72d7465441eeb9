import type { BeanScope } from '../definitions/scopes';
import type { BeanEntry } from '../definitions/bean-entry';
import { runDisposals } from '../disposal/bean-disposer';
import { Creation } from './creation';
import { join, refuseRecursion } from './join';
import type { Step } from './step';
import type { Task } from './task';
import { BeanCreationError, ScopeNotActiveError } from '../errors/creation-errors';
import { nearMatches } from '../errors/near-matches';
import { VernalError } from '../errors/vernal-error';
import type { Container } from '../factory/container';
import { createBean } from './bean-creator';
import type { Make } from './instances';
import { standIn } from './stand-in';

const BUILT_IN = ['singleton', 'prototype'];
const DEEPEST_NESTING = 50;

/** Custom scopes, and the proxies through which longer-lived beans hold their beans. */
export class Scopes {
  readonly #scopes = new Map<string, BeanScope>();
  #nesting = 0;

  constructor(private readonly container: Container) {}

  register(name: string, scope: BeanScope): void {
    if (BUILT_IN.includes(name)) {
      throw new VernalError({
        code: 'SCOPE_INVALID',
        description: `The scope "${name}" cannot be replaced.`,
        action: 'Choose another name.',
      });
    }
    this.#scopes.set(name, scope);
  }

  find(name: string): BeanScope | undefined {
    return this.#scopes.get(name) ?? this.container.parent?.scopes.find(name);
  }

  /** The error for a bean whose scope does not exist. */
  unknown(entry: BeanEntry): BeanCreationError | undefined {
    if (BUILT_IN.includes(entry.scope) || this.find(entry.scope)) return undefined;
    const known = [...BUILT_IN, ...this.#scopes.keys()];
    const [near] = nearMatches(entry.scope, known);
    return new BeanCreationError([entry], {
      code: 'SCOPE_UNKNOWN',
      description: `${entry.label} has the scope "${entry.scope}", which is not registered.`,
      action: near ? `Did you mean "${near}"?` : `Use one of ${known.join(', ')}, or call registerScope() first.`,
    });
  }

  *get(entry: BeanEntry, task: Task, make: Make): Step {
    let putOff: Creation | undefined;
    const found = this.#ask(entry, task.requester, () => {
      refuseRecursion(entry, task);
      // Making a bean inside `scope.get` costs call stack, so a deep one is made afterwards, behind a placeholder.
      if (this.#nesting === DEEPEST_NESTING) return (putOff = new Creation(entry, task));
      return this.#create(entry, make);
    });
    if (putOff) return yield* this.#make(putOff, make);
    return found instanceof Creation ? yield* join(found, task) : found;
  }

  proxyFor(entry: BeanEntry): object {
    const type = entry.isFactoryBean ? undefined : entry.type;
    return (entry.scopedProxy ??= standIn(type, () => this.#current(entry)));
  }

  /** Runs on every use of a scoped proxy, so it begins a task only when there is something for one to do. */
  #current(entry: BeanEntry): unknown {
    const { scheduler, instances, shortcuts } = this.container;
    if (!entry.isFactoryBean && !scheduler.caller() && !BUILT_IN.includes(entry.scope)) {
      const create = (): unknown =>
        shortcuts.makerOf(entry)?.() ?? this.#create(entry, (creation) => createBean(creation, undefined));
      const found = this.#ask(entry, undefined, create);
      if (!(found instanceof Creation) && !entry.isFactoryBean) return found;
    }
    return scheduler.now(entry.name, (task) => instances.target(entry, task));
  }

  /** Tells a failure of `create` from one of the scope itself, which means that it is not active. */
  #ask(entry: BeanEntry, asker: Creation | undefined, create: () => unknown): unknown {
    const scope = this.find(entry.scope);
    if (!scope) throw this.unknown(entry)!;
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
    const task = this.container.scheduler.start((own) => {
      creation = new Creation(entry, own);
      return this.#make(creation, make);
    }, false);
    this.#nesting--;
    return task.state === 'running' ? creation : task.result();
  }

  *#make(creation: Creation, make: Make): Step {
    const { container } = this;
    const { name } = creation.entry;
    const scope = this.find(creation.entry.scope)!;
    try {
      const bean = yield container.instances.run(creation, make);
      const { disposals } = creation;
      if (disposals)
        scope.registerDestructionCallback(name, () =>
          container.destroyer.run(() => runDisposals(disposals, container)),
        );
      else if (creation.isPlain) container.shortcuts.notePlain(creation.entry);
      creation.settle('ready', bean);
      return bean;
    } catch (error) {
      yield* runDisposals(creation.disposals, container);
      creation.settle('failed', error);
      try {
        scope.remove(name);
      } catch {
        // The scope has ended, and has forgotten the placeholder with all else.
      }
      throw error;
    }
  }
}
