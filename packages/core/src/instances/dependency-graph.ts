import type { BeanEntry } from '../definitions/bean-entry';

interface Node {
  dependencies?: Set<BeanEntry>;
  /** Those of them that it got only through a provider, a stand-in or a lookup method. */
  late?: Set<BeanEntry>;
  dependents?: Set<BeanEntry>;
}

const NONE: ReadonlySet<BeanEntry> = new Set();

/** Which bean has been given which. */
export class DependencyGraph {
  readonly #nodes = new WeakMap<BeanEntry, Node>();

  /** Each factory looks after its own beans only. */
  add(dependent: BeanEntry, dependency: BeanEntry, isLate = false): void {
    if (dependent === dependency || dependent.factoryId !== dependency.factoryId || dependent.kind === 'outside')
      return;
    const node = this.#node(dependent);
    if (!isLate) node.late?.delete(dependency);
    else if (!node.dependencies?.has(dependency)) (node.late ??= new Set()).add(dependency);
    (node.dependencies ??= new Set()).add(dependency);
    (this.#node(dependency).dependents ??= new Set()).add(dependent);
  }

  forgetDependenciesOf(entry: BeanEntry): void {
    const node = this.#node(entry);
    for (const dependency of node.dependencies ?? NONE) this.#node(dependency).dependents?.delete(entry);
    node.dependencies = node.late = undefined;
  }

  dependenciesOf(entry: BeanEntry): ReadonlySet<BeanEntry> {
    return this.#node(entry).dependencies ?? NONE;
  }

  dependentsOf(entry: BeanEntry): ReadonlySet<BeanEntry> {
    return this.#node(entry).dependents ?? NONE;
  }

  /** The given entries in their order, each preceded by everything that depends on it, directly or not. */
  dependentsFirst(entries: Iterable<BeanEntry>): BeanEntry[] {
    return this.#firmly(
      entries,
      (entry) => [...this.dependentsOf(entry)],
      (entry, other) => this.#node(other).late?.has(entry),
    );
  }

  /** The given entries in their order, each preceded by everything that it depends on. */
  dependenciesFirst(entries: Iterable<BeanEntry>): BeanEntry[] {
    return this.#firmly(
      entries,
      (entry) => [...this.dependenciesOf(entry)].reverse(),
      (entry, other) => this.#node(entry).late?.has(other),
    );
  }

  #node(entry: BeanEntry): Node {
    let node = this.#nodes.get(entry);
    if (!node) this.#nodes.set(entry, (node = { dependencies: undefined, late: undefined, dependents: undefined }));
    return node;
  }

  /** Where a late edge closes a cycle, it gives way to the firm ones. */
  #firmly(
    entries: Iterable<BeanEntry>,
    neighbours: (entry: BeanEntry) => BeanEntry[],
    isLate: (entry: BeanEntry, neighbour: BeanEntry) => boolean | undefined,
  ): BeanEntry[] {
    const ordered = postOrder(entries, neighbours);
    if (!ordered.some((entry) => this.#node(entry).late)) return ordered;
    return postOrder(ordered, (entry) => neighbours(entry).filter((other) => !isLate(entry, other)));
  }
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
