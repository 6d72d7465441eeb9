// Node resolves a name with the `import` condition only for the file that asks, which would be one of ours.
import fs from 'node:fs';
import path from 'node:path';
import { asLoaded } from './as-loaded';
import { PackageJson } from './package-json';

/** How an application loads packages, and so which build it gets of one that has two. */
export type ImportStyle = 'import' | 'require';

/** The file that a name means to the modules of a folder. A package that serves only the other style counts too. */
export function resolveModule(specifier: string, folder: string, style: ImportStyle): string | undefined {
  if (style === 'import') return exportedFile(specifier, folder, style) ?? requiredFile(specifier, folder);
  return requiredFile(specifier, folder) ?? exportedFile(specifier, folder, style);
}

function requiredFile(specifier: string, folder: string): string | undefined {
  const { createRequire } = require('node:module') as typeof import('node:module');
  try {
    return createRequire(path.join(folder, 'package.json')).resolve(specifier);
  } catch {
    return undefined;
  }
}

/** The file that the `exports` map of an installed package, or of the one at `from`, gives for a module's name. */
function exportedFile(specifier: string, from: string, style: ImportStyle): string | undefined {
  const name = /^(@[^/]+\/)?[^./\\][^/:]*(?=\/|$)/.exec(specifier)?.[0];
  const folder = name && (PackageJson.in(from).name === name ? from : PackageJson.folderOf(name, from));
  if (!folder) return undefined;
  const info = PackageJson.in(folder);
  const subpath = `.${specifier.slice(name.length)}`;
  const file = targetOf(info, folder, subpath, style) ?? targetOf(info, folder, subpath, otherThan(style));
  return file && asLoaded(file);
}

/** A manifest can name only one build of a starter. The other's classes are different ones, which nothing would provide. */
export function counterpartOf(file: string, folder: string, style: ImportStyle): string | undefined {
  const info = PackageJson.in(folder);
  if (!/"(import|require)":/.test(JSON.stringify(info.exports ?? {}))) return undefined;
  const subpaths = ['.', ...Object.keys(info.exports as object).filter((key) => key.startsWith('./'))];
  const subpath = subpaths.find((candidate) => targetOf(info, folder, candidate, otherThan(style)) === file);
  return subpath && targetOf(info, folder, subpath, style);
}

function otherThan(style: ImportStyle): ImportStyle {
  return style === 'import' ? 'require' : 'import';
}

function targetOf(info: PackageJson, folder: string, subpath: string, style: ImportStyle): string | undefined {
  const { exports: resolve } = require('resolve.exports') as typeof import('resolve.exports');
  try {
    const targets = resolve(info, subpath, { require: style === 'require', conditions: ['module-sync'] }) ?? [];
    return targets.map((target) => path.join(folder, target)).find((file) => fs.existsSync(file));
  } catch {
    // The map has no such entry.
    return undefined;
  }
}
