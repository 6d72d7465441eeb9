import type { BeanEntry } from '../definitions/bean-entry';
import { dependentsFirst, forgetDependencies } from './dependency-graph';
import { runDisposals } from '../disposal/bean-disposer';
import { Creation } from './creation';
import { join } from './join';
import type { Step } from './step';
import type { Task } from './task';
import { BeanCreationNotAllowedError } from '../errors/creation-errors';
import type { Container } from '../factory/container';
import type { Make } from './instances';

/** The singleton scope: each bean is made once, however many ask for it at a time. */
export class Singletons {
  constructor(private readonly container: Container) {}

  *get(entry: BeanEntry, task: Task, make: Make): Step {
    if (entry.isReady) return entry.instance;
    let { creation } = entry;
    if (!creation) {
      const { instances, destroyer } = this.container;
      if (destroyer.isClosing) throw new BeanCreationNotAllowedError([...(task.requester?.chain() ?? []), entry]);
      const doom = task.requester?.singleton?.doom;
      if (doom) throw doom.error;
      creation = entry.creation = new Creation(entry, task);
      try {
        this.#finish(creation, yield instances.run(creation, make));
      } catch (error) {
        yield* this.#fail(creation, error);
      }
    }
    return creation.state === 'ready' ? creation.outcome : yield* join(creation, task);
  }

  #finish(creation: Creation, made: unknown): void {
    const { entry } = creation;
    if (creation.doom) throw creation.doom.error;
    const blockers = creation.blockers();
    for (const { state, outcome } of blockers) if (state === 'failed') throw outcome;

    // An instance that was registered under the name meanwhile wins.
    const bean = entry.isReady ? entry.instance : made;
    this.container.destroyer.adopt(entry, creation.disposals);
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
      const { entry } = member;
      entry.instance = member.outcome;
      entry.isReady = true;
      entry.creation = undefined;
      member.settle('ready', member.outcome);
    }
  }

  /** Leaves nothing behind that has seen the failed bean, so that a second attempt starts afresh. */
  *#fail(creation: Creation, error: unknown): Step<void> {
    const { entry } = creation;
    creation.makeEarlyReference = undefined;
    if (entry.isReady && !creation.doom) return this.#release(creation, entry.instance);

    const seeds = withHeld(creation).map((member) => member.entry);
    const others = dependentsFirst(seeds.reverse()).filter((other) => other !== entry);
    const finished = others.filter((other) => other.creation?.state !== 'underway');
    for (const other of others) if (other.creation?.state === 'underway') other.creation.doom ??= { error };
    for (const other of finished) other.creation?.settle('failed', error);
    for (const other of finished) yield* this.container.destroyer.evict(other);

    yield* runDisposals(creation.disposals, this.container);
    forgetDependencies(entry);
    entry.creation = undefined;
    creation.settle('failed', error);
  }
}

function withHeld(creation: Creation): Creation[] {
  const members = [creation];
  for (const member of members) for (const held of member.held ?? []) members.push(held);
  return members;
}
