import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { bundle } from '@vernal/core/internal';

/** The file of a module, as the first of `folders` that has it would import it. */
export function resolveModule(specifier: string, folders: readonly string[]): string | undefined {
  const isPath = specifier.startsWith('.') || path.isAbsolute(specifier);
  for (const folder of folders) {
    const bundled = bundle?.resolve(specifier, folder);
    if (bundled) return bundled;
    const file = isPath ? resolveFile(path.resolve(folder, specifier)) : resolvePackage(specifier, folder);
    if (file) return fs.realpathSync(file);
  }
  return undefined;
}

/** As in an import statement, `mail.js` also stands for the `mail.ts` that a TypeScript runner loads. */
function resolveFile(file: string): string | undefined {
  return [file, file.replace(/(\.[cm]?)js$/, '$1ts'), `${file}.js`, `${file}.ts`, path.join(file, 'index.js')].find(
    isFile,
  );
}

/** An ES module application gets a package's `import` build, so that it and the XML file mean the same class. */
function resolvePackage(specifier: string, folder: string): string | undefined {
  if (nearestManifest(folder)?.type === 'module') return asImported(specifier, folder) ?? asRequired(specifier, folder);
  return asRequired(specifier, folder) ?? asImported(specifier, folder);
}

function asRequired(specifier: string, folder: string): string | undefined {
  try {
    return createRequire(path.join(folder, 'index.js')).resolve(specifier);
  } catch {
    return undefined;
  }
}

// Node resolves with the `import` condition only from the file that asks, which would be ours.
function asImported(specifier: string, folder: string): string | undefined {
  const [name = ''] = /^(@[^/]+\/)?[^/]+/.exec(specifier) ?? [];
  const homes = ancestorsOf(folder).map((ancestor) => path.join(ancestor, 'node_modules', name));
  const home = homes.find((candidate) => isFile(path.join(candidate, 'package.json')));
  if (!home) return undefined;
  const { exports: exported } = require('resolve.exports') as typeof import('resolve.exports');
  try {
    const targets = exported(manifestIn(home), `.${specifier.slice(name.length)}`) ?? [];
    return targets.map((target) => path.join(home, target)).find(isFile);
  } catch {
    return undefined;
  }
}

function nearestManifest(folder: string): Manifest | undefined {
  const home = ancestorsOf(folder).find((ancestor) => isFile(path.join(ancestor, 'package.json')));
  return home === undefined ? undefined : manifestIn(home);
}

type Manifest = { name: string; type?: string };

function manifestIn(folder: string): Manifest {
  return JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8').trim()) as Manifest;
}

function ancestorsOf(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestorsOf(parent)];
}

function isFile(file: string): boolean {
  return fs.existsSync(file) && fs.statSync(file).isFile();
}
