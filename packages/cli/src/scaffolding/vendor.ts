import fs from 'node:fs';
import path from 'node:path';
import glob from 'fast-glob';
import { create } from 'tar';
import { OWN_FOLDER, SHELF, writeFile } from '../folders';
import { readPackageJson } from '../project/package-json';

// Vernal's packages are on no registry, so the command line carries them, and each new project gets its own copies.

export const CLI = '@vernal/cli';
const CATALOGUE = path.join(SHELF, 'catalogue.json');

interface Shelved {
  /** The others of Vernal's that it needs. */
  readonly needs: readonly string[];
  /** The libraries that it needs and leaves to the application. */
  readonly peers: Readonly<Record<string, string>>;
  /** Of every library that it names. */
  readonly ranges: Readonly<Record<string, string>>;
}

/** As `npm pack` would name it. */
export function tarballOf(name: string): string {
  return `${name.slice(1).replace('/', '-')}-${readPackageJson(OWN_FOLDER).version}.tgz`;
}

/** Packs the packages in some folders for the command line to carry. Vernal's own build does this. */
export function stockShelf(folders: readonly string[]): void {
  // Those of an earlier version would travel on inside the command's own tarball.
  for (const file of glob.sync('*.tgz', { cwd: SHELF, absolute: true })) fs.rmSync(file);
  const shelved: Record<string, Shelved> = {};
  for (const folder of folders) {
    const { name = '', dependencies, peerDependencies = {}, peerDependenciesMeta } = readPackageJson(folder);
    const ranges = { ...dependencies, ...peerDependencies };
    const required = Object.entries(ranges).filter(([other]) => !peerDependenciesMeta?.[other]?.optional);
    const needs = required.flatMap(([other]) => (other.startsWith('@vernal/') ? [other] : []));
    const peers = required.filter(([other]) => other in peerDependencies && !needs.includes(other));
    shelved[name] = { needs, peers: Object.fromEntries(peers), ranges };
    if (name !== CLI) writeFile(path.join(SHELF, tarballOf(name)), packed(folder));
  }
  writeFile(CATALOGUE, JSON.stringify(shelved));
}

export function catalogue(): Readonly<Record<string, Shelved>> {
  return JSON.parse(fs.readFileSync(CATALOGUE, 'utf8')) as Record<string, Shelved>;
}

/** Some packages and all of Vernal's that they need, sorted. */
export function withNeeded(names: readonly string[]): string[] {
  const shelved = catalogue();
  const needed = new Set(names);
  for (const name of needed) for (const other of shelved[name]?.needs ?? []) needed.add(other);
  return [...needed].sort();
}

export function vendor(names: readonly string[], folder: string): void {
  for (const name of names) writeFile(path.join(folder, tarballOf(name)), tarballBytes(name));
}

export function tarballBytes(name: string): Buffer {
  return name === CLI ? packed(OWN_FOLDER) : fs.readFileSync(path.join(SHELF, tarballOf(name)));
}

/** The tarball of the package in a folder. */
export function packed(cwd: string): Buffer {
  const files = glob.sync(['package.json', 'README.md', 'LICENSE', ...(readPackageJson(cwd).files ?? [])], { cwd });
  // Without times, the same files give the same checksum in a lockfile. A package manager's hard links are no links here.
  const linkCache = Object.assign(new Map<never, string>(), { get: () => undefined });
  const options = { cwd, prefix: 'package', gzip: true, portable: true, noMtime: true, linkCache };
  return create({ ...options, sync: true }, files.sort()).read() as Buffer;
}
