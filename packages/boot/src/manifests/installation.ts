import fs from 'node:fs';
import path from 'node:path';
import type { ResourceLoader } from '@vernal/context';
import { ModuleLoader, PackageJson } from '@vernal/context/internal';
import { bundle } from '@vernal/core/internal';
import { discoverManifests, type Discovery } from './discovery';
import { badEntry, type ManifestEntry } from './manifest';
import { ownSourceOf } from './own-sources';

/** The packages around an application: node_modules, or what a bundle recorded of it. */
export interface Installation extends Discovery {
  load(entry: ManifestEntry): Readonly<Record<string, unknown>> | Promise<Readonly<Record<string, unknown>>>;
  /** Missing where the packages are no files. */
  readonly fileOf?: (entry: ManifestEntry) => string;
  /** Whether the application, or the file that asks, could import a module. Nothing leaves that to node_modules. */
  hasModule(specifier: string, from: string | undefined): boolean | undefined;
}

export function installedPackages(resourceLoader: ResourceLoader, mainFile?: string): Installation {
  if (bundle) return bundle.installation as Installation;
  const loader = new ModuleLoader();
  return {
    ...discoverManifests(resourceLoader, mainFile),
    load: (entry) => loader.load(ownSourceOf(entry, mainFile) ?? fileOf(entry)),
    fileOf,
    hasModule: (specifier, from) =>
      hasModule(specifier, [...(from ? [path.dirname(from)] : []), resourceLoader.applicationRoot]),
  };
}

function fileOf(entry: ManifestEntry): string {
  const { specifier, packageFolder, style } = entry;
  const exact = path.resolve(packageFolder, specifier);
  const isFile = fs.statSync(exact, { throwIfNoEntry: false })?.isFile();
  const file = isFile ? exact : ModuleLoader.resolve(specifier, packageFolder, style ?? 'require');
  if (file) return (style && ModuleLoader.counterpartOf(file, packageFolder, style)) ?? file;
  const action = `Give a path from ${packageFolder}, such as ./dist/index.js#Name, and see that the package is built.`;
  throw badEntry(entry, 'and there is no such file.', action);
}

export function hasModule(specifier: string, folders: readonly string[]): boolean {
  const isPackageName = /^(@[^/]+\/)?[^./][^/]*$/.test(specifier);
  // A package that only exports to `import` is there, though `require` cannot resolve it.
  return folders.some(
    (folder) =>
      (isPackageName && PackageJson.folderOf(specifier, folder)) || ModuleLoader.resolve(specifier, folder, 'require'),
  );
}
