import fs from 'node:fs';
import path from 'node:path';

type Ranges = Record<string, string>;

/** What the command line reads of a package.json. */
export interface PackageJson {
  name?: string;
  version?: string;
  type?: string;
  main?: string;
  files?: string[];
  dependencies?: Ranges;
  devDependencies?: Ranges;
  peerDependencies?: Ranges;
  peerDependenciesMeta?: Record<string, { optional?: boolean }>;
  optionalDependencies?: Ranges;
}

/** Loaded late, so that `--help` is quick. */
function packages(): typeof import('@vernal/context/internal').PackageJson {
  return (require('@vernal/context/internal') as typeof import('@vernal/context/internal')).PackageJson;
}

export function readPackageJson(folder: string): PackageJson {
  return packages().in(folder);
}

/** The real folder of the package that a specifier names, as Node would find it from a folder. */
export function installedPackage(specifier: string, from: string): string | undefined {
  return packages().folderOf(packageNameOf(specifier), from);
}

export function packageNameOf(specifier: string): string {
  return /^(@[^/]+\/)?[^/]*/.exec(specifier)![0];
}

export function writePackageJson(folder: string, content: object): void {
  fs.writeFileSync(path.join(folder, 'package.json'), `${JSON.stringify(content, undefined, 2)}\n`);
}
