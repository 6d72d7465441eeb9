import type { BeanEntry } from '../definitions/bean-entry';

/** Notes that `dependent` has been given `dependency`. Each factory looks after its own beans only. */
export function addDependency(dependent: BeanEntry, dependency: BeanEntry): void {
  if (dependent === dependency || dependent.home !== dependency.home || dependent.kind === 'outside') return;
  (dependent.dependencies ??= new Set()).add(dependency);
  (dependency.dependents ??= new Set()).add(dependent);
}

/** An edge through a provider or a stand-in gives way to the firm edges whose cycle it would close. */
export function addLateDependency(dependent: BeanEntry, dependency: BeanEntry): void {
  if (dependent.dependencies?.has(dependency)) return;
  const reached = new Set([dependency]);
  for (const entry of reached) for (const next of entry.dependencies ?? []) reached.add(next);
  if (!reached.has(dependent)) addDependency(dependent, dependency);
}

export function forgetDependencies(entry: BeanEntry): void {
  for (const dependency of entry.dependencies ?? []) dependency.dependents?.delete(entry);
  entry.dependencies = undefined;
}

/** The given entries in their order, each preceded by everything that depends on it, directly or not. */
export function dependentsFirst(entries: Iterable<BeanEntry>): BeanEntry[] {
  return postOrder(entries, ({ dependents = [] }) => [...dependents]);
}

/** The given entries in their order, each preceded by everything that it depends on. */
export function dependenciesFirst(entries: Iterable<BeanEntry>): BeanEntry[] {
  return postOrder(entries, ({ dependencies = [] }) => [...dependencies].reverse());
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
