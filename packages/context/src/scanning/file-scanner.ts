import fs from 'node:fs';
import type { Class } from '@vernal/core';
import { bundle, DecoratedFile, isPromise, SourceText } from '@vernal/core/internal';
import { barrelsToLoadFirst, mayBeBarrel } from './barrels';
import type { ScanRequest } from './component-scan';
import { hasDecorators } from './has-decorators';
import { loadFailure } from './load-errors';
import { ModuleLoader } from './module-loader';
import { packageToScan } from './package-folder';
import { followReplacedClasses } from './replaced-exports';
import { sourceFiles } from './source-files';
import { mayHideDecorators, minifiedFiles, whyNoOtherFile } from './unseen-components';

/** What a scanner tells the context. */
export interface ScanMonitor {
  /** Times a file, and names it while the scan waits for it. */
  loading<T>(file: string, load: () => T): T;
  warn(message: string): void;
}

/** What the text of some files shows. */
export interface FileSurvey {
  /** They have decorators. */
  readonly worthLoading: ReadonlySet<string>;
  /** They are loaded before any other. */
  readonly barrels: readonly string[];
  readonly minified: readonly string[];
}

/** Finds classes by loading the files that have decorators. Each decorator notes its file, so nothing need be exported. */
export class FileScanner {
  /** Every file that a scan has taken classes from, or looked for them in. */
  readonly files = new Set<string>();
  readonly #entryMark: RegExp | undefined;
  readonly #loader = new ModuleLoader();

  /** `entryMark` is code that marks a file as a program of its own, which a scan must not start. */
  constructor({ entryMark }: { readonly entryMark?: RegExp } = {}) {
    this.#entryMark = entryMark;
  }

  /** The decorated classes under a folder: files in sorted path order, classes in declaration order. */
  async scan(request: ScanRequest, monitor: ScanMonitor): Promise<Class[]> {
    const { folder, from } = request;
    const listed = bundle ? this.list(request) : withAsker(this.list(request), from);
    // A file that has declared a class or asked for the scan is loaded, or is the entry file and still loading.
    const isLoaded = (file: string): boolean => DecoratedFile.classesIn(file).length > 0 || file === from;
    const { worthLoading, barrels, minified } = this.survey(listed.filter((file) => !isLoaded(file)));

    for (const file of [...barrels, ...worthLoading]) {
      if (isLoaded(file)) continue;
      try {
        const loading = monitor.loading(file, () => this.#loader.load(file));
        if (isPromise(loading)) await this.#loader.awaitLoading(loading, file, from);
      } catch (error) {
        // Its classes are half of something, and loading it again declares new ones.
        DecoratedFile.byPath.delete(file);
        throw loadFailure(file, error);
      }
    }

    const files = new Set<string>();
    for (const file of listed) {
      if (isLoaded(file)) files.add(file);
      else if (worthLoading.has(file)) files.add(bundle ? file : ModuleLoader.asLoaded(file));
    }
    for (const file of files) {
      this.files.add(file);
      if (file !== from && DecoratedFile.byPath.get(file)?.mayHideReplacements)
        await followReplacedClasses(file, this.#loader);
    }

    const skipped = minified.filter((file) => !isLoaded(file));
    if (skipped.length > 0) monitor.warn(minifiedFiles(skipped, folder));
    else if (!bundle && request.ignore.length === 0 && files.size === Number(files.has(from!))) {
      const reason = whyNoOtherFile(folder, from, files.size > 0);
      if (reason) monitor.warn(reason);
    }
    return [...files].flatMap((file) => DecoratedFile.classesIn(file));
  }

  /** The files that a scan looks at, in sorted path order. */
  list(request: Omit<ScanRequest, 'declaringClass'>): string[] {
    return bundle?.sourceFiles(request.folder, request.ignore) ?? sourceFiles(request);
  }

  /** The entry file of a package that a scan in the file `from` names. */
  entryOf(packageName: string, from: string): string | undefined {
    return packageToScan(packageName, from);
  }

  survey(files: readonly string[]): FileSurvey {
    if (bundle) {
      const { isWorthLoading, barrelsAmong } = bundle;
      return { worthLoading: new Set(files.filter(isWorthLoading)), barrels: barrelsAmong(files), minified: [] };
    }
    const worthLoading = new Set<string>();
    const barrels: string[] = [];
    const minified: string[] = [];
    for (const file of files) {
      const source = fs.readFileSync(file, 'utf8');
      if (this.#entryMark?.test(source) && this.#entryMark.test(new SourceText(source).bare)) continue;
      if (hasDecorators(source)) worthLoading.add(file);
      else if (mayBeBarrel(source)) barrels.push(file);
      else if (mayHideDecorators(source)) minified.push(file);
    }
    return { worthLoading, barrels: barrelsToLoadFirst(barrels, (file) => worthLoading.has(file)), minified };
  }
}

/** Under `--preserve-symlinks-main` the entry file goes by another path than its neighbours. */
function withAsker(files: string[], from: string | undefined): string[] {
  if (from === undefined || files.includes(from) || !fs.existsSync(from)) return files;
  const real = fs.realpathSync(from);
  return files.map((file) => (file === real ? from : file));
}
