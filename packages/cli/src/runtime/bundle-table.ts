import path from 'node:path';
import type { Installation } from '@vernal/boot/internal';

/** Where a build keeps its table, which also marks a folder as a build. */
export const TABLE_FILE = 'chunks/modules.json';

/** Code that V8 has compiled is of use to this very release of Node only. */
export const CODE_CACHE_SUFFIX = `.${process.version}-${process.platform}-${process.arch}.cache`;

/** A code cache keeps its script's name, which so cannot be the path at which the bundle happens to lie. */
export const scriptNameOf = (chunk: string): string => `/bundle/chunks/${path.basename(chunk)}`;

/** The same function must enclose a chunk when its code cache is made and when it is used. */
export const ENCLOSURE = ['(function (module) {', '\n})'] as const;

/** A module's position in {@link BundleTable.modules}. */
export type ModuleId = number;

/** `async` is an ES module that awaits at its top level, or imports one that does. */
export type ModuleKind = 'commonjs' | 'module' | 'async';

export interface BundledModule {
  readonly file: string;
  readonly kind: ModuleKind;
  readonly chunk: number;
  /** The lines of the chunk that come before its first. */
  readonly offset: number;
  readonly imports: Readonly<Record<string, ModuleId>>;
  /** What must have run before an `async` module does. */
  readonly awaits?: readonly ModuleId[];
  /** A scan loads it. */
  readonly isScanned?: true;
  /** The entry modules of the packages that it scans by name. */
  readonly scans?: Readonly<Record<string, ModuleId>>;
}

/** Everything that a build found out. Paths start at the bundle's folder, and have forward slashes. */
export interface BundleTable {
  readonly entry: ModuleId;
  readonly globMatcher: ModuleId;
  readonly chunks: readonly string[];
  /** By chunk, and then by offset. */
  readonly modules: readonly BundledModule[];
  /** What a scan of each folder looks at, in order. */
  readonly folders: Readonly<Record<string, readonly ModuleId[]>>;
  /** What a scan loads before its other modules, in order. */
  readonly barrels: readonly ModuleId[];
  /** The packages that XML files name. */
  readonly packages: Readonly<Record<string, ModuleId>>;
  /** What `@ConditionalOnModule` would have found: in a module, or under `*` in any. */
  readonly installed: Readonly<Record<string, readonly string[]>>;
  readonly application: Installation['application'];
  readonly warnings: readonly string[];
  readonly entries: readonly (Installation['entries'][number] & { readonly module: ModuleId })[];
}
