import type { BeanEntry } from '../definitions/bean-entry';
import { VernalError } from '../errors/vernal-error';
import type { Logger } from '../logging/logger';
import { isToken, type Token } from '../metadata/token';
import { BY_CODE, type BeanSelector } from '../plans/bean-selector';
import type { Plan } from '../plans/plan';
import { dependenciesOf } from './dependency-graph';
import type { DependencyResolver } from './dependency-resolver';
import type { Scheduler } from './scheduler';
import type { Shortcuts } from './shortcuts';
import { atHand, slotOf } from './slot';
import type { Step } from './step';
import type { Task } from './task';

/** Fetches beans for code that asks: `getBean`, providers, stand-ins and lookup methods. */
export class Lookups {
  constructor(
    private readonly selector: BeanSelector,
    private readonly resolver: DependencyResolver,
    private readonly scheduler: Scheduler,
    private readonly shortcuts: Shortcuts,
    private readonly host: { readonly logger: Logger },
  ) {}

  get(key: unknown, rest: readonly unknown[]): unknown {
    const shortcut = rest.length === 0 ? this.shortcuts.known.get(key) : undefined;
    // A lookup from a bean's own set-up has to be recorded as a dependency.
    if (shortcut === undefined || this.scheduler.caller()) return this.#getSlowly(key, rest);
    return shortcut.make === undefined ? shortcut.value : shortcut.make();
  }

  getAsync(key: unknown, rest: readonly unknown[]): Promise<unknown> {
    const args = isTyped(key, rest) ? rest.slice(1) : rest;
    return this.later(() => this.#plan(key, rest), undefined, args, null);
  }

  #getSlowly(key: unknown, rest: readonly unknown[]): unknown {
    const plan = this.#plan(key, rest);
    const bean = this.now(plan, undefined, isTyped(key, rest) ? rest.slice(1) : rest);
    if (rest.length === 0) this.shortcuts.remember(key, plan);
    return bean ?? null;
  }

  #plan(key: unknown, rest: readonly unknown[]): Plan {
    const { selector } = this;
    if (isToken(key)) return selector.request(key);
    if (typeof key !== 'string') throw notAKey(key);
    const type = isTyped(key, rest) ? (rest[0] as Token) : undefined;
    const plan = selector.byName(key, BY_CODE, type);
    // By name alone, a null bean is an answer.
    return plan.kind === 'bean' && !type ? { ...plan, optional: true } : plan;
  }

  /** The result is a promise only when the factory of `promised` returns one. */
  now(plan: Plan, asker: BeanEntry | undefined, args?: readonly unknown[], promised?: BeanEntry): unknown {
    const { scheduler } = this;
    const isKnownEdge = plan.kind === 'bean' && asker && dependenciesOf(asker).has(plan.entry);
    const known = isKnownEdge && !promised ? atHand(plan) : undefined;
    if (known !== undefined) return known;

    const task = scheduler.start((own) => this.#fetch(plan, own, asker, args), false);
    if (promised && slotOf(promised).madeAsynchronously) return scheduler.promiseOf(task);
    if (task.state !== 'running') return task.result();
    const name = plan.kind === 'bean' ? plan.entry.name : (task.wait?.wanted ?? task.current)!.entry.name;
    task.onEnd(() => {
      if (task.state === 'failed')
        this.host.logger.warn(`"${name}" failed after a lookup had stopped waiting for it`, task.outcome);
    });
    throw scheduler.abandon(task, name);
  }

  /** `nothing` stands for an absent or a null bean. */
  later(plan: () => Plan, asker: BeanEntry | undefined, args?: readonly unknown[], nothing?: null): Promise<unknown> {
    return this.scheduler.later((task) => this.#fetchWhole(plan, task, asker, args, nothing));
  }

  /** A caller who can wait also waits for the bean behind a scoped proxy, which the proxy itself cannot do. */
  *#fetchWhole(choose: () => Plan, task: Task, asker?: BeanEntry, args?: readonly unknown[], nothing?: null): Step {
    const plan = choose();
    if (plan.kind !== 'bean' || !plan.entry.definition.scopedProxy)
      return (yield* this.#fetch(plan, task, asker, args)) ?? nothing;
    const { entry, itself } = plan;
    return yield* this.resolver.sourceOf(entry).target(entry, task, itself, args?.length ? args : undefined);
  }

  #fetch(plan: Plan, task: Task, owner: BeanEntry | undefined, args: readonly unknown[] | undefined): Step {
    // A lookup from a bean's own set-up is as firm a dependency as an injection.
    const asker = owner ?? task.origin?.entry;
    const isLate = asker !== task.origin?.entry;
    return this.resolver.resolve(plan, { task, asker, isLate, args: args?.length ? args : undefined, takesText: true });
  }
}

/** `getBean(name, Type)`, as against `getBean(name, argument)`. */
const isTyped = (key: unknown, rest: readonly unknown[]): boolean => typeof key === 'string' && isToken(rest[0]);

function notAKey(key: unknown): VernalError {
  return new VernalError({
    code: 'DEPENDENCY_INVALID',
    description: `A bean is looked up by a class, a token() or a name, and this is ${key === undefined ? 'undefined' : `of type ${typeof key}`}.`,
    action:
      key === undefined
        ? 'If it is an imported class, an import cycle has left it undefined.'
        : 'For all(), optional() and the like, use getBeanProvider().',
  });
}
