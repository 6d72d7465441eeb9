import { ConversionError, VernalError, type Detail } from '@vernal/core';
import { findProperty } from './find-property';
import { PlaceholderExpansion, type PropertyLookup } from './placeholder-expansion';
import { comparableName, parseName } from './property-name';
import { originOf, type FoundProperty, type PropertyProvider } from './property-provider';
import { isSecret } from './secrets';

const SHOWN_LENGTH = 120;

/** A property whose placeholders have been resolved. */
export interface ResolvedProperty extends FoundProperty {
  readonly resolved: string;
  /** Whether it is a secret, or was built from one. */
  isSecret(): boolean;
}

/** Looks names up in a list of sources and resolves placeholders. It remembers the names that it was asked for. */
export class PropertyReader implements PropertyLookup {
  readonly #asked = new Set<string>();

  constructor(readonly sources: Iterable<PropertyProvider>) {}

  find(name: string): FoundProperty | undefined {
    const found = findProperty(this.sources, name);
    if (found) this.#asked.add(name);
    return found;
  }

  *names(): Iterable<string> {
    for (const source of this.sources) yield* source.getPropertyNames();
  }

  resolve(property: FoundProperty, lenient = false): ResolvedProperty {
    const expansion = new PlaceholderExpansion(this, lenient);
    const resolved = expansion.expandProperty(property);
    const { source, key, value } = property;
    return {
      source,
      key,
      value,
      resolved,
      isSecret() {
        return expansion.isSecret || isSecret(key, resolved);
      },
    };
  }

  /** Counts a name as asked for, when it was reached without {@link PropertyReader.find}. */
  noteAsked(name: string): void {
    this.#asked.add(name);
  }

  /** A test for whether any spelling of a key has been asked for so far. What nothing asks for may be misspelt. */
  askedFor(): (key: string) => boolean {
    const asked = new Set(Array.from(this.#asked, (name) => comparableName(parseName(name))));
    return (key) => this.#asked.has(key) || asked.has(comparableName(parseName(key)));
  }
}

/** The value, unless it is a secret, and an origin that is not a place in a file. */
export function describeValue(property: ResolvedProperty): Detail[] {
  const { resolved, value } = property;
  const { description, place } = originOf(property);
  const shown = resolved === value ? quote(value) : `${quote(resolved)}, from ${quote(value)}`;
  return [
    ['Value', property.isSecret() ? '(a secret, not shown)' : shown],
    ['Origin', place ? undefined : description],
  ];
}

function quote(text: string): string {
  return JSON.stringify(text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text);
}

/** Says which property a failed conversion was about. Other errors are returned as they are. */
export function invalidProperty(name: string, property: ResolvedProperty, error: unknown): unknown {
  if (!(error instanceof ConversionError)) return error;
  return new VernalError({
    code: 'PROPERTY_INVALID',
    description: `${name} must be ${error.expected}.`,
    details: describeValue(property),
    place: originOf(property).place,
    action: 'Correct the value.',
  });
}
