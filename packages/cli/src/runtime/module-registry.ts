import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { BundleTable, ModuleId } from './bundle-table';
import { loadChunk, type Chunk } from './chunk-loader';
import { withAdvice } from './missing-module';
import type { ModulePaths } from './module-paths';

export type Exports = Record<string, unknown>;

interface Instance {
  readonly id: string;
  readonly filename: string;
  /** Older programs take its absence to mean that they were started. */
  readonly parent: object | null;
  exports: Exports;
}

/** Runs each bundled module once, as Node would. Whatever is not in the bundle is left to Node. */
export class ModuleRegistry {
  readonly #chunks: (Chunk | undefined)[] = [];
  readonly #instances: (Instance | undefined)[] = [];
  readonly #evaluations = new Map<ModuleId, Promise<unknown>>();

  constructor(
    private readonly table: BundleTable,
    private readonly paths: ModulePaths,
  ) {}

  /** The result is a promise for an `async` module only. */
  load(id: ModuleId): Exports | Promise<Exports> {
    if (this.table.modules[id]!.kind !== 'async') return this.#require(id);
    return this.#evaluate(id, []).then(() => this.#instances[id]!.exports);
  }

  #require(id: ModuleId): Exports {
    const known = this.#instances[id];
    if (known) return known.exports;
    const instance = this.#instantiate(id);
    try {
      this.#run(id, instance);
      return instance.exports;
    } catch (error) {
      this.#instances[id] = undefined;
      throw error;
    }
  }

  async #evaluate(id: ModuleId, importers: readonly ModuleId[]): Promise<unknown> {
    const { kind, awaits = [] } = this.table.modules[id]!;
    if (kind !== 'async') return void this.#require(id);
    if (importers.includes(id)) return undefined;
    const evaluate = async (): Promise<unknown> => {
      const instance = this.#instantiate(id);
      for (const imported of awaits) await this.#evaluate(imported, [...importers, id]);
      return this.#run(id, instance);
    };
    if (!this.#evaluations.has(id)) this.#evaluations.set(id, evaluate());
    return this.#evaluations.get(id);
  }

  #instantiate(id: ModuleId): Instance {
    const filename = this.paths.files[id]!;
    const parent = id === this.table.entry ? null : module;
    return (this.#instances[id] = { id: filename, filename, parent, exports: {} });
  }

  #run(id: ModuleId, instance: Instance): unknown {
    const { kind, chunk } = this.table.modules[id]!;
    const run = (this.#chunks[chunk] ??= loadChunk(this.paths.chunks[chunk]!))[id]!;
    const { exports, filename } = instance;
    const dirname = path.dirname(filename);
    const importLater = (specifier: unknown): Promise<unknown> => this.#import(id, String(specifier));
    if (kind === 'commonjs') {
      return run.call(exports, exports, this.#requireOf(id), instance, filename, dirname, importLater);
    }
    const meta = { url: pathToFileURL(filename).href, filename, dirname, main: id === this.table.entry };
    const importNow = (specifier: string): unknown => this.#importNow(id, specifier);
    return run.call(undefined, exports, importNow, Object.assign(importLater, { meta }));
  }

  #requireOf(id: ModuleId): (specifier: string) => unknown {
    const own = (specifier: string): unknown => {
      const target = this.#resolve(id, specifier);
      if (target === undefined) return this.#byNode(id, specifier, require);
      if (this.table.modules[target]!.kind !== 'async') return this.#require(target);
      throw Object.assign(new Error(`${specifier} awaits at its top level, so it must be imported.`), {
        code: 'ERR_REQUIRE_ASYNC_MODULE',
      });
    };
    own.resolve = (specifier: string): string =>
      this.paths.files[this.#resolve(id, specifier) ?? -1] ?? this.#byNode(id, specifier, require.resolve);
    own.main = this.#instances[this.table.entry];
    own.cache = require.cache;
    return own;
  }

  #importNow(id: ModuleId, specifier: string): unknown {
    const target = this.#resolve(id, specifier);
    if (target === undefined) return this.#byNode(id, specifier, require);
    const exports = this.#require(target);
    // The default export of a CommonJS module is all of it, whatever its compiler marked it as.
    const isMarked = this.table.modules[target]!.kind === 'commonjs' && exports?.__esModule;
    return isMarked ? Object.create(exports, { default: { value: exports } }) : exports;
  }

  async #import(id: ModuleId, given: string): Promise<unknown> {
    const specifier = given.startsWith('file:') ? fileURLToPath(given) : given;
    const target = this.#resolve(id, specifier);
    if (target === undefined) {
      const outside = this.#forNode(id, specifier);
      return import(path.isAbsolute(outside) ? pathToFileURL(outside).href : outside).catch((error: unknown) => {
        throw withAdvice(error, specifier, this.table.modules[id]!.file);
      });
    }
    // An import never runs its module before the importer has finished.
    await Promise.resolve();
    await this.#evaluate(target, []);
    const { exports } = this.#instances[target]!;
    return this.table.modules[target]!.kind === 'commonjs' ? { ...exports, default: exports } : exports;
  }

  #resolve(id: ModuleId, specifier: string): ModuleId | undefined {
    const { imports } = this.table.modules[id]!;
    if (Object.hasOwn(imports, specifier)) return imports[specifier];
    return this.paths.idOf(specifier) ?? this.paths.find(specifier, path.dirname(this.paths.files[id]!));
  }

  #byNode<T>(id: ModuleId, specifier: string, load: (specifier: string) => T): T {
    try {
      return load(this.#forNode(id, specifier));
    } catch (error) {
      throw withAdvice(error, specifier, this.table.modules[id]!.file);
    }
  }

  #forNode(id: ModuleId, specifier: string): string {
    return specifier.startsWith('.') ? path.resolve(path.dirname(this.paths.files[id]!), specifier) : specifier;
  }
}
