import type { AbstractClass, BeanDefinition } from '@vernal/core';
import type { AnnotationMetadata } from '../annotations/annotation-metadata';
import type { ImportBeanDefinitionRegistrar } from './import';

/** A class whose `@Import` has named another. */
export interface Importer {
  readonly known: KnownClass;
  /** The class that carries the `@Import`, which may be an ancestor of the known one. */
  readonly metadata: AnnotationMetadata;
  readonly isDeferred: boolean;
}

export interface PendingRegistrar {
  readonly registrar: ImportBeanDefinitionRegistrar;
  readonly importing: AnnotationMetadata;
  /** What was imported: the registrar, its class, or a function that gives either. */
  readonly given: object;
}

/** A class that the context has met. */
export interface KnownClass {
  readonly metadata: AnnotationMetadata;
  /** Its bean's name, once it is registered. */
  name: string | undefined;
  /** A definition made in code, taken out until its conditions can be asked. */
  putOff?: { readonly name: string; readonly definition: BeanDefinition };
  isParsed: boolean;
  isRefused: boolean;
  /** It was parsed, and then a condition about beans turned it down, or all its importers. */
  isLeftOut: boolean;
  /** The class whose scan brought it in, or `null` for a scan that code asked for. */
  scannedBy: AbstractClass | null | undefined;
  /** Its own scan has brought components in. */
  hasScanned?: boolean;
  /** Missing unless `@Import` alone has brought it in. It is left out when all of these are. */
  importers: Importer[] | undefined;
  readonly registrars: PendingRegistrar[];
}

/** Whether only deferred imports, such as auto-configurations, lead to it. */
export function isFromStarter({ importers }: KnownClass): boolean {
  return importers?.every(({ isDeferred }) => isDeferred) === true;
}
