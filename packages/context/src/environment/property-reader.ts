import { ConversionError, VernalError, type Detail } from '@vernal/core';
import { findProperty } from './find-property';
import { PlaceholderExpansion, type PropertyLookup } from './placeholder-expansion';
import { comparableName, element, parseName } from './property-name';
import { originOf, type FoundProperty, type PropertyProvider } from './property-provider';
import { isSecret } from './secrets';

const SHOWN_LENGTH = 120;
/** Names may come from requests, so those that have no value must not pile up. */
const MISSED_LIMIT = 500;

/** A property whose placeholders have been resolved. */
export interface ResolvedProperty extends FoundProperty {
  readonly resolved: string;
  /** The properties that its placeholders led to. */
  readonly through: readonly FoundProperty[];
  /** Whether it is a secret, or was built from one. */
  isSecret(): boolean;
}

/** Looks names up in a list of sources and resolves placeholders. It remembers the names that it was asked for. */
export class PropertyReader implements PropertyLookup {
  readonly #asked = new Set<string>();
  readonly #missed = new Set<string>();

  constructor(readonly sources: Iterable<PropertyProvider>) {}

  find(name: string): FoundProperty | undefined {
    const found = findProperty(this.sources, name);
    if (found) this.#asked.add(name);
    else if (this.#missed.size < MISSED_LIMIT) this.#missed.add(name);
    return found;
  }

  *names(): Iterable<string> {
    for (const source of this.sources) yield* source.getPropertyNames();
  }

  resolve(property: FoundProperty, lenient = false, isDeclaredSecret = false): ResolvedProperty {
    const expansion = new PlaceholderExpansion(this, lenient, isDeclaredSecret);
    const resolved = expansion.expandProperty(property);
    const { source, key, value } = property;
    return {
      source,
      key,
      value,
      resolved,
      through: expansion.used.slice(1),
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
  askedFor(): (key: string, source?: PropertyProvider) => boolean {
    let inFiles: Set<string> | undefined;
    let inVariables: Set<string> | undefined;
    const comparable = (name: string): string => comparableName(parseName(name));
    // A variable's underscores may stand for dots or for dashes.
    const letters = (name: string): string => element(name).uniform;
    return (key, source) => {
      if (this.#asked.has(key)) return true;
      if (source?.holdsVariables) return (inVariables ??= new Set(Array.from(this.#asked, letters))).has(letters(key));
      return (inFiles ??= new Set(Array.from(this.#asked, comparable))).has(comparable(key));
    };
  }

  /** The names that were looked for, with or without success: what a misspelt key may have meant. */
  wantedNames(): string[] {
    return [...this.#asked, ...this.#missed];
  }
}

/** The value, unless it is a secret, and an origin that is not a place in a file. */
export function describeValue(property: ResolvedProperty): Detail[] {
  const { resolved, value } = property;
  const { description, place } = originOf(property);
  const shown = resolved === value ? quote(value) : `${quote(resolved)}, from ${quote(value)}`;
  const suppliers = [...new Set(property.through.map(describeSupplier))].slice(0, 5);
  const through = suppliers.length > 0 ? `, through ${suppliers.join(' and ')}` : '';
  return [
    ['Value', (property.isSecret() ? '(a secret, not shown)' : shown) + through],
    ['Origin', place ? undefined : description],
  ];
}

function describeSupplier(property: FoundProperty): string {
  const { description } = originOf(property);
  return description.endsWith(property.key) ? description : `${property.key} (${description})`;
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
