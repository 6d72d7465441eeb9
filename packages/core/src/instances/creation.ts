import type { BeanEntry } from '../definitions/bean-entry';
import { classOf } from '../metadata/class';
import type { Need } from '../plans/plan';
import type { CreationWatch } from './creation-observer';
import type { Disposal } from './disposer';
import type { Step } from './step';
import type { Task, Wait } from './task';

export type Make = (creation: Creation) => Step;

let creations = 0;

/**
 * The making of one instance. A singleton that finishes while it holds a half-built member of its cycle is `held`:
 * only that cycle may have it until the whole cycle is ready.
 */
export class Creation {
  state: 'underway' | 'held' | 'ready' | 'failed' = 'underway';
  /** The bean, or what was thrown. */
  outcome: unknown = undefined;
  /** What it is doing, in the words of an error. */
  phase = 'its preparation';
  /** The dependency that it is fetching. */
  fetching: Need | undefined = undefined;
  /** Nothing has happened to it but construction. */
  isPlain = true;

  // With a finished singleton's `Slot.instance`, these two are Spring's three caches.
  /** Makes the reference that a cycle gets. Set from instantiation on, and called at most once. */
  makeEarlyReference: (() => unknown) | undefined = undefined;
  earlyReference: { readonly value: unknown } | undefined = undefined;

  /** The unfinished beans that it holds, directly or not. */
  holds: Set<Creation> | undefined = undefined;
  /** Once it is held, the one of those that it waits with. */
  heldBy: Creation | undefined = undefined;
  /** The finished beans that wait for this one to be ready. */
  held: Creation[] | undefined = undefined;
  /** Shared by creations that have been found to be in one cycle. */
  cycle: object | undefined = undefined;
  /** Set when a bean that it already holds has failed, or the factory has closed. */
  doom: { readonly error: unknown } | undefined = undefined;
  waiters: Wait[] | undefined = undefined;
  /** What undoes it so far: its inner beans' disposals and then, once it is initialised, its own. They run in reverse. */
  disposals: Disposal[] | undefined = undefined;
  watch: CreationWatch | undefined = undefined;

  /** Lower is older. */
  readonly sequence: number;
  /** The bean that asked for it. */
  readonly parent: Creation | undefined;
  /** Itself, or the nearest singleton on whose behalf it is made. */
  readonly singleton: Creation | undefined;

  constructor(
    readonly entry: BeanEntry,
    readonly task: Task,
  ) {
    this.sequence = creations++;
    this.parent = task.requester;
    this.singleton = entry.isSingleton ? this : this.parent?.singleton;
  }

  /** The beans that led to this one, itself last. */
  chain(): BeanEntry[] {
    const chain = [this.entry];
    for (let link = this.parent; link; link = link.parent) chain.push(link.entry);
    return chain.reverse();
  }

  /** Notes, for an error, that a post-processor's hook runs next. */
  enterHook(processor: object, hook: string): void {
    this.phase = `${classOf(processor)?.name ?? 'a post-processor'}.${hook}()`;
  }

  describe(): string {
    return `${this.entry.label}, in ${this.phase}`;
  }

  /** The creation that keeps this one from being ready: itself, or the one that holds it. */
  blocker(): Creation | undefined {
    if (this.state !== 'held') return this.state === 'ready' ? undefined : this;
    let blocker = this.heldBy!;
    while (blocker.state === 'held') blocker = blocker.heldBy!;
    for (let link = this.heldBy!; link !== blocker;) [link.heldBy, link] = [blocker, link.heldBy!];
    this.heldBy = blocker;
    return blocker.state === 'ready' ? undefined : blocker;
  }

  /** Notes that this bean now holds `other`, which is unfinished. */
  hold(other: Creation): void {
    if (other !== this) (this.holds ??= new Set()).add(other);
  }

  /** The other creations that keep it from being ready once it has finished, the oldest first. */
  blockers(): Creation[] {
    if (!this.holds) return [];
    const blockers = new Set([...this.holds].flatMap((other) => other.blocker() ?? []));
    blockers.delete(this);
    return [...blockers].sort((a, b) => a.sequence - b.sequence);
  }

  /** Whether a cycle can be given this bean as it is now. */
  get canBeShared(): boolean {
    return this.state === 'held' || this.makeEarlyReference !== undefined;
  }

  share(): unknown {
    if (this.state === 'held') return this.outcome;
    return (this.earlyReference ??= { value: this.makeEarlyReference!() }).value;
  }

  settle(state: 'held' | 'ready' | 'failed', outcome: unknown): void {
    this.state = state;
    this.outcome = outcome;
    this.makeEarlyReference = undefined;
    this.holds = undefined;
    for (const waiter of this.waiters?.splice(0) ?? []) {
      // A task that is making nothing is in no cycle, so it has no use for a held bean.
      if (state === 'held' && !waiter.task.requester && waiter.wanted === this) this.waiters!.push(waiter);
      else waiter.wake();
    }
  }
}
