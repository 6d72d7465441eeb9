const KEY = Symbol.for('vernal.installedCopies');

/** The folders from which each Vernal package has been loaded. Every copy shares it, as no copy can see another's metadata. */
export const installedCopies = ((globalThis as { [KEY]?: Map<string, Set<string>> })[KEY] ??= new Map<
  string,
  Set<string>
>());

export function noteCopy(packageName: string, folder: string): void {
  installedCopies.set(packageName, (installedCopies.get(packageName) ?? new Set<string>()).add(folder));
}

noteCopy('@vernal/core', __dirname);
