import path from 'node:path';
import type { Installation } from '@vernal/boot/internal';
import type { bundle } from '@vernal/core/internal';
import type { BundleTable, ModuleId } from './bundle-table';
import type { ModulePaths } from './module-paths';
import type { ModuleRegistry } from './module-registry';

type GlobMatcher = (globs: string[], options: { dot: boolean }) => (file: string) => boolean;

/** Answers from the build's table what Vernal would otherwise ask the file system. */
export function recordedBundle(
  table: BundleTable,
  paths: ModulePaths,
  registry: ModuleRegistry,
): NonNullable<typeof bundle> {
  const folders = new Map(Object.entries(table.folders).map(([folder, ids]) => [paths.absolute(folder), ids]));
  return {
    installation: recordedInstallation(table, paths, registry),
    inModule: (place) => paths.inModule(place),
    inChunk: (place) => paths.inChunk(place),
    isWorthLoading: (file) => table.modules[paths.idOf(file) ?? -1]?.isScanned === true,
    barrelsAmong: (files) => table.barrels.map((id) => paths.files[id]!).filter((file) => files.includes(file)),
    scannedPackage: (name, from) => paths.files[table.modules[paths.idOf(from) ?? -1]?.scans?.[name] ?? -1],
    resolve(specifier, folder) {
      const id = Object.hasOwn(table.packages, specifier) ? table.packages[specifier] : paths.find(specifier, folder);
      return paths.files[id ?? -1];
    },
    sourceFiles(folder, ignore) {
      const files = folders.get(folder)?.map((id) => paths.files[id]!);
      if (!files) {
        throw new Error(`${folder} is to be scanned, and is not in the bundle. Name it with vernal build --scan.`);
      }
      if (ignore.length === 0) return files;
      const globs = ignore.flatMap((glob) => [glob, `${glob.replace(/\/$/, '')}/**`]);
      const isIgnored = (registry.load(table.globMatcher) as unknown as GlobMatcher)(globs, { dot: true });
      return files.filter((file) => !isIgnored(path.relative(folder, file)));
    },
  };
}

function recordedInstallation(table: BundleTable, paths: ModulePaths, registry: ModuleRegistry): Installation {
  const { application, warnings, installed } = table;
  return {
    application,
    warnings,
    entries: table.entries.map((entry) => ({
      ...entry,
      packageFolder: paths.absolute(entry.packageFolder),
      place: { ...entry.place, file: paths.absolute(entry.place.file) },
    })),
    load: (entry) => registry.load((entry as typeof entry & { module: ModuleId }).module),
    hasModule(specifier, from = '') {
      const asker = table.modules[paths.idOf(from) ?? -1]?.file ?? '*';
      if (installed[asker]?.includes(specifier) || installed['*']?.includes(specifier)) return true;
      return (require('node:module') as typeof import('node:module')).isBuiltin(specifier);
    },
  };
}
