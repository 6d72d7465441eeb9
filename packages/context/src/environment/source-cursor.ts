import { FoundProperty } from './found-property';
import { NameElement, parseVariableName } from './property-name';
import type { PropertyProvider } from './property-provider';

/** A source's names as a tree, in which all spellings of a name lead to one node. */
interface NameNode {
  /** The keys, as written, that end here. */
  readonly keys: string[];
  /** The number of steps from the root. */
  readonly depth: number;
  children?: Map<string, NameNode>;
}

/** A key below a cursor, and the steps that lead from the cursor to it. */
export interface Descendant {
  readonly key: string;
  readonly steps: readonly NameElement[];
}

const trees = new WeakMap<PropertyProvider, { readonly names: readonly string[]; readonly root: NameNode }>();

/** A position in one source's names. Each step costs the same however many names the source has. */
export class SourceCursor {
  private constructor(
    readonly source: PropertyProvider,
    /** Variables can be at two nodes: `max-heat` is both `MAXHEAT` and `MAX_HEAT`. */
    private readonly joined: NameNode | undefined,
    private readonly split: NameNode | undefined,
  ) {}

  static at(source: PropertyProvider, steps: readonly NameElement[] = []): SourceCursor {
    const root = treeOf(source);
    const cursor = new SourceCursor(source, root, source.holdsVariables ? root : undefined);
    return steps.reduce((parent, step) => parent.child(step), cursor);
  }

  /** Whether the source has neither a value here nor anything below. */
  get isEmpty(): boolean {
    return !this.joined && !this.split;
  }

  get hasChildren(): boolean {
    return !!(this.joined?.children ?? this.split?.children);
  }

  child(step: NameElement): SourceCursor {
    if (this.isEmpty) return this;
    const { source, joined, split } = this;
    let next = joined?.children?.get(step.uniform);
    // A variable cannot keep the case of a bracketed key.
    if (source.holdsVariables && step.bracketed) next ??= below(joined, step.text);
    const words = split ? step.dashed.split(/[-.]/).filter(Boolean) : [];
    return new SourceCursor(source, next, words.length > 0 ? words.reduce(below, split) : undefined);
  }

  /** The keys that spell this name. */
  keys(): readonly string[] {
    if (!this.source.holdsVariables) return this.joined?.keys ?? [];
    const keys = this.#nodes().flatMap((node) => node.keys);
    // Upper case is the convention, and wins over a variable that differs only in case.
    return keys.sort((a, b) => Number(b === b.toUpperCase()) - Number(a === a.toUpperCase()));
  }

  /** The value here. Of several spellings in a file, `preferred` wins, and else the first. */
  property(preferred?: string): FoundProperty | undefined {
    const keys = this.keys();
    const key = (!this.source.holdsVariables && keys.find((spelling) => spelling === preferred)) || keys[0];
    return key === undefined ? undefined : FoundProperty.in(this.source, key);
  }

  /** The compared forms of the next steps. */
  childNames(): string[] {
    return [...new Set(this.#nodes().flatMap((node) => [...(node.children?.keys() ?? [])]))];
  }

  /** Every key below this name, those with a common start together. */
  descendants(): Descendant[] {
    const found: Descendant[] = [];
    for (const { children, depth } of this.#nodes()) {
      const pending = [...(children?.values() ?? [])].reverse();
      for (let next = pending.pop(); next; next = pending.pop()) {
        for (const key of next.keys) found.push({ key, steps: stepsOf(this.source, key).slice(depth) });
        for (const child of [...(next.children?.values() ?? [])].reverse()) pending.push(child);
      }
    }
    return found;
  }

  #nodes(): NameNode[] {
    const nodes = this.joined ? [this.joined] : [];
    return this.split && this.split !== this.joined ? [...nodes, this.split] : nodes;
  }
}

function below(node: NameNode | undefined, word: string): NameNode | undefined {
  return node?.children?.get(new NameElement(word).uniform);
}

function stepsOf(source: PropertyProvider, key: string): NameElement[] {
  return source.holdsVariables ? parseVariableName(key) : NameElement.parse(key);
}

function treeOf(source: PropertyProvider): NameNode {
  const names = source.getPropertyNames();
  const known = trees.get(source);
  if (known && (known.names === names || isSameList(known.names, names))) return known.root;
  const root: NameNode = { keys: [], depth: 0 };
  for (const key of names) {
    let node = root;
    for (const { uniform } of stepsOf(source, key)) {
      const children = (node.children ??= new Map<string, NameNode>());
      if (!children.has(uniform)) children.set(uniform, { keys: [], depth: node.depth + 1 });
      node = children.get(uniform)!;
    }
    if (node !== root) node.keys.push(key);
  }
  trees.set(source, { names, root });
  return root;
}

function isSameList(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((name, i) => name === b[i]);
}
