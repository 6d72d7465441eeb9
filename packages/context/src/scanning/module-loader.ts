import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { asLoaded } from './as-loaded';
import { unlessAwaitingEntry } from './entry-deadlock';
import { counterpartOf, resolveModule, type ImportStyle } from './package-exports';
import { PackageJson } from './package-json';
import { RememberedImports } from './remembered-imports';
import { isInJest, isInTestRunner, vitestImporter } from './test-runners';

/** The exports of a module. */
export type ModuleExports = Readonly<Record<string, unknown>>;

/** Loads a file the way that the application's own imports would, so that both get the same classes. */
export class ModuleLoader {
  readonly #moduleFolders = new Map<string, boolean>();
  readonly #imports = new RememberedImports();

  static readonly asLoaded = asLoaded;
  static readonly resolve = resolveModule;
  static readonly counterpartOf = counterpartOf;
  static readonly isInTestRunner = isInTestRunner;

  /** The result is a promise for an ES module only. */
  load(file: string): ModuleExports | Promise<ModuleExports> {
    const throughVitest = vitestImporter();
    if (throughVitest) return throughVitest(file);
    if (this.styleOf(file) === 'import') return importFile(file);
    try {
      return this.#imports.during(() => require(file) as ModuleExports);
    } catch (error) {
      // Node also takes a file for an ES module by its syntax.
      const { code } = (error ?? {}) as { code?: string };
      if (code === 'ERR_REQUIRE_ESM' || code === 'ERR_REQUIRE_ASYNC_MODULE' || code === 'ERR_REQUIRE_CYCLE_MODULE')
        return importFile(file);
      throw error;
    }
  }

  /** Awaits a module that is loading for the file `asker`, and fails where that could never end. */
  awaitLoading(loading: Promise<unknown>, file: string, asker: string | undefined): Promise<void> {
    return unlessAwaitingEntry(loading, file, asker, (entry) => this.load(entry));
  }

  /** How a file is loaded, and so how it loads others. */
  styleOf(file: string): ImportStyle {
    // Jest compiles to CommonJS whatever the package says, and has no import() unless a flag asks for it.
    if (isInJest()) return 'require';
    if (vitestImporter() || /\.m[jt]s$/.test(file)) return 'import';
    return !/\.c[jt]s$/.test(file) && this.#holdsModules(path.dirname(file)) ? 'import' : 'require';
  }

  #holdsModules(folder: string): boolean {
    let known = this.#moduleFolders.get(folder);
    if (known === undefined) {
      const parent = path.dirname(folder);
      known = fs.existsSync(path.join(folder, 'package.json'))
        ? PackageJson.in(folder).type === 'module'
        : parent !== folder && this.#holdsModules(parent);
      this.#moduleFolders.set(folder, known);
    }
    return known;
  }
}

function importFile(file: string): Promise<ModuleExports> {
  return import(pathToFileURL(file).href) as Promise<ModuleExports>;
}
