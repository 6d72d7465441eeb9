import fs from 'node:fs';
import path from 'node:path';
import { bundle } from '@vernal/core/internal';
import { isFolder } from '../resources/file-resource';
import { ModuleLoader } from './module-loader';
import { PackageJson } from './package-json';

const PACKAGE_NAME = /^((?:@[\w.~-]+\/)?[\w~-][\w.~-]*)(\/.+)?$/;

/**
 * The entry file of the package that a scan names, as the file that asks would import it: another build of the same
 * package would have other classes. Nothing if the name is a folder's, or no package's.
 */
export function packageToScan(base: string, from: string): string | undefined {
  const [, name, subpath = ''] = PACKAGE_NAME.exec(base) ?? [];
  if (name === undefined) return undefined;
  if (bundle) return bundle.scannedPackage(base, from);
  if (isFolder(path.resolve(path.dirname(from), base))) return undefined;
  const imported = new ModuleLoader().usesImport(from) ? importedFile(name, `.${subpath}`, from) : undefined;
  return imported ?? requiredFile(base, from);
}

function requiredFile(specifier: string, from: string): string | undefined {
  const { createRequire } = require('node:module') as typeof import('node:module');
  try {
    return [createRequire(from).resolve(specifier)].find((file) => path.isAbsolute(file));
  } catch {
    return undefined;
  }
}

/** Node resolves a name with the `import` condition only for the file that asks, which would be this one. */
function importedFile(name: string, subpath: string, from: string): string | undefined {
  const folder = PackageJson.folderOf(name, path.dirname(from));
  if (!folder) return undefined;
  const { exports } = PackageJson.in(folder);
  const target = targetFor((exports as Record<string, unknown> | null)?.[subpath] ?? (subpath === '.' && exports));
  return target && fs.existsSync(path.join(folder, target))
    ? ModuleLoader.asLoaded(path.join(folder, target))
    : undefined;
}

function targetFor(exported: unknown): string | undefined {
  if (typeof exported !== 'object' || exported === null) return typeof exported === 'string' ? exported : undefined;
  return Object.entries(exported)
    .map(([condition, target]) => (/^(node|import|module-sync|default|\d+)$/.test(condition) ? targetFor(target) : ''))
    .find(Boolean);
}
