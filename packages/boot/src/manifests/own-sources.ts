import fs from 'node:fs';
import path from 'node:path';
import type { ManifestEntry } from './manifest';

/**
 * An application's own manifest names its build, as in ./dist/mail.js. When it runs from its TypeScript sources,
 * the build would give a second copy of each class, so this finds the source: src/mail.ts.
 */
export function ownSourceOf(
  { specifier, packageFolder }: ManifestEntry,
  mainFile: string | undefined,
): string | undefined {
  if (!mainFile || !/\.[cm]?tsx?$/.test(mainFile) || !specifier.startsWith('./')) return undefined;
  const toMain = path.relative(packageFolder, path.dirname(mainFile)).split(path.sep);
  if (toMain[0] === '..' || path.isAbsolute(toMain.join(path.sep))) return undefined;

  const name = specifier.replace(/\.([cm]?)js$|(?<!\.[cm]?tsx?)$/, '.$1ts');
  const segments = path.normalize(name).split(path.sep);
  const folders = [...toMain.map((_name, i) => toMain.slice(0, toMain.length - i)), ['src'], []];
  // The build's folder may be any number of levels deep. The longest path that fits is the safest guess.
  return segments
    .flatMap((_name, i) => folders.map((folder) => path.join(packageFolder, ...folder, ...segments.slice(i))))
    .find((file) => fs.existsSync(file));
}
