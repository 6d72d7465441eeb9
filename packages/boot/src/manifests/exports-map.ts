// Node resolves a name with the `import` condition only for the file that asks, which would be one of ours.
import fs from 'node:fs';
import path from 'node:path';
import { findPackage, readPackage, type PackageInfo } from './packages';

/** How an application loads packages, and so which build it gets of one that has two. */
export type ImportStyle = 'import' | 'require';

/** The file that the `exports` map of an installed package, or of the one at `from`, gives for a module's name. */
export function exportedFile(specifier: string, from: string, style: ImportStyle): string | undefined {
  const name = /^(@[^/]+\/)?[^./\\][^/:]*(?=\/|$)/.exec(specifier)?.[0];
  const folder = name && (readPackage(from).name === name ? from : findPackage(name, from));
  if (!folder) return undefined;
  const info = readPackage(folder);
  const subpath = `.${specifier.slice(name.length)}`;
  return targetOf(info, folder, subpath, style) ?? targetOf(info, folder, subpath, otherThan(style));
}

/** A manifest can name only one build of a starter. The other's classes are different ones, which nothing would provide. */
export function counterpartOf(file: string, folder: string, style: ImportStyle): string | undefined {
  const info = readPackage(folder);
  if (!/"(import|require)":/.test(JSON.stringify(info.exports ?? {}))) return undefined;
  const subpaths = ['.', ...Object.keys(info.exports as object).filter((key) => key.startsWith('./'))];
  const subpath = subpaths.find((candidate) => targetOf(info, folder, candidate, otherThan(style)) === file);
  return subpath && targetOf(info, folder, subpath, style);
}

function otherThan(style: ImportStyle): ImportStyle {
  return style === 'import' ? 'require' : 'import';
}

function targetOf(info: PackageInfo, folder: string, subpath: string, style: ImportStyle): string | undefined {
  const { exports: resolve } = require('resolve.exports') as typeof import('resolve.exports');
  try {
    const targets = resolve(info, subpath, { require: style === 'require' }) ?? [];
    return targets.map((target) => path.join(folder, target)).find((file) => fs.existsSync(file));
  } catch {
    // The map has no such entry.
    return undefined;
  }
}
