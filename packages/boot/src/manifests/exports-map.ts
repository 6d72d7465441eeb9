// Node resolves a name with the `import` condition only for the file that asks, which would be one of ours.
import fs from 'node:fs';
import path from 'node:path';
import { PackageJson } from '@vernal/context/internal';

/** How an application loads packages, and so which build it gets of one that has two. */
export type ImportStyle = 'import' | 'require';

/** The file that the `exports` map of an installed package, or of the one at `from`, gives for a module's name. */
export function exportedFile(specifier: string, from: string, style: ImportStyle): string | undefined {
  const name = /^(@[^/]+\/)?[^./\\][^/:]*(?=\/|$)/.exec(specifier)?.[0];
  const folder = name && (PackageJson.in(from).name === name ? from : PackageJson.folderOf(name, from));
  if (!folder) return undefined;
  const info = PackageJson.in(folder);
  const subpath = `.${specifier.slice(name.length)}`;
  return targetOf(info, folder, subpath, style) ?? targetOf(info, folder, subpath, otherThan(style));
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
    const targets = resolve(info, subpath, { require: style === 'require' }) ?? [];
    return targets.map((target) => path.join(folder, target)).find((file) => fs.existsSync(file));
  } catch {
    // The map has no such entry.
    return undefined;
  }
}
