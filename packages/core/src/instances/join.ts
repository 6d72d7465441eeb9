import type { BeanEntry } from '../definitions/bean-entry';
import type { BeanFactorySettings } from '../definitions/settings';
import { cycleError, type RingLink } from '../errors/cycle-errors';
import { ringLink } from '../plans/plan';
import type { Creation } from './creation';
import { slotOf } from './slot';
import type { Step } from './step';
import type { Task, Wait } from './task';

export type CycleSettings = Readonly<Pick<BeanFactorySettings, 'allowCircularReferences'>>;

/**
 * Gets a bean whose creation has begun. That means waiting for it, unless it is itself waiting for this task, which
 * is a cycle. Then some bean of the cycle is handed out early, or the cycle is refused. So no task waits for ever.
 */
export function* join(wanted: Creation, task: Task, settings: CycleSettings): Step {
  for (let blocker = wanted.blocker(); blocker; blocker = wanted.blocker()) {
    if (blocker.state === 'failed') throw blocker.outcome;
    const { requester } = task;
    // Following the waits again for each member would make a large cycle quadratic.
    const isKnownCycle = wanted.canBeShared && blocker.cycle !== undefined && blocker.cycle === requester?.cycle;
    const ring = isKnownCycle ? [] : waitsLeadingBack(blocker, task);
    if (ring?.length) markCycle(ring, blocker);
    if (ring && wanted.canBeShared) {
      requester?.singleton?.hold(blocker);
      return wanted.share();
    }
    if (ring) {
      // Once this task waits too, the one that is woken finds the same ring, and can break it.
      const breakable = ring.find((wait) => wait.wanted.canBeShared);
      if (!breakable) throw refuse(blocker, ring, task, settings);
      breakable.wake();
    }
    yield waitFor(wanted, requester ? blocker : wanted, task);
  }
  return wanted.outcome;
}

function markCycle(ring: readonly Wait[], first: Creation): void {
  const cycle = (first.cycle ??= {});
  for (const { task, blocker } of ring) {
    blocker.cycle = cycle;
    if (task.requester) task.requester.cycle = cycle;
  }
}

function waitFor(wanted: Creation, blocker: Creation, task: Task): Promise<void> {
  return new Promise((resolve) => {
    const wait: Wait = {
      task,
      wanted,
      blocker,
      wake() {
        if (task.wait === wait) task.wait = undefined;
        blocker.task.awaitedBy!.delete(wait);
        resolve();
      },
    };
    task.wait = wait;
    (blocker.task.awaitedBy ??= new Set()).add(wait);
    (blocker.waiters ??= []).push(wait);
  });
}

/** The waits by which the maker of `blocker` is held up by `task`, or nothing when it is not. */
export function waitsLeadingBack(blocker: Creation, task: Task): Wait[] | undefined {
  if (blocker.task === task) return [];
  // Searching from both ends stops with the shorter one, which keeps a long line of waits linear.
  const behind = heldUpBy(task);
  let isRing = false;
  const reached = new Map<Task, { from: Task; wait?: Wait } | undefined>([[blocker.task, undefined]]);
  for (const from of reached.keys()) {
    if (from === task) break;
    if (!isRing) {
      const next = behind.next();
      if (next.done) return undefined;
      isRing = next.value === blocker.task;
    }
    if (from.wait && !reached.has(from.wait.blocker.task))
      reached.set(from.wait.blocker.task, { from, wait: from.wait });
    for (const nested of from.nested ?? []) {
      if (nested.origin?.state === 'underway' && !reached.has(nested)) reached.set(nested, { from });
    }
  }
  if (!reached.has(task)) return undefined;
  const waits: Wait[] = [];
  for (let hop = reached.get(task); hop; hop = reached.get(hop.from)) if (hop.wait) waits.push(hop.wait);
  return waits.reverse();
}

/** The tasks that wait for this one, directly or not. */
function* heldUpBy(task: Task): Generator<Task, void> {
  const seen = new Set([task]);
  for (const { origin, awaitedBy = [] } of seen) {
    if (origin) yield* visit(origin.task);
    for (const wait of awaitedBy) yield* visit(wait.task);
  }
  function* visit(other: Task): Generator<Task, void> {
    if (seen.has(other)) return;
    seen.add(other);
    yield other;
  }
}

/** A bean that is made anew for each request cannot be among the beans that led to it. */
export function refuseRecursion(entry: BeanEntry, task: Task, settings: CycleSettings): void {
  for (let asker = slotOf(entry).underway > 0 ? task.requester : undefined; asker; asker = asker.parent) {
    if (asker.entry === entry && asker.state === 'underway') throw refuse(asker, [], task, settings);
  }
}

/** The error for a cycle that runs from `first`, through the given waits, to the bean that `task` is making. */
function refuse(first: Creation, waits: readonly Wait[], task: Task, settings: CycleSettings): Error {
  const stretches = [...waits, { task, blocker: first }];
  const ring = stretches.flatMap((stretch, i) => {
    const start = i === 0 ? first : stretches[i - 1]!.blocker;
    const links: RingLink[] = [];
    for (let link = stretch.task.requester; link; link = link === start ? undefined : link.parent)
      links.push(ringLink(link.entry, link.fetching));
    return links.reverse();
  });
  return cycleError(ring, settings.allowCircularReferences);
}
