const KEY = Symbol.for('vernal.installedCopies');
const byPackage = ((globalThis as { [KEY]?: Map<string, Set<string>> })[KEY] ??= new Map<string, Set<string>>());

/** The folders from which a Vernal package has been loaded. Every copy shares them, as none can see another's metadata. */
export function copiesOf(packageName: string): Set<string> {
  if (!byPackage.has(packageName)) byPackage.set(packageName, new Set());
  return byPackage.get(packageName)!;
}

copiesOf('@vernal/core').add(__dirname);
