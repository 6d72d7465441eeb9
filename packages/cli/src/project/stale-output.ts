import fs from 'node:fs';
import path from 'node:path';
import glob from 'fast-glob';
import { isFolder, isInside } from '../folders';
import { sourceMapOf } from './source-maps';

const COMPILED_DECORATORS = /^var __(?:esD|d)ecorate = \(this|\btslib_\d+\.__(?:esD|d)ecorate\(/m;

/** Deletes what was compiled from a source that is gone, since a scan would still find its beans. */
export function removeStaleOutput(outDir: string, current: ReadonlySet<string>): void {
  if (!isFolder(outDir)) return;
  const cwd = fs.realpathSync(outDir);
  const names = glob.sync('**/*.{js,cjs,mjs}', { cwd, ignore: ['**/node_modules/**'], followSymbolicLinks: false });
  for (const file of names.map((name) => path.join(cwd, name))) {
    if (current.has(file) || !isStale(file, cwd)) continue;
    const declaration = file.replace(/\.([cm]?)js$/, '.d.$1ts');
    for (const output of [file, `${file}.map`, declaration, `${declaration}.map`]) fs.rmSync(output, { force: true });
  }
}

/** People and other tools write to the same folder, so a file must show that it is the compiler's. */
function isStale(file: string, outDir: string): boolean {
  const code = fs.readFileSync(file, 'utf8');
  const [source, ...others] = sourceMapOf(file, code)?.sources ?? [];
  if (!source) return COMPILED_DECORATORS.test(code);
  const isItsSource = others.length === 0 && path.parse(source).name === path.parse(file).name;
  return isItsSource && !isInside(source, outDir) && !fs.existsSync(source);
}
