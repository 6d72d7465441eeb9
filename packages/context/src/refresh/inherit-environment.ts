import type { Environment } from '../environment/environment';
import type { PropertyProvider } from '../environment/property-provider';

/**
 * Lets a child see all of its parent's properties. `merge` alone would drop a source whose name the child has too,
 * such as the arguments, and would let a file that both have read outrank what overrides it in the parent.
 */
export function inheritEnvironment(child: Environment, parent: Environment): void {
  const own = child.getPropertySources();
  const theirs = [...parent.getPropertySources()];
  const isSharedFile = (source: PropertyProvider): boolean => own.contains(source.name) && isFile(source);
  for (const [rank, source] of theirs.entries()) {
    const namesake = own.get(source.name);
    if (namesake === source || isSharedFile(source) || (namesake && hasNothingNew(source, namesake))) continue;
    const inherited = namesake ? renamed(source, child) : source;
    const overridden = theirs.slice(rank + 1).find(isSharedFile);
    if (overridden) own.addBefore(overridden.name, inherited);
    else own.addLast(inherited);
  }
  child.merge(parent);
}

function isFile(source: PropertyProvider): boolean {
  const [name] = source.getPropertyNames();
  return name !== undefined && source.getOrigin?.(name)?.place !== undefined;
}

function hasNothingNew(source: PropertyProvider, namesake: PropertyProvider): boolean {
  return source.getPropertyNames().every((name) => namesake.getProperty(name) !== undefined);
}

function renamed(source: PropertyProvider, child: Environment): PropertyProvider {
  let name = `parent ${source.name}`;
  while (child.getPropertySources().contains(name)) name = `parent ${name}`;
  return {
    name,
    holdsVariables: source.holdsVariables,
    holdsSecrets: source.holdsSecrets,
    getProperty: (key) => source.getProperty(key),
    getPropertyNames: () => source.getPropertyNames(),
    getOrigin: (key) => source.getOrigin?.(key),
  };
}
