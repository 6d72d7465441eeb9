import { FoundProperty } from './found-property';
import { NameElement, parseVariableName } from './property-name';
import type { PropertyProvider } from './property-provider';

/** A source's names as a tree, in which all spellings of a name lead to one node. */
interface NameNode {
  /** The keys, as written, that end here. */
  readonly keys: string[];
  children?: Map<string, NameNode>;
}

interface NameIndex {
  readonly names: readonly string[];
  readonly root: NameNode;
}

/** A key below a cursor, and the steps that lead from the cursor to it. */
export interface Descendant {
  readonly key: string;
  readonly steps: readonly NameElement[];
}

const indexes = new WeakMap<PropertyProvider, NameIndex>();

/** A position in one source's names. Each step costs the same however many names the source has. */
export class SourceCursor {
  private constructor(
    readonly source: PropertyProvider,
    /** Variables can be at two nodes: `max-heat` is both `MAXHEAT` and `MAX_HEAT`. */
    private readonly joined: Position | undefined,
    private readonly split: Position | undefined,
  ) {}

  static at(source: PropertyProvider, steps: readonly NameElement[] = []): SourceCursor {
    const root = { node: indexOf(source).root, depth: 0 };
    const cursor = new SourceCursor(source, root, source.holdsVariables ? root : undefined);
    return steps.reduce((parent, step) => parent.child(step), cursor);
  }

  /** Whether the source has neither a value here nor anything below. */
  get isEmpty(): boolean {
    return !this.joined && !this.split;
  }

  get hasChildren(): boolean {
    return !!(this.joined?.node.children ?? this.split?.node.children);
  }

  child(step: NameElement): SourceCursor {
    if (this.isEmpty) return this;
    const joined = stepDown(this.joined, step.uniform) ?? this.#byVariableCase(step);
    const words = this.split && step.dashed.split(/[-.]/).filter(Boolean);
    const split = words?.length
      ? words.reduce((at, word) => stepDown(at, new NameElement(word).uniform), this.split)
      : undefined;
    return new SourceCursor(this.source, joined, split);
  }

  /** The keys that spell this name. */
  keys(): readonly string[] {
    if (!this.source.holdsVariables) return this.joined?.node.keys ?? [];
    const keys = this.#positions().flatMap(({ node }) => node.keys);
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
    return [...new Set(this.#positions().flatMap(({ node }) => [...(node.children?.keys() ?? [])]))];
  }

  /** Every key below this name, those with a common start together. */
  descendants(): Descendant[] {
    const found: Descendant[] = [];
    for (const { node, depth } of this.#positions()) {
      const pending = [...(node.children?.values() ?? [])].reverse();
      for (let next = pending.pop(); next; next = pending.pop()) {
        for (const key of next.keys) found.push({ key, steps: stepsOf(this.source, key).slice(depth) });
        for (const child of [...(next.children?.values() ?? [])].reverse()) pending.push(child);
      }
    }
    return found;
  }

  /** A variable cannot keep the case of a bracketed key. */
  #byVariableCase(step: NameElement): Position | undefined {
    return this.source.holdsVariables && step.bracketed
      ? stepDown(this.joined, new NameElement(step.text).uniform)
      : undefined;
  }

  #positions(): Position[] {
    const positions = this.joined ? [this.joined] : [];
    return this.split && this.split.node !== this.joined?.node ? [...positions, this.split] : positions;
  }
}

interface Position {
  readonly node: NameNode;
  readonly depth: number;
}

function stepDown(position: Position | undefined, uniform: string): Position | undefined {
  const node = position?.node.children?.get(uniform);
  return node && { node, depth: position!.depth + 1 };
}

function stepsOf(source: PropertyProvider, key: string): NameElement[] {
  return source.holdsVariables ? parseVariableName(key) : NameElement.parse(key);
}

function indexOf(source: PropertyProvider): NameIndex {
  const names = source.getPropertyNames();
  const known = indexes.get(source);
  if (known && (known.names === names || isSameList(known.names, names))) return known;
  const root: NameNode = { keys: [] };
  for (const key of names) {
    let node = root;
    for (const { uniform } of stepsOf(source, key)) {
      const children = (node.children ??= new Map<string, NameNode>());
      if (!children.has(uniform)) children.set(uniform, { keys: [] });
      node = children.get(uniform)!;
    }
    if (node !== root) node.keys.push(key);
  }
  const index = { names, root };
  indexes.set(source, index);
  return index;
}

function isSameList(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((name, i) => name === b[i]);
}
