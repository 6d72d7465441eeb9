import path from 'node:path';
import type { Place } from '@vernal/core';
import { scriptNameOf, type BundleTable, type ModuleId } from './bundle-table';

const ENDINGS = ['', '.js', '.json', `${path.sep}index.js`];
const UPWARDS = /^(?:\.\.\/)*/;

/** Where the modules would be if they were files, and where they are in the chunks. */
export class ModulePaths {
  readonly files: readonly string[];
  readonly chunks: readonly string[];
  readonly #ids = new Map<string, ModuleId>();
  readonly #folders = new Map<string, string>();
  /** By each name under which a stack trace may show them. */
  readonly #chunkNumbers = new Map<string, number>();

  constructor(
    readonly folder: string,
    private readonly table: BundleTable,
  ) {
    this.files = table.modules.map(({ file }) => this.absolute(file));
    this.chunks = table.chunks.map((file) => this.absolute(file));
    this.chunks.forEach((file, chunk) => this.#chunkNumbers.set(file, chunk).set(scriptNameOf(file), chunk));
    this.files.forEach((file, id) => this.#ids.set(file, id));
  }

  absolute(file: string): string {
    if (file === '' || file.endsWith('.') || path.isAbsolute(file)) return path.resolve(this.folder, file);
    // Normalising thousands of paths would show in the start-up time. The build has done all but their way up.
    const [up] = UPWARDS.exec(file)!;
    if (!this.#folders.has(up)) this.#folders.set(up, path.join(path.resolve(this.folder, up), path.sep));
    return this.#folders.get(up)! + file.slice(up.length).replaceAll('/', path.sep);
  }

  idOf(file: string): ModuleId | undefined {
    return this.#ids.get(file);
  }

  /** The module that a relative or absolute path means. */
  find(specifier: string, folder: string): ModuleId | undefined {
    if (!specifier.startsWith('.') && !path.isAbsolute(specifier)) return undefined;
    const file = path.resolve(folder, specifier);
    return ENDINGS.map((ending) => this.#ids.get(file + ending)).find((id) => id !== undefined);
  }

  inModule(place: Place): Place {
    const { modules } = this.table;
    const { line, column } = place;
    const chunk = this.#chunkNumbers.get(place.file);
    if (chunk === undefined || line === undefined) return place;
    let [low, high] = [0, modules.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      const tried = modules[middle]!;
      if (tried.chunk < chunk || (tried.chunk === chunk && tried.offset < line)) low = middle;
      else high = middle - 1;
    }
    return { file: this.files[low]!, line: line - modules[low]!.offset, column };
  }

  inChunk(place: Place): Place {
    const chunk = this.#chunkNumbers.get(place.file);
    if (chunk !== undefined) return { ...place, file: this.chunks[chunk]! };
    const module = this.table.modules[this.#ids.get(place.file) ?? -1];
    if (!module || place.line === undefined) return place;
    return { ...place, file: this.chunks[module.chunk]!, line: place.line + module.offset };
  }
}
