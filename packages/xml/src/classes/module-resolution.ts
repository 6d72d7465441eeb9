import fs from 'node:fs';
import path from 'node:path';
import { ModuleLoader } from '@vernal/context/internal';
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
  return ModuleLoader.resolve(specifier, folder, new ModuleLoader().styleOf(path.join(folder, 'index.js')));
}

function isFile(file: string): boolean {
  return fs.existsSync(file) && fs.statSync(file).isFile();
}
