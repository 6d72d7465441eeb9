import fs from 'node:fs';
import path from 'node:path';
import { ENTRY_MARK } from '@vernal/boot/internal';
import { FileScanner } from '@vernal/context/internal';
import glob from 'fast-glob';
import { isFolder, isInside } from '../folders';

const SCAN = /(?:\bComponentScan\)?\(|\bscanBasePackages\b|\.scan\()/g;

/** What a scan would find in some folders and in each folder under them. Which are scanned is decided in the run. */
export class ScannedFolders {
  readonly listings = new Map<string, string[]>();
  readonly worthLoading = new Set<string>();
  /** In the order in which a scan loads them, before the other files. */
  readonly barrels = new Set<string>();
  /** Files that may have had decorators before they were minified. */
  readonly minified = new Set<string>();
  /** For each module, the entry files of the packages that it scans by name. */
  readonly packages = new Map<string, Map<string, string>>();
  readonly #scanner = new FileScanner({ entryMark: ENTRY_MARK });

  constructor(private readonly skipped: string) {}

  add(top: string): void {
    if (this.listings.has(top)) return;
    const under = glob.sync('**', { cwd: top, onlyDirectories: true, ignore: ['**/node_modules/**'] });
    for (const folder of [top, ...under.map((name) => path.join(top, name))]) {
      if (isInside(folder, this.skipped)) continue;
      const files = this.#scanner
        .list({ folder, from: undefined, ignore: [] })
        .filter((file) => !isInside(file, this.skipped));
      this.listings.set(folder, [...new Set(files.map((file) => fs.realpathSync(file)))]);
    }
    const { worthLoading, barrels, minified } = this.#scanner.survey(this.listings.get(top) ?? []);
    for (const file of worthLoading) this.worthLoading.add(file);
    for (const file of barrels) this.barrels.add(file);
    for (const file of minified) this.minified.add(file);
  }

  packageEntries(): string[] {
    return [...this.packages.values()].flatMap((entries) => [...entries.values()]);
  }

  /** Adds the folders that a module seems to scan: its own, and any folder or package that it writes out near a scan. */
  addNamedIn(file: string, code: string): void {
    if (!code.includes('@vernal/')) return;
    for (const { index } of code.matchAll(SCAN)) {
      const [call = ''] = code.slice(index, index + 1000).split(/\)[,;\n]/);
      const written = [...call.matchAll(/(["'])([^"'\n]+)\1/g)].map((match) => match[2]!);
      for (const name of ['.', ...written]) {
        const folder = path.resolve(path.dirname(file), name);
        if (!path.isAbsolute(name) && isFolder(folder)) this.add(folder);
        else this.#addPackage(name, file);
      }
    }
  }

  #addPackage(name: string, from: string): void {
    const entry = this.#scanner.entryOf(name, from);
    if (!entry || !/\.[cm]?js$/.test(entry)) return;
    this.packages.set(from, (this.packages.get(from) ?? new Map<string, string>()).set(name, entry));
    this.add(path.dirname(entry));
  }
}
