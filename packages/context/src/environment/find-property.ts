import { FoundProperty } from './found-property';
import { NameElement } from './property-name';
import type { PropertyProvider } from './property-provider';
import { SourceCursor } from './source-cursor';
import { systemProperty } from './system-properties';

/** The value of a name in the strongest source that has it under any spelling. */
export function findProperty(sources: Iterable<PropertyProvider>, name: string): FoundProperty | undefined {
  const [strongest] = findProperties(sources, name);
  return strongest;
}

/** Its value in each source that has one, the strongest first. */
export function* findProperties(sources: Iterable<PropertyProvider>, name: string): Generator<FoundProperty> {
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
