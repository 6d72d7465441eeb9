import type { AbstractClass } from '@vernal/core';
import { declarationOf, DecoratedFile, isClass, isPromise, lineageOf, noteReplacements } from '@vernal/core/internal';
import { settlesWithin } from '../startup/deadline';
import type { ModuleExports, ModuleLoader } from './module-loader';

/** A module that has been loaded answers at once, unless it is waiting for this very scan. */
const PATIENCE_MS = 250;

/**
 * Where decorators are applied out of our sight, only a file's exports show that one has replaced a class: another
 * class is exported under its name.
 */
export async function followReplacedClasses(file: string, loader: ModuleLoader): Promise<void> {
  if (file === process.argv[1]) return;
  const loading = loader.load(file);
  if (isPromise(loading) && !(await settlesWithin(PATIENCE_MS, loading))) return;
  const exports = await loading;
  for (const written of new Set(DecoratedFile.classesIn(file).flatMap(lineageOf))) {
    const exported = exportedAs(written, exports);
    // A component with a name of its own is a subclass that its author exports under another.
    if (exported && exported !== written && !(exported.name && declarationOf(exported)))
      noteReplacements([written, exported], written.name);
  }
}

function exportedAs({ name }: AbstractClass, exports: ModuleExports | null): AbstractClass | undefined {
  try {
    return [exports?.[name]].find(isClass);
  } catch {
    // The file is still loading, and has not come to that export.
    return undefined;
  }
}
