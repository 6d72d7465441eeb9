import fs from 'node:fs';
import path from 'node:path';

// This runs in the application's process.

const OWN_ENTRY = /[\\/]dist[\\/]index\.js$/;
/** These patch a library as it loads, so it must not have been loaded before them. */
const INSTRUMENTS = /[\\/](require-in-the-middle|import-in-the-middle|newrelic)[\\/]/;
const IN_PACKAGES = `${path.sep}node_modules${path.sep}`;

/**
 * The loaded files that the next process may load before the application is known: Vernal's, and those of the libraries
 * that it has asked for. Any other library may do something as it loads.
 */
export function preloadableFiles(): string[] {
  const loaded = Object.keys(require.cache);
  if (loaded.some((file) => INSTRUMENTS.test(file))) return [];
  const chosen = new Set<string>();
  const addLibrary = ({ filename, children }: NodeJS.Module): void => {
    if (chosen.has(filename) || !filename.includes(IN_PACKAGES)) return;
    chosen.add(filename);
    children.forEach(addLibrary);
  };
  for (const entry of loaded.filter((file) => OWN_ENTRY.test(file))) {
    const folder = path.dirname(entry);
    const needs = needsOfOurs(path.dirname(folder));
    if (!needs) continue;
    for (const file of loaded.filter((other) => other.startsWith(folder + path.sep))) {
      chosen.add(file);
      // A scan makes the application's files children of Vernal's too.
      const { children } = require.cache[file]!;
      children.filter(({ filename }) => needs.some((need) => filename.includes(need))).forEach(addLibrary);
    }
  }
  return loaded.filter((file) => chosen.has(file));
}

/** For a package of Vernal's, a part of the path of each library that it lists. */
function needsOfOurs(folder: string): string[] | undefined {
  try {
    const text = fs.readFileSync(path.join(folder, 'package.json'), 'utf8');
    const { name, dependencies, peerDependencies } = JSON.parse(text) as { name: string } & Record<string, object>;
    if (!name.startsWith('@vernal/')) return undefined;
    const names = Object.keys({ ...dependencies, ...peerDependencies });
    return names.map((other) => path.join(IN_PACKAGES, other, path.sep));
  } catch {
    return undefined;
  }
}

export function preload(files: readonly string[]): void {
  for (const file of files) {
    try {
      require(file);
    } catch {
      // If the application needs it, it fails there, with its report.
    }
  }
}
