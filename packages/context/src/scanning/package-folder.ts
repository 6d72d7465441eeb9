import fs from 'node:fs';
import path from 'node:path';
import { VernalError } from '@vernal/core';
import { bundle, messageOf } from '@vernal/core/internal';
import { FileResource, isFolder } from '../resources/file-resource';
import { asLoaded, ModuleLoader } from './module-loader';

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
  for (let above = path.dirname(from); ; above = path.dirname(above)) {
    const folder = path.join(above, 'node_modules', name);
    const manifest = path.join(folder, 'package.json');
    if (fs.existsSync(manifest)) {
      const exports = exportsIn(manifest);
      const target = targetFor((exports as Record<string, unknown> | null)?.[subpath] ?? (subpath === '.' && exports));
      return target && fs.existsSync(path.join(folder, target)) ? asLoaded(path.join(folder, target)) : undefined;
    }
    if (above === path.dirname(above)) return undefined;
  }
}

function exportsIn(file: string): unknown {
  try {
    return (JSON.parse(new FileResource(file).readText()) as { exports?: unknown } | null)?.exports;
  } catch (cause) {
    throw new VernalError({
      code: 'PACKAGE_JSON_INVALID',
      description: `The package.json of a package to scan cannot be read: ${messageOf(cause)}`,
      place: { file },
      action: 'Correct it. It must be plain JSON, without comments or trailing commas.',
    });
  }
}

function targetFor(exported: unknown): string | undefined {
  if (typeof exported !== 'object' || exported === null) return typeof exported === 'string' ? exported : undefined;
  return Object.entries(exported)
    .map(([condition, target]) => (/^(node|import|module-sync|default|\d+)$/.test(condition) ? targetFor(target) : ''))
    .find(Boolean);
}
