import type { BeanEntry } from '../definitions/bean-entry';
import type { BeanRegistry } from '../definitions/bean-registry';
import { creationFailure } from '../errors/creation-errors';
import type { Plan } from '../plans/plan';
import type { PlanCache } from '../plans/plan-cache';
import type { CreationObserver } from './creation-observer';
import { CONSTRUCTOR } from './instantiate';
import type { Scheduler } from './scheduler';
import { atHand, slotOf } from './slot';

/** A singleton, or a function that makes a prototype. One shape for both keeps the hot path monomorphic. */
export interface Shortcut {
  readonly value: unknown;
  readonly make: (() => unknown) | undefined;
}

type Construct = new (...args: unknown[]) => unknown;

/** A shortcut runs on the call stack, and is a tree where the beans may be a graph. */
const MOST_PARTS = 64;

/**
 * Repeats lookups whose answer is known. It has no life cycle of its own: a prototype or a scoped bean gets a shortcut
 * only once the general path has made one and found nothing to do but call its constructor. Any change to the factory
 * drops them all.
 */
export class Shortcuts {
  readonly known = new Map<unknown, Shortcut>();
  /** For each bean that has been found plain, the function that makes one, once that has been asked for. */
  readonly #plain = new Map<BeanEntry, Shortcut | undefined>();

  constructor(
    private readonly registry: Pick<BeanRegistry, 'id' | 'parent'>,
    private readonly plans: PlanCache,
    private readonly scheduler: Scheduler,
    private readonly host: { readonly observer: CreationObserver | undefined },
  ) {}

  clear(): void {
    if (this.known.size > 0) this.known.clear();
    if (this.#plain.size > 0) this.#plain.clear();
  }

  notePlain(entry: BeanEntry): void {
    if (entry.kind === 'defined') this.#plain.set(entry, undefined);
  }

  /** Makes an instance of a scoped bean, for its scope to keep. */
  makerOf(entry: BeanEntry): (() => unknown) | undefined {
    if (!this.#plain.has(entry) || this.host.observer) return undefined;
    let shortcut = this.#plain.get(entry);
    if (!shortcut) this.#plain.set(entry, (shortcut = this.#construction(entry, [], { parts: 0 })));
    return shortcut?.make;
  }

  remember(key: unknown, plan: Plan): void {
    if (plan.kind !== 'bean' || this.host.observer) return;
    const shortcut = this.#compile(plan, [], { parts: 0 });
    if (shortcut) this.known.set(key, shortcut);
  }

  #compile(plan: Plan, askers: readonly BeanEntry[], budget: { parts: number }): Shortcut | undefined {
    if (plan.kind === 'absent') return { value: undefined, make: undefined };
    // An ancestor's beans can change without this factory hearing of it.
    if (plan.kind !== 'bean' || plan.entry.factoryId !== this.registry.id || ++budget.parts > MOST_PARTS)
      return undefined;
    const { entry } = plan;
    if (plan.itself || plan.requiredType) return undefined;
    const value = atHand(plan) ?? slotOf(entry).scopedProxy;
    if (value !== undefined) return { value, make: undefined };
    return entry.scope === 'prototype' ? this.#construction(entry, askers, budget) : undefined;
  }

  #construction(entry: BeanEntry, askers: readonly BeanEntry[], budget: { parts: number }): Shortcut | undefined {
    const creation = this.plans.current(entry);
    if (!this.#plain.has(entry) || entry.isFactoryBean) return undefined;
    if (!creation || creation.prerequisites.length > 0) return undefined;
    if (this.registry.parent && creation.arguments!.length > 0) return undefined;
    const chain = [...askers, entry];
    // A literal is converted anew for each bean. Any other constant is something like the context, or a logger.
    const args = creation.arguments!.map(({ plan, point }) =>
      plan.kind === 'constant' && !point?.isLiteral
        ? { value: plan.value, make: undefined }
        : this.#compile(plan, chain, budget),
    );
    if (!args.every((arg) => arg !== undefined)) return undefined;
    return { value: undefined, make: maker(creation.constructs as Construct, args, chain, this.scheduler) };
  }
}

const take = ({ value, make }: Shortcut): unknown => (make === undefined ? value : make());

function maker(
  Type: Construct,
  args: readonly Shortcut[],
  chain: readonly BeanEntry[],
  scheduler: Scheduler,
): () => unknown {
  const [a, b, c] = args as [Shortcut, Shortcut, Shortcut];
  const { length } = args;
  return () => {
    try {
      // Spreading an array costs more than the construction does.
      if (length === 0) return new Type();
      if (length === 1) return new Type(take(a));
      if (length === 2) return new Type(take(a), take(b));
      if (length === 3) return new Type(take(a), take(b), take(c));
      return new Type(...args.map(take));
    } catch (cause) {
      throw creationFailure(() => [...(scheduler.caller()?.chain() ?? []), ...chain], CONSTRUCTOR, cause);
    }
  };
}
