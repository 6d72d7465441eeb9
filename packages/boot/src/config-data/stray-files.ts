import path from 'node:path';
import type { ResourceLoader } from '@vernal/context';
import { classpathCandidates } from '@vernal/context/internal';
import { entriesOf } from './locations/config-location';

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
