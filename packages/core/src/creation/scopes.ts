import type { BeanScope } from '../contracts/scope';
import type { BeanEntry } from '../definitions/bean-entry';
import { runDisposals } from '../destruction/disposal';
import { Creation } from '../engine/creation';
import { join, refuseRecursion } from '../engine/join';
import type { Step } from '../engine/step';
import type { Task } from '../engine/task';
import { BeanCreationError, ScopeNotActiveError } from '../errors/creation-errors';
import { nearMatches } from '../errors/near-matches';
import { VernalError } from '../errors/vernal-error';
import type { Container } from '../factory/container';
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
    const scope = this.find(entry.scope);
    if (!scope) throw this.unknown(entry)!;
    let failure: { error: unknown } | undefined;
    let putOff: Creation | undefined;
    let found: unknown;
    try {
      found = scope.get(entry.name, () => {
        try {
          refuseRecursion(entry, task);
          // Making a bean inside `scope.get` costs call stack, so a deep one is made afterwards, behind a placeholder.
          if (this.#nesting === DEEPEST_NESTING) return (putOff = new Creation(entry, task));
          return this.#create(entry, scope, make);
        } catch (error) {
          failure = { error };
          throw error;
        }
      });
    } catch (cause) {
      throw failure
        ? failure.error
        : new ScopeNotActiveError([...(task.requester?.chain() ?? []), entry], entry.scope, cause);
    }
    if (putOff) return yield* this.#make(putOff, scope, make);
    return found instanceof Creation ? yield* join(found, task) : found;
  }

  proxyFor(entry: BeanEntry): object {
    const { scheduler, instances } = this.container;
    const type = entry.isFactoryBean ? undefined : entry.type;
    return (entry.scopedProxy ??= standIn(type, () =>
      scheduler.now(entry.name, (task) => instances.target(entry, task)),
    ));
  }

  /** A scope wants its answer at once, so the creation gets a task of its own. If that waits, the creation is the placeholder. */
  #create(entry: BeanEntry, scope: BeanScope, make: Make): unknown {
    let creation!: Creation;
    this.#nesting++;
    const task = this.container.scheduler.start((own) => {
      creation = new Creation(entry, own);
      return this.#make(creation, scope, make);
    }, false);
    this.#nesting--;
    return task.state === 'running' ? creation : task.result();
  }

  *#make(creation: Creation, scope: BeanScope, make: Make): Step {
    const { container } = this;
    const { name } = creation.entry;
    try {
      const bean = yield container.instances.run(creation, make);
      const { disposals } = creation;
      if (disposals)
        scope.registerDestructionCallback(name, () =>
          container.destroyer.run(() => runDisposals(disposals, container)),
        );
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
