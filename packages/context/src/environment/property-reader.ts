import { FoundProperty } from './found-property';
import { PlaceholderExpansion, type PropertyLookup } from './placeholder-expansion';
import { NameElement } from './property-name';
import type { PropertyProvider } from './property-provider';
import { ResolvedProperty } from './resolved-property';
import { SourceCursor } from './source-cursor';
import { systemProperty } from './system-properties';

/** Names may come from requests, so those that have no value must not pile up. */
const MISSED_LIMIT = 500;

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

  /** Its value in each source that has one, the strongest first. It does not count as asked for. */
  peek(name: string): Iterable<FoundProperty> {
    return findProperties(this.sources, name);
  }

  *names(): Iterable<string> {
    for (const source of this.sources) yield* source.getPropertyNames();
  }

  resolve(property: FoundProperty, lenient = false, isDeclaredSecret = false): ResolvedProperty {
    const expansion = new PlaceholderExpansion(this, lenient, isDeclaredSecret);
    return new ResolvedProperty(property, expansion.expandProperty(property), expansion);
  }

  /** Counts a name as asked for, when it was reached without {@link PropertyReader.find}. */
  noteAsked(name: string): void {
    this.#asked.add(name);
  }

  /** A test for whether any spelling of a key has been asked for so far. What nothing asks for may be misspelt. */
  askedFor(): (key: string, source?: PropertyProvider) => boolean {
    let inFiles: Set<string> | undefined;
    let inVariables: Set<string> | undefined;
    const comparable = (name: string): string => NameElement.comparable(NameElement.parse(name));
    // A variable's underscores may stand for dots or for dashes.
    const letters = (name: string): string => new NameElement(name).uniform;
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

/** The value of a name in the strongest source that has it under any spelling. */
export function findProperty(sources: Iterable<PropertyProvider>, name: string): FoundProperty | undefined {
  const [strongest] = findProperties(sources, name);
  return strongest;
}

/** Its value in each source that has one, the strongest first. */
function* findProperties(sources: Iterable<PropertyProvider>, name: string): Generator<FoundProperty> {
  const steps = NameElement.parse(name);
  const canonical = NameElement.canonical(name);
  // The text of `${a:b}` is tried as a name, and must not find `ab`.
  const isPlain = steps.every(({ text, bracketed }) => bracketed || !/[^\w\-\u0080-\uffff]/.test(text));
  // In `port: ${PORT:80}` the placeholder means a variable, not the property that holds it.
  const namesVariable = !name.includes('.') && (name.includes('_') || (/[A-Z]/.test(name) && !/[a-z]/.test(name)));

  for (const source of sources) {
    const mayRelax = isPlain && (source.holdsVariables || !namesVariable);
    const exact = FoundProperty.in(source, name);
    // Among variables, SHOP_NAME outranks one that is literally called shop.name.
    const isSettled = exact && !(source.holdsVariables && name === canonical);
    const relaxed = mayRelax && !isSettled ? SourceCursor.at(source, steps).property(canonical) : undefined;
    const found = relaxed ?? exact ?? (mayRelax ? FoundProperty.in(source, canonical) : undefined);
    if (found) yield found;
  }
  const ofSystem = systemProperty(name);
  if (ofSystem) yield ofSystem;
}
