import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { RememberedImports } from './remembered-imports';
import { isInJest, isInTestRunner, vitestImporter } from './test-runners';

/** The exports of a module. */
export type ModuleExports = Readonly<Record<string, unknown>>;

const KEEPS_LINKS =
  process.env.NODE_PRESERVE_SYMLINKS === '1' ||
  /(?:^|\s)--preserve[-_]symlinks(?:\s|$)/.test(`${process.env.NODE_OPTIONS} ${process.execArgv.join(' ')}`);

/** Loads a file the way that the application's own imports would, so that both get the same classes. */
export class ModuleLoader {
  readonly #moduleFolders = new Map<string, boolean>();
  readonly #imports = new RememberedImports();

  /** The path by which Node knows a module. Loading it by another would run it a second time. */
  static asLoaded(file: string): string {
    return KEEPS_LINKS && !isInJest() ? file : fs.realpathSync(file);
  }

  /** The test runner that is running this code, if any. Jest requires and Vitest imports, whatever a package says. */
  static get testRunner(): 'jest' | 'other' | 'vitest' | undefined {
    if (vitestImporter()) return 'vitest';
    if (isInJest()) return 'jest';
    return isInTestRunner() ? 'other' : undefined;
  }

  /** The result is a promise for an ES module only. */
  load(file: string): ModuleExports | Promise<ModuleExports> {
    const throughVitest = vitestImporter();
    if (throughVitest) return throughVitest(file);
    if (this.usesImport(file)) return importFile(file);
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

  usesImport(file: string): boolean {
    // Jest compiles to CommonJS whatever the package says, and has no import() unless a flag asks for it.
    if (isInJest()) return false;
    if (vitestImporter()) return true;
    if (/\.[cm][jt]s$/.test(file)) return file.at(-3) === 'm';
    return this.#holdsModules(path.dirname(file));
  }

  #holdsModules(folder: string): boolean {
    let known = this.#moduleFolders.get(folder);
    if (known === undefined) {
      const manifest = path.join(folder, 'package.json');
      const parent = path.dirname(folder);
      known = fs.existsSync(manifest) ? declaresModules(manifest) : parent !== folder && this.#holdsModules(parent);
      this.#moduleFolders.set(folder, known);
    }
    return known;
  }
}

function declaresModules(manifest: string): boolean {
  return (JSON.parse(fs.readFileSync(manifest, 'utf8').trim()) as { type?: unknown }).type === 'module';
}

function importFile(file: string): Promise<ModuleExports> {
  return import(pathToFileURL(file).href) as Promise<ModuleExports>;
}
