import { hash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { isFile, isInside, writeFile } from '../folders';
import { tarballIn } from './origin';

/**
 * Puts a tarball into a folder of the project, and returns its spec. No file is replaced: other bytes get another name,
 * which is also what makes every package manager read them.
 */
export function carry(root: string, folder: string, name: string, bytes: Buffer): string {
  const marked = name.replace(/\.tgz$/, `_${hash('sha256', bytes).slice(0, 8)}.tgz`);
  const fileOf = (each: string): string => path.resolve(root, folder, each);
  const same = [marked, name].find((each) => isFile(fileOf(each)) && fs.readFileSync(fileOf(each)).equals(bytes));
  const chosen = same ?? (fs.existsSync(fileOf(name)) || isLocked(root, name) ? marked : name);
  if (!same) writeFile(fileOf(chosen), bytes);
  return `file:${path.posix.join(folder, chosen)}`;
}

/** A lockfile may remember other bytes under this name. */
function isLocked(root: string, name: string): boolean {
  const files = ['package-lock.json', 'pnpm-lock.yaml', 'yarn.lock'].map((file) => path.join(root, file));
  return files.some((file) => isFile(file) && fs.readFileSync(file, 'utf8').includes(name));
}

/** Deletes tarballs that the project has moved away from. One outside it may serve other projects too. */
export function discard(root: string, specs: readonly string[]): void {
  for (const tarball of specs.flatMap((spec) => tarballIn(spec) ?? [])) {
    const file = path.resolve(root, tarball);
    if (isInside(file, root) && /^vernal-([a-z-]+-)?\d+\.\d+\.\d+(_[\da-f]{8})?\.tgz$/.test(path.basename(file)))
      fs.rmSync(file, { force: true });
  }
}
