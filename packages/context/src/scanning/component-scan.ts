import { createDecorator, type AbstractClass, type AnnotationType } from '@vernal/core';
import { isClass, tokensOf } from '@vernal/core/internal';
import type { AnnotationMetadata } from '../annotations/annotation-metadata';
import { Component, NotScanned } from '../annotations/stereotypes';

/** Matches classes: by a decorator on them, by a class that they extend, by a pattern for their name or file, or by a function. */
export type TypeFilter = AnnotationType | AbstractClass | RegExp | ((metadata: AnnotationMetadata) => boolean);

/** Options of `@ComponentScan`. */
export interface ComponentScanOptions {
  /** Folders, relative to the declaring file, or names of packages. By default that file's own folder. */
  readonly basePackages?: string | readonly string[];
  /** Spring's other name for `basePackages`. */
  readonly value?: string | readonly string[];
  /** Decorated classes, whose folders are scanned. */
  readonly basePackageClasses?: AbstractClass | readonly AbstractClass[];
  /** Decorated classes to take beside the components. */
  readonly includeFilters?: readonly TypeFilter[];
  /** A string is a glob, relative to the base, for files that are then not even loaded. */
  readonly excludeFilters?: readonly (TypeFilter | string)[];
  /** With `false`, only `includeFilters` count. */
  readonly useDefaultFilters?: boolean;
}

/** Registers the components in the files under some folders. */
export const ComponentScan = createDecorator({
  name: 'ComponentScan',
  on: ['class'],
  attributes: (
    first: string | readonly string[] | ComponentScanOptions = {},
    ...others: string[]
  ): ComponentScanOptions =>
    typeof first === 'string' || Array.isArray(first)
      ? { basePackages: [first as string, others].flat() }
      : (first as ComponentScanOptions),
});

/** One folder to scan. */
export interface ScanRequest {
  readonly folder: string;
  /** The file that asks. Its language, TypeScript or JavaScript, is that of the files to take. */
  readonly from: string | undefined;
  /** The class that carries `@ComponentScan`, if one does. */
  readonly declaringClass: AbstractClass | undefined;
  /** For the folder of a package: its entry file, whose language then counts in place of the asker's. */
  readonly packageEntry?: string;
  /** Globs, relative to the folder. */
  readonly ignore: readonly string[];
}

export function isWanted(metadata: AnnotationMetadata, options: ComponentScanOptions): boolean {
  const { includeFilters = [], excludeFilters = [], useDefaultFilters = true } = options;
  const matches = (filter: TypeFilter | string): boolean => matchesFilter(metadata, filter);
  if (metadata.hasAnnotation(NotScanned) || excludeFilters.some(matches)) return false;
  return (useDefaultFilters && metadata.hasAnnotation(Component)) || includeFilters.some(matches);
}

export function matchesFilter(metadata: AnnotationMetadata, filter: TypeFilter | string): boolean {
  if (typeof filter === 'string') return false;
  if ('decoratorName' in filter) return metadata.hasAnnotation(filter);
  if (isClass(filter)) return tokensOf(metadata.type).includes(filter);
  if (typeof filter === 'function') return filter(metadata);
  const texts = [metadata.type.name, metadata.place?.file.replaceAll('\\', '/') ?? ''];
  return texts.some((text) => text.search(filter) >= 0);
}
