import fs from 'node:fs';
import path from 'node:path';
import type { ResourceLoader } from '@vernal/context';
import { classpathCandidates } from '@vernal/context/internal';

const LIKELY_FOLDERS = ['.', 'config', 'src', 'src/config', 'src/main', 'resource'];

/** Warnings for config files that lie where people put them, but where they are not read. */
export function strayFileWarnings(
  { applicationRoot, classpath }: ResourceLoader,
  fileNames: readonly string[],
  isLoaded: (file: string) => boolean,
): string[] {
  const folders = [
    ...LIKELY_FOLDERS.map((name) => path.join(applicationRoot, name)),
    ...classpathCandidates(applicationRoot),
  ];
  const isConfigFile = (entry: string): boolean => fileNames.includes(entry.toLowerCase().replace(/\.txt$/, ''));
  return folders.flatMap((folder) =>
    entriesOf(folder)
      .filter((entry) => isConfigFile(entry) && !isLoaded(path.join(folder, entry)))
      .map((entry) => {
        const proper = path.join(classpath, entry.toLowerCase().replace(/\.txt$/, ''));
        return `${path.join(folder, entry)} is not read. Its settings belong in ${proper}.`;
      }),
  );
}

/** This is only advice, so a folder that cannot be listed is passed over. */
function entriesOf(folder: string): string[] {
  try {
    return fs.existsSync(folder) ? fs.readdirSync(folder) : [];
  } catch {
    return [];
  }
}
