// Which bean has been given which. The edges are kept in the slots at both their ends.
import type { BeanEntry } from '../definitions/bean-entry';
import { slotOf } from './slot';

const NONE: ReadonlySet<BeanEntry> = new Set();

/** Each factory looks after its own beans only. */
export function addEdge(dependent: BeanEntry, dependency: BeanEntry, isLate = false): void {
  if (dependent === dependency || dependent.factoryId !== dependency.factoryId || dependent.kind === 'outside') return;
  const slot = slotOf(dependent);
  if (!isLate) slot.late?.delete(dependency);
  else if (!slot.dependencies?.has(dependency)) (slot.late ??= new Set()).add(dependency);
  (slot.dependencies ??= new Set()).add(dependency);
  (slotOf(dependency).dependents ??= new Set()).add(dependent);
}

export function forgetDependenciesOf(entry: BeanEntry): void {
  const slot = slotOf(entry);
  for (const dependency of slot.dependencies ?? NONE) slotOf(dependency).dependents?.delete(entry);
  slot.dependencies = slot.late = undefined;
}

export const dependenciesOf = (entry: BeanEntry): ReadonlySet<BeanEntry> => slotOf(entry).dependencies ?? NONE;
export const dependentsOf = (entry: BeanEntry): ReadonlySet<BeanEntry> => slotOf(entry).dependents ?? NONE;

/** The given entries in their order, each preceded by everything that depends on it, directly or not. */
export function dependentsFirst(entries: Iterable<BeanEntry>): BeanEntry[] {
  const isLate = (entry: BeanEntry, dependent: BeanEntry): unknown => slotOf(dependent).late?.has(entry);
  return firmly(entries, (entry) => [...dependentsOf(entry)], isLate);
}

/** The given entries in their order, each preceded by everything that it depends on. */
export function dependenciesFirst(entries: Iterable<BeanEntry>): BeanEntry[] {
  const isLate = (entry: BeanEntry, dependency: BeanEntry): unknown => slotOf(entry).late?.has(dependency);
  return firmly(entries, (entry) => [...dependenciesOf(entry)].reverse(), isLate);
}

/** Where a late edge closes a cycle, it gives way to the firm ones. */
function firmly(
  entries: Iterable<BeanEntry>,
  neighbours: (entry: BeanEntry) => BeanEntry[],
  isLate: (entry: BeanEntry, neighbour: BeanEntry) => unknown,
): BeanEntry[] {
  const ordered = postOrder(entries, neighbours);
  if (!ordered.some((entry) => slotOf(entry).late)) return ordered;
  return postOrder(ordered, (entry) => neighbours(entry).filter((other) => !isLate(entry, other)));
}

/** `neighbours` are visited from the last to the first. */
function postOrder(entries: Iterable<BeanEntry>, neighbours: (entry: BeanEntry) => BeanEntry[]): BeanEntry[] {
  const ordered: BeanEntry[] = [];
  const seen = new Set<BeanEntry>();
  const stack: { entry: BeanEntry; unvisited: BeanEntry[] }[] = [];
  const visit = (entry: BeanEntry): void => {
    if (seen.has(entry)) return;
    seen.add(entry);
    stack.push({ entry, unvisited: neighbours(entry) });
  };
  for (const entry of entries) {
    visit(entry);
    while (stack.length > 0) {
      const next = stack.at(-1)!.unvisited.pop();
      if (next) visit(next);
      else ordered.push(stack.pop()!.entry);
    }
  }
  return ordered;
}
