import fs from 'node:fs';
import path from 'node:path';
import { FileScanner } from '@vernal/context/internal';
import glob from 'fast-glob';
import { isFolder } from '../folders';
import { sourceMapOf } from './source-maps';

/**
 * Deletes what was compiled from a source that is gone, since a scan would still find its beans. Other tools write to
 * the same folder, so a file goes only if its map says where it came from, or if it has none and has decorators.
 */
export function removeStaleOutput(folder: string, current: ReadonlySet<string>): void {
  if (!isFolder(folder)) return;
  const scanner = new FileScanner();
  const cwd = fs.realpathSync(folder);
  const names = glob.sync('**/*.{js,cjs,mjs}', { cwd, ignore: ['**/node_modules/**'], followSymbolicLinks: false });
  for (const file of names.map((name) => path.join(cwd, name))) {
    if (current.has(file)) continue;
    const sources = sourceMapOf(file, fs.readFileSync(file, 'utf8'))?.sources;
    const isStale = sources ? sources.length === 1 && !fs.existsSync(sources[0]!) : scanner.isWorthLoading(file);
    if (!isStale) continue;
    const declaration = file.replace(/\.([cm]?)js$/, '.d.$1ts');
    for (const output of [file, `${file}.map`, declaration, `${declaration}.map`]) fs.rmSync(output, { force: true });
  }
}
