import type { PropertyProvider } from '@vernal/context';
import { FoundProperty, NameElement, SourceCursor } from '@vernal/context/internal';

/** One name, and what each source has at it and below it. */
export class NameScope {
  private constructor(
    readonly name: string,
    readonly depth: number,
    /** The strongest first. Sources with nothing here are left out. */
    readonly cursors: readonly SourceCursor[],
  ) {}

  static at(sources: Iterable<PropertyProvider>, prefix: string): NameScope {
    const roots = Array.from(sources, (source) => SourceCursor.at(source));
    return new NameScope('', 0, roots).below(NameElement.parse(NameElement.canonical(prefix)));
  }

  /** Whether no source lists anything here. */
  get isEmpty(): boolean {
    return this.cursors.every((cursor) => cursor.isEmpty);
  }

  child(step: NameElement): NameScope {
    const cursors = this.cursors.map((cursor) => cursor.child(step));
    const relevant = cursors.filter((cursor) => !cursor.isEmpty || cannotList(cursor.source));
    return new NameScope(step.after(this.name), this.depth + 1, relevant);
  }

  below(steps: readonly NameElement[]): NameScope {
    return steps.reduce<NameScope>((scope, step) => scope.child(step), this);
  }

  /** The same name in one source only. */
  within(cursor: SourceCursor): NameScope {
    return new NameScope(this.name, this.depth, [cursor]);
  }

  /** The value in the strongest source that has one. */
  property(): FoundProperty | undefined {
    for (const cursor of this.cursors) {
      const found = cannotList(cursor.source) ? FoundProperty.in(cursor.source, this.name) : cursor.property(this.name);
      if (found) return found;
    }
    return undefined;
  }

  /** The value here, or else the first one below. */
  anyProperty(): FoundProperty | undefined {
    const cursor = this.cursors.find((candidate) => candidate.hasChildren);
    return this.property() ?? (cursor && FoundProperty.in(cursor.source, cursor.descendants()[0]!.key));
  }
}

function cannotList(source: PropertyProvider): boolean {
  return source.getPropertyNames().length === 0;
}

export function isIndex(name: string): boolean {
  return /^\d+$/.test(name);
}
