import fs from 'node:fs';
import path from 'node:path';
import glob from 'fast-glob';
import { create } from 'tar';
import { OWN_FOLDER, writeFile } from '../folders';
import { readPackageJson } from '../project/package-json';

// Vernal's packages are on no registry, so the command line carries them, and each new project gets its own copies.

export const CLI = '@vernal/cli';
const SHELF = path.join(OWN_FOLDER, 'dist', 'vendor');
const CATALOGUE = path.join(SHELF, 'catalogue.json');

/** For each package, the others of Vernal's that it needs. */
type Catalogue = Record<string, string[]>;

/** As `npm pack` would name it. */
export function tarballOf(name: string): string {
  return `${name.slice(1).replace('/', '-')}-${readPackageJson(OWN_FOLDER).version}.tgz`;
}

/** Packs the packages in some folders for the command line to carry. Vernal's own build does this. */
export function stockShelf(folders: readonly string[]): void {
  const catalogue: Catalogue = {};
  for (const folder of folders) {
    const { name = '', dependencies, peerDependencies, peerDependenciesMeta } = readPackageJson(folder);
    catalogue[name] = Object.keys({ ...dependencies, ...peerDependencies }).filter(
      (other) => other.startsWith('@vernal/') && !peerDependenciesMeta?.[other]?.optional,
    );
    if (name !== CLI) pack(folder, path.join(SHELF, tarballOf(name)));
  }
  writeFile(CATALOGUE, JSON.stringify(catalogue));
}

/** Some packages and all of Vernal's that they need, sorted. */
export function withNeeded(names: readonly string[]): string[] {
  const catalogue = JSON.parse(fs.readFileSync(CATALOGUE, 'utf8')) as Catalogue;
  const needed = new Set(names);
  for (const name of needed) for (const other of catalogue[name] ?? []) needed.add(other);
  return [...needed].sort();
}

export function vendor(names: readonly string[], folder: string): void {
  for (const name of names) {
    const file = path.join(folder, tarballOf(name));
    if (name === CLI) pack(OWN_FOLDER, file);
    else writeFile(file, fs.readFileSync(path.join(SHELF, tarballOf(name))));
  }
}

function pack(cwd: string, file: string): void {
  const files = glob.sync(['package.json', 'README.md', 'LICENSE', ...(readPackageJson(cwd).files ?? [])], { cwd });
  fs.mkdirSync(path.dirname(file), { recursive: true });
  // Without times, the same files give the same checksum in a lockfile. A package manager's hard links are no links here.
  const linkCache = Object.assign(new Map<never, string>(), { get: () => undefined });
  create(
    { cwd, file, prefix: 'package', gzip: true, portable: true, noMtime: true, sync: true, linkCache },
    files.sort(),
  );
}
