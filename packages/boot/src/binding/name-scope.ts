import type { PropertyProvider } from '@vernal/context';
import { FoundProperty, NameElement, SourceCursor } from '@vernal/context/internal';
import type { PropertyOptions } from './property-decorator';

/** The field that is being bound. Its options hold for the items of a collection too. */
interface Owner extends Pick<PropertyOptions, 'unit' | 'secret'> {
  /** Such as `ShopProperties.maxItems`. */
  readonly label: string;
}

/** What a value is bound as. */
export type Named = Pick<NameScope, 'name' | 'owner'>;

/** One name, the field that it is read for, and what each source has at it and below it. */
export class NameScope {
  private constructor(
    readonly name: string,
    readonly owner: Owner,
    readonly depth: number,
    /** The strongest first. Sources with nothing here are left out. */
    readonly cursors: readonly SourceCursor[],
  ) {}

  static at(sources: Iterable<PropertyProvider>, prefix: string): NameScope {
    const roots = Array.from(sources, (source) => SourceCursor.at(source));
    return new NameScope('', { label: prefix }, 0, roots).below(NameElement.parse(NameElement.canonical(prefix)));
  }

  /** The strongest source that lists anything here. */
  get strongest(): SourceCursor | undefined {
    return this.cursors.find((cursor) => !cursor.isEmpty);
  }

  get isEmpty(): boolean {
    return !this.strongest;
  }

  child(step: NameElement): NameScope {
    const cursors = this.cursors.map((cursor) => cursor.child(step));
    const relevant = cursors.filter((cursor) => !cursor.isEmpty || cannotList(cursor.source));
    return new NameScope(step.after(this.name), this.owner, this.depth + 1, relevant);
  }

  below(steps: readonly NameElement[]): NameScope {
    return steps.reduce<NameScope>((scope, step) => scope.child(step), this);
  }

  /** The same name in one source only. */
  within(cursor: SourceCursor): NameScope {
    return new NameScope(this.name, this.owner, this.depth, [cursor]);
  }

  ownedBy(owner: Owner): NameScope {
    return new NameScope(this.name, owner, this.depth, this.cursors);
  }

  descendants(): ReturnType<SourceCursor['descendants']> {
    return this.cursors.flatMap((cursor) => cursor.descendants());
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
