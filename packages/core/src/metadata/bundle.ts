import type { Place } from '../errors/place';

/**
 * What stands in for the files of an application that `vernal build` has bundled. Each module keeps the path that it
 * had, from the bundle's folder, although no file is there. `require` and `import` accept such a path.
 */
export interface Bundle {
  /** Boot's `Installation`, as it was at the build. */
  readonly installation: object;
  /** Turns a place in a chunk into the place in its module. Any other place stays. */
  inModule(place: Place): Place;
  /** The reverse. */
  inChunk(place: Place): Place;
  /** The module that a path or a package's name means. */
  resolve(specifier: string, folder: string): string | undefined;
  /** The modules that a scan of the folder looks at. */
  sourceFiles(folder: string, ignore: readonly string[]): string[];
  readonly isWorthLoading: (file: string) => boolean;
  /** Those of some modules that a scan loads before the others, in order. */
  readonly barrelsAmong: (files: readonly string[]) => string[];
  /** The entry module of a package that a module scans by its name. */
  scannedPackage(name: string, from: string): string | undefined;
}

/** The bundle that this code is a part of. Its launcher sets this before any module runs. */
export const bundle = (globalThis as Record<symbol, Bundle | undefined>)[Symbol.for('vernal.bundle')];
