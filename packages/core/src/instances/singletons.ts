import type { BeanEntry } from '../definitions/bean-entry';
import { BeanCreationNotAllowedError } from '../errors/creation-errors';
import { Creation, type Make } from './creation';
import type { CreationRunner } from './creation-runner';
import { dependentsFirst, forgetDependenciesOf } from './dependency-graph';
import { runDisposals, type Disposal } from './disposer';
import { join, type CycleSettings } from './join';
import { slotOf } from './slot';
import type { Step } from './step';
import type { Task } from './task';

/** The singleton scope: each bean is made once, however many ask for it at a time. */
export class Singletons {
  /** While set, no new singleton is begun. */
  isClosing = false;
  /** In the order in which they were finished. */
  readonly #finished = new Map<BeanEntry, readonly Disposal[] | undefined>();

  constructor(
    private readonly runner: CreationRunner,
    private readonly settings: CycleSettings,
    private readonly onEviction: () => void,
  ) {}

  has(entry: BeanEntry): boolean {
    return slotOf(entry).isReady;
  }

  /** Nothing until it is ready. A null bean is `null`. */
  instanceOf(entry: BeanEntry): unknown {
    return slotOf(entry).instance;
  }

  /** Its making, from its beginning until anyone may have it. */
  creationOf(entry: BeanEntry): Readonly<Creation> | undefined {
    return slotOf(entry).creation;
  }

  finished(): BeanEntry[] {
    return [...this.#finished.keys()];
  }

  /** Takes a finished object for the bean, even while its definition is being created. */
  put(entry: BeanEntry, instance: unknown): void {
    Object.assign(slotOf(entry), { instance: instance ?? null, isReady: true });
    this.#finished.set(entry, undefined);
  }

  *get(entry: BeanEntry, task: Task, make: Make): Step {
    const slot = slotOf(entry);
    if (slot.isReady) return slot.instance;
    if (slot.creation) return yield* join(slot.creation, task, this.settings);
    if (this.isClosing) throw new BeanCreationNotAllowedError([...(task.requester?.chain() ?? []), entry]);
    const doom = task.requester?.singleton?.doom;
    if (doom) throw doom.error;
    const creation = (slot.creation = new Creation(entry, task));
    return yield* this.conclude(creation, this.runner.run(creation, make));
  }

  /** Keeps what `making` gives, or clears up after it. */
  *conclude(creation: Creation, making: Step): Step {
    try {
      this.finish(creation, yield making);
    } catch (error) {
      yield* this.#fail(creation, error);
    }
    return creation.state === 'ready' ? creation.outcome : yield* join(creation, creation.task, this.settings);
  }

  /** Forgets one singleton and undoes it. */
  *evict(entry: BeanEntry): Step<void> {
    const disposals = this.#finished.get(entry);
    if (!this.#finished.delete(entry)) return;
    const slot = slotOf(entry);
    const { creation } = slot;
    creation?.settle(
      'failed',
      creation.state === 'failed' ? creation.outcome : new BeanCreationNotAllowedError([entry]),
    );
    Object.assign(slot, { creation: undefined, isReady: false, instance: undefined });
    this.onEviction();
    forgetDependenciesOf(entry);
    if (disposals) yield* runDisposals(disposals);
  }

  finish(creation: Creation, made: unknown): void {
    const { entry } = creation;
    if (creation.doom) throw creation.doom.error;
    const blockers = creation.blockers();
    for (const { state, outcome } of blockers) if (state === 'failed') throw outcome;

    // An instance that was registered under the name meanwhile wins.
    const slot = slotOf(entry);
    const bean = slot.isReady ? slot.instance : made;
    this.#finished.set(entry, creation.disposals);
    const [blocker] = blockers;
    if (!blocker) return this.#release(creation, bean);
    // It is released with the oldest, which therefore has to wait for the others too.
    for (const other of blockers) blocker.hold(other);
    creation.heldBy = blocker;
    (blocker.held ??= []).push(creation);
    creation.settle('held', bean);
  }

  #release(creation: Creation, bean: unknown): void {
    creation.outcome = bean;
    for (const member of withHeld(creation)) {
      if (member.state === 'failed') continue;
      const slot = slotOf(member.entry);
      slot.instance = member.outcome;
      slot.isReady = true;
      slot.creation = undefined;
      member.settle('ready', member.outcome);
    }
  }

  /** Leaves nothing behind that has seen the failed bean, so that a second attempt starts afresh. */
  *#fail(creation: Creation, error: unknown): Step<void> {
    const { entry } = creation;
    const slot = slotOf(entry);
    creation.makeEarlyReference = undefined;
    if (slot.isReady && !creation.doom) return this.#release(creation, slot.instance);

    const seeds = withHeld(creation).map((member) => member.entry);
    const finished: BeanEntry[] = [];
    for (const other of dependentsFirst(seeds.reverse()).filter((one) => one !== entry)) {
      const making = slotOf(other).creation;
      if (making?.state === 'underway') making.doom ??= { error };
      else finished.push(other);
    }
    for (const other of finished) slotOf(other).creation?.settle('failed', error);
    for (const other of finished) yield* this.evict(other);

    yield* runDisposals(creation.disposals);
    forgetDependenciesOf(entry);
    slot.creation = undefined;
    creation.settle('failed', error);
  }
}

function withHeld(creation: Creation): Creation[] {
  const members = [creation];
  for (const member of members) for (const held of member.held ?? []) members.push(held);
  return members;
}
