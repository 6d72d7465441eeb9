import fs from 'node:fs';
import path from 'node:path';
import { FileResource, VernalError } from '@vernal/context';
import { invalidLocation, type ConfigLocation } from './config-location';

/** The folders that a path ending in `*` stands for, in alphabetical order. Any other path stands for itself. */
export function expandWildcard(folder: string, location: ConfigLocation): string[] {
  if (!location.text.includes('*')) return [folder];
  if (!/^[^*]*\*[\\/][^*\\/]*$/.test(location.text) || !folder.endsWith('*')) {
    throw invalidLocation(location, 'may have only a single wildcard, and its last folder must end with "*/"');
  }
  const parent = path.dirname(folder);
  if (!isFolder(parent)) return [];
  const start = path.basename(folder).slice(0, -1);
  return entriesIn(parent)
    .filter((name) => name.startsWith(start))
    .map((name) => path.join(parent, name))
    .filter(isFolder);
}

/** A path that may not be looked at is an error, as it is for a file. */
export function isFolder(file: string): boolean {
  return fs.existsSync(file) ? fs.statSync(file).isDirectory() : new FileResource(file).exists();
}

/** Sorted. Kubernetes keeps the versions of a mounted volume in entries that start with two dots. */
export function entriesIn(folder: string): string[] {
  try {
    return fs
      .readdirSync(folder)
      .filter((name) => !name.startsWith('..'))
      .sort();
  } catch (cause) {
    throw new VernalError({
      code: 'FILE_UNREADABLE',
      description: `${folder} cannot be read (${(cause as NodeJS.ErrnoException).code}).`,
      action: 'Check that it is a folder that this user may list.',
      cause,
    });
  }
}

/** For advice only, so a folder that cannot be listed is passed over. */
export function entriesOf(folder: string): string[] {
  try {
    return fs.existsSync(folder) ? fs.readdirSync(folder) : [];
  } catch {
    return [];
  }
}
