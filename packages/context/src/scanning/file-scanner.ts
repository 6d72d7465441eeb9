import fs from 'node:fs';
import type { Class } from '@vernal/core';
import { bareCode, bundle, declaredClasses, forgetDeclaredClasses, isPromise } from '@vernal/core/internal';
import type { ClassScanner, LoadMonitor, ScanRequest } from './component-scan';
import { unlessAwaitingEntry } from './entry-deadlock';
import { hasDecorators } from './has-decorators';
import { loadFailure } from './load-errors';
import { ModuleLoader } from './module-loader';
import { sourceFiles } from './source-files';

export interface FileScannerOptions {
  /** Code that marks a file as a program of its own, which a scan must not start. */
  readonly entryMark?: RegExp;
  readonly loader?: ModuleLoader;
}

/** Finds classes by loading the files that have decorators. Each decorator notes its file, so nothing need be exported. */
export class FileScanner implements ClassScanner {
  /** Every file that a scan has taken classes from, or looked for them in. */
  readonly files = new Set<string>();
  readonly #entryMark: RegExp | undefined;
  readonly #loader: ModuleLoader;

  constructor({ entryMark, loader = new ModuleLoader() }: FileScannerOptions = {}) {
    this.#entryMark = entryMark;
    this.#loader = loader;
  }

  async scan(request: ScanRequest, monitor: LoadMonitor): Promise<Class[]> {
    const declared = declaredClasses();
    const files: string[] = [];
    for (const file of bundle?.sourceFiles(request.folder, request.ignore) ?? sourceFiles(request)) {
      // A file that has declared a class or asked for the scan is loaded, or is the entry file and still loading.
      if (!declared.has(file) && file !== request.from) {
        if (!this.isWorthLoading(file)) continue;
        try {
          const loading = monitor(file, () => this.#loader.load(file));
          if (isPromise(loading)) await unlessAwaitingEntry(loading, file, request.from, this.#loader);
        } catch (error) {
          forgetDeclaredClasses(file);
          throw loadFailure(file, error);
        }
      }
      // Node knows a linked file by its real path.
      files.push(declared.has(file) || bundle ? file : fs.realpathSync(file));
    }
    for (const file of files) this.files.add(file);
    return [...new Set(files)].flatMap((file) => declared.get(file) ?? []);
  }

  isWorthLoading(file: string): boolean {
    if (bundle) return bundle.isWorthLoading(file);
    const source = fs.readFileSync(file, 'utf8');
    if (!hasDecorators(source)) return false;
    return !(this.#entryMark?.test(source) && this.#entryMark.test(bareCode(source)));
  }
}
