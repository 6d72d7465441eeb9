import path from 'node:path';
import { VernalError, type AbstractClass } from '@vernal/core';
import { declarationOf, isClass, ownAnnotations } from '@vernal/core/internal';
import type { AnnotationMetadata } from '../annotations/annotation-metadata';
import { ComponentScan, matchesFilter, type ComponentScanOptions, type ScanRequest } from './component-scan';
import { packageToScan } from './package-folder';

/** One folder of a `@ComponentScan`. */
export interface DeclaredScan {
  readonly request: ScanRequest;
  readonly options: ComponentScanOptions;
}

/**
 * The folders of each `@ComponentScan` on a class. One that is written and one that is composed, as by
 * `@SpringBootApplication`, share their exclusions where their folders overlap: either would undo the other's.
 */
export function scansOf(metadata: AnnotationMetadata): DeclaredScan[][] {
  const uses = ownAnnotations(metadata.type).filter(({ decorator }) => decorator === ComponentScan);
  const scans = uses.map(({ attributes }) => foldersOf(metadata, attributes as ComponentScanOptions));
  return scans.map((folders, i) => {
    const siblings = scans.filter((_other, j) => uses[j]!.isComposed !== uses[i]!.isComposed).flat();
    return folders.map((scan) => siblings.reduce(withExclusionsOf, scan));
  });
}

const OPTIONS = [
  'basePackages',
  'value',
  'basePackageClasses',
  'includeFilters',
  'excludeFilters',
  'useDefaultFilters',
];

/** Spring has more, and they get past a compiler that checks no types. */
export function unknownScanOptions(metadata: AnnotationMetadata): string[] {
  const given = metadata.getAnnotations(ComponentScan).flatMap(Object.keys);
  return given.filter((key) => !OPTIONS.includes(key));
}

function foldersOf(metadata: AnnotationMetadata, options: ComponentScanOptions): DeclaredScan[] {
  const { type, name, place } = metadata;
  const { basePackageClasses = [], excludeFilters = [] } = options;
  const markers = [basePackageClasses].flat().map((marker) => folderOf(marker, metadata));
  const { basePackages = options.value ?? (markers.length > 0 ? [] : '.') } = options;
  const ignore = excludeFilters.filter((filter) => typeof filter === 'string');
  return [basePackages, markers].flat().map((base) => {
    if (!path.isAbsolute(base) && !(place && path.isAbsolute(place.file))) {
      throw new VernalError({
        code: 'SCAN_FOLDER_MISSING',
        description: `${name} was not declared in a file, so it has no folder to scan.`,
        action: 'Give @ComponentScan an absolute folder, or register the classes instead.',
      });
    }
    const packageEntry = place && packageToScan(base, place.file);
    const folder = packageEntry ? path.dirname(packageEntry) : path.resolve(path.dirname(place?.file ?? base), base);
    return { request: { folder, packageEntry, from: place?.file, declaringClass: type, ignore }, options };
  });
}

function folderOf(marker: AbstractClass, { name, place }: AnnotationMetadata): string {
  const declared = isClass(marker) ? declarationOf(marker) : undefined;
  if (declared) return path.dirname(declared.file);
  throw new VernalError({
    code: 'SCAN_FOLDER_MISSING',
    description: `${name} scans the folder of ${isClass(marker) ? marker.name : String(marker)}, which is not known.`,
    place,
    action: 'Only a class with a decorator knows its file. Name a component there, or the folder.',
  });
}

function withExclusionsOf(scan: DeclaredScan, sibling: DeclaredScan): DeclaredScan {
  const { request, options } = scan;
  const { excludeFilters: filters = [] } = sibling.options;
  if (filters.length === 0) return scan;
  const theirs = sibling.request.folder;
  const isExcluded = (metadata: AnnotationMetadata): boolean =>
    metadata.place?.file.startsWith(theirs + path.sep) === true &&
    filters.some((filter) => matchesFilter(metadata, filter));
  const globs = sibling.request.ignore.flatMap((glob) => rebased(glob, theirs, request.folder) ?? []);
  return {
    request: { ...request, ignore: [...request.ignore, ...globs] },
    options: { ...options, excludeFilters: [...(options.excludeFilters ?? []), isExcluded] },
  };
}

/** A glob that starts at one folder, for a scan that starts at another. Nothing if it can match no file there. */
function rebased(glob: string, from: string, to: string): string | undefined {
  const way = (outer: string, inner: string): string | undefined =>
    inner.startsWith(outer + path.sep) ? `${path.relative(outer, inner).replaceAll(path.sep, '/')}/` : undefined;
  if (from === to) return glob;
  const down = way(to, from);
  if (down) return down.replace(/[()[\]{}!*?]/g, '\\$&') + glob;
  const up = way(from, to);
  if (!up) return undefined;
  if (glob.startsWith('**/')) return glob;
  if (glob.startsWith(up)) return glob.slice(up.length);
  return up.startsWith(`${glob.replace(/\/(\*\*)?$/, '')}/`) ? '**' : undefined;
}
