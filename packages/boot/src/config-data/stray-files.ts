import path from 'node:path';
import type { ResourceLoader } from '@vernal/context';
import { classpathCandidates } from '@vernal/context/internal';
import { entriesOf } from './locations/folders';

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
  return folders.flatMap((folder) =>
    entriesOf(folder).flatMap((entry) => {
      const name = entry.toLowerCase().replace(/\.txt$/, '');
      if (!fileNames.includes(name) || isLoaded(path.join(folder, entry))) return [];
      return `${path.join(folder, entry)} is not read. Its settings belong in ${path.join(classpath, name)}.`;
    }),
  );
}
