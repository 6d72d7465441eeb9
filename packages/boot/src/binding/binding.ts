import { ConversionError, DataSize, Duration, isSecret, messageOf, VernalError } from '@vernal/context';
import type { ConversionService, DataUnit, DurationUnit, Origin, ValueType } from '@vernal/context';
import { checkNesting, type FoundProperty, type PropertyReader } from '@vernal/context/internal';
import { refusedValue, REPORTED_LIMIT, unknownType } from './binding-errors';
import type { Named, NameScope } from './name-scope';
import type { Shape } from './shape';

type ResolvedProperty = ReturnType<PropertyReader['resolve']>;

/** A value of a bound object. */
export interface BoundValue {
  /** The whole name, such as `shop.branches[0].city`. */
  readonly name: string;
  readonly value: unknown;
  /** Missing when the field kept its default. */
  readonly origin: Origin | undefined;
  /** Whether the value must be masked wherever it is shown. */
  readonly secret: boolean;
}

/** The name of the source that holds the command line. */
export const ARGUMENTS_SOURCE = 'commandLineArgs';

/** One run of the binder: what it has read, what it has set, and what went wrong. It carries on after a problem. */
export abstract class Binding {
  readonly problems: VernalError[] = [];
  /** What did not stop the binding, although it is hardly what was meant. The keys named need no second warning. */
  readonly warnings: { readonly message: string; readonly keys: readonly string[] }[] = [];
  /** The keys of each object that has some, by the object's name. Suggestions come from here. */
  readonly keysByObject = new Map<string, string[]>();
  /** The names of the fields that kept their defaults because of a problem. */
  readonly failedFields = new Set<string>();
  readonly visited = new Set<object>();
  readonly #values: (Named & { value: unknown; property?: ResolvedProperty })[] = [];
  #given = 0;

  constructor(
    readonly reader: PropertyReader,
    readonly conversion: ConversionService,
  ) {}

  /** Builds a value from the properties at a name. Gives `undefined` when there are none, or they are wrong. */
  abstract bindShape(scope: NameScope, shape: Shape, current?: unknown): unknown;

  noteField(objectName: string, key: string): void {
    if (!this.keysByObject.get(objectName)?.push(key)) this.keysByObject.set(objectName, [key]);
  }

  /** Rises whenever a property is used, well or badly. */
  get progress(): number {
    return this.#given + this.problems.length;
  }

  values(): BoundValue[] {
    return this.#values.map(({ name, value, owner, property }) => ({
      name,
      value,
      origin: property?.origin,
      secret: !!owner.secret || !!property?.isSecret() || holdsSecret(name, value),
    }));
  }

  /** Marks the keys that spell a name as known, in every source. */
  claim(scope: NameScope): void {
    for (const cursor of scope.cursors) for (const key of cursor.keys()) this.reader.noteAsked(key);
  }

  claimAllBelow(scope: NameScope): void {
    for (const { key } of scope.descendants()) this.reader.noteAsked(key);
  }

  /** Whether a name is within the limit of nesting. A property beyond it is a problem. */
  reaches(scope: NameScope): boolean {
    try {
      checkNesting(scope.depth, () => scope.anyProperty()?.origin ?? { description: scope.name });
      return true;
    } catch (error) {
      if (scope.anyProperty()) this.fail(error as VernalError);
      return false;
    }
  }

  resolve({ owner }: Named, property: FoundProperty): ResolvedProperty | undefined {
    // Each error costs a search for suggestions, and no more would be shown.
    if (this.problems.length > REPORTED_LIMIT) return undefined;
    return this.#attempt(() => this.reader.resolve(property, false, owner.secret));
  }

  /** Converts one property to a single value. */
  take(at: Named, found: FoundProperty, shape: Shape): unknown {
    if (shape.kind !== 'value') return found.value ? this.fail(unknownType(at, found)) : undefined;
    const property = this.resolve(at, found);
    if (!property) return undefined;
    // `port: ${PORT:}` leaves the default. `--port 80`, which also gives an empty value, is a mistake.
    const isUnset = shape.type !== String && property.resolved.trim() === '' && found.source.name !== ARGUMENTS_SOURCE;
    return isUnset ? undefined : this.convert(at, property, property.resolved, shape.type);
  }

  /** `text` is the property's value, or one item of it. */
  convert(at: Named, property: ResolvedProperty, text: string, type: ValueType): unknown {
    const { name, owner } = at;
    const value = this.#attempt(() => {
      try {
        if (owner.unit && type === Duration) return Duration.parse(text, owner.unit as DurationUnit);
        if (owner.unit && type === DataSize) return DataSize.parse(text, owner.unit as DataUnit);
        return this.conversion.convert(text, type);
      } catch (error) {
        throw error instanceof ConversionError ? property.invalid(name, error) : error;
      }
    });
    if (value !== undefined) this.record(at, value, property);
    return value;
  }

  record({ name, owner }: Named, value: unknown, property?: ResolvedProperty): void {
    if (property) this.#given++;
    this.#values.push({ name, value, owner, property });
  }

  fail(problem: VernalError): undefined {
    this.problems.push(problem);
    return undefined;
  }

  /** Runs a constructor or a setter of the user's, whose complaint may quote a secret. */
  guard<T>(scope: NameScope, work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      const property = scope.anyProperty();
      const hidden = this.hasSecretsBelow(scope) || (property && this.resolve(scope, property)?.isSecret() !== false);
      const reason = hidden ? `${scope.owner.label} threw an error.` : messageOf(error);
      return this.fail(refusedValue(scope, reason, property));
    }
  }

  /** Whether a secret has been bound at the name or below it. */
  hasSecretsBelow({ name }: NameScope): boolean {
    // Values are recorded depth first, so those below the name are the latest.
    for (let at = this.#values.length - 1; at >= 0 && this.#values[at]!.name.startsWith(name); at--) {
      if (this.#values[at]!.property?.isSecret()) return true;
    }
    return false;
  }

  #attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof VernalError)) throw error;
      return this.fail(error);
    }
  }
}

/** Looks inside a default that is a collection, since it is shown whole. */
function holdsSecret(name: string, value: unknown, depth = 0): boolean {
  if (isSecret(name, value) || depth > 8) return true;
  if (typeof value !== 'object' || value === null) return false;
  const entries = value instanceof Map || value instanceof Set ? [...value.entries()] : Object.entries(value);
  return entries.some(([key, item]) => holdsSecret(typeof key === 'string' ? key : '', item, depth + 1));
}
