import type { BeanEntry } from '../definitions/bean-entry';

/** Notes that `dependent` has been given `dependency`. Each factory looks after its own beans only. */
export function addDependency(dependent: BeanEntry, dependency: BeanEntry, isLate = false): void {
  if (dependent === dependency || dependent.home !== dependency.home || dependent.kind === 'outside') return;
  if (!isLate) dependent.lateDependencies?.delete(dependency);
  else if (!dependent.dependencies?.has(dependency)) (dependent.lateDependencies ??= new Set()).add(dependency);
  (dependent.dependencies ??= new Set()).add(dependency);
  (dependency.dependents ??= new Set()).add(dependent);
}

export function forgetDependencies(entry: BeanEntry): void {
  for (const dependency of entry.dependencies ?? []) dependency.dependents?.delete(entry);
  entry.dependencies = entry.lateDependencies = undefined;
}

/** The given entries in their order, each preceded by everything that depends on it, directly or not. */
export function dependentsFirst(entries: Iterable<BeanEntry>): BeanEntry[] {
  return firmly(
    entries,
    ({ dependents = [] }) => [...dependents],
    (entry, other) => isLateEdge(other, entry),
  );
}

/** The given entries in their order, each preceded by everything that it depends on. */
export function dependenciesFirst(entries: Iterable<BeanEntry>): BeanEntry[] {
  return firmly(entries, ({ dependencies = [] }) => [...dependencies].reverse(), isLateEdge);
}

function isLateEdge(dependent: BeanEntry, dependency: BeanEntry): boolean {
  return dependent.lateDependencies?.has(dependency) === true;
}

/** Where a late edge closes a cycle, it gives way to the firm ones. */
function firmly(
  entries: Iterable<BeanEntry>,
  neighbours: (entry: BeanEntry) => BeanEntry[],
  isLate: (entry: BeanEntry, neighbour: BeanEntry) => boolean,
): BeanEntry[] {
  const ordered = postOrder(entries, neighbours);
  if (!ordered.some((entry) => entry.lateDependencies)) return ordered;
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
