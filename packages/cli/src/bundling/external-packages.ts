import fs from 'node:fs';
import path from 'node:path';
import glob from 'fast-glob';
import { installedPackage, readPackageJson } from '../project/package-json';

const ADDON_LOADERS = ['bindings', 'node-gyp-build', 'prebuild-install', '@mapbox/node-pre-gyp', '@neon-rs/load'];
const FOR_ONE_PLATFORM = /(linux|darwin|win32)-(x64|arm64)/;

/** Whether a package loads a binary, which has to be a file. */
export function isNative(folder: string): boolean {
  const { dependencies = {}, optionalDependencies = {} } = readPackageJson(folder);
  return (
    ADDON_LOADERS.some((name) => name in dependencies) ||
    Object.keys(optionalDependencies).some((name) => FOR_ONE_PLATFORM.test(name)) ||
    glob.sync(['binding.gyp', '*.node', '{build,prebuilds}/**/*.node'], { cwd: folder }).length > 0
  );
}

/** Copies packages and their dependencies to the node_modules of a folder. `visible` are those in the folders above. */
export function copyPackages(
  packages: ReadonlyMap<string, string>,
  into: string,
  visible: ReadonlyMap<string, string> = new Map(),
): void {
  const fresh = [...packages].filter(([name, folder]) => visible.get(name) !== folder);
  const above = new Map([...visible, ...fresh]);
  for (const [name, folder] of fresh) {
    const copy = path.join(into, 'node_modules', name);
    const filter = (file: string): boolean => file !== path.join(folder, 'node_modules');
    fs.cpSync(folder, copy, { recursive: true, dereference: true, filter });
    copyPackages(dependenciesOf(folder), copy, above);
  }
}

export function dependenciesOf(folder: string): Map<string, string> {
  const { dependencies, optionalDependencies, peerDependencies } = readPackageJson(folder);
  const found = new Map<string, string>();
  for (const name of Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies })) {
    const installed = installedPackage(name, folder);
    if (installed) found.set(name, installed);
  }
  return found;
}
