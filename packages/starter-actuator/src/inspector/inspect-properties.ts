import { toJson } from '../endpoint/visibility';
import { looseName, type PropertyValues } from '../insight/property-values';
import type { InspectedProperty } from './inspection';

/** Each property once, under the first spelling that a file or a field gives it, with every source that has it. */
export function inspectProperties(values: PropertyValues, shorten: (text: string) => string): InspectedProperty[] {
  const properties: InspectedProperty[] = [];
  const listed = new Set<string>();
  const add = (name: string, kind: InspectedProperty['kind']): boolean => {
    const found = values.valuesOf(name);
    const ids = found.map(({ source, key }) => `${source.name}\n${key}`);
    if (ids.some((id) => !listed.has(id))) {
      const sourced = found.map(({ value, origin, source }) => ({ value, source: shorten(origin ?? source.name) }));
      properties.push({ name, kind, values: sourced });
    }
    for (const id of ids) listed.add(id);
    return found.length > 0;
  };
  const namesIn = (holdsVariables: boolean): readonly string[] =>
    values.sources.flatMap((source) => (!!source.holdsVariables === holdsVariables ? source.getPropertyNames() : []));

  for (const name of namesIn(false)) add(name, 'set');
  const defaults = new Set<string>();
  for (const bound of values.bound) {
    // The items of a list that is written on one line have an origin, and no key of their own.
    if (add(bound.name.replace(/\[\d+\]$/, ''), 'set') || add(bound.name, 'set') || bound.origin) continue;
    if (bound.value === undefined || defaults.has(looseName(bound.name))) continue;
    defaults.add(looseName(bound.name));
    const value = toJson(values.show(bound))?.replace(/^"(.*)"$/s, '$1') ?? '';
    properties.push({ name: bound.name, kind: 'default', values: [{ value, source: 'default' }] });
  }
  for (const name of namesIn(true)) add(name, 'variable');
  return properties.sort((a, b) => (a.name < b.name ? -1 : 1));
}
