import type { AbstractClass, BeanDefinition } from '@vernal/core';
import type { AnnotationMetadata } from '../annotations/annotation-metadata';

/** A class whose `@Import` has named another. */
export interface Importer {
  readonly known: KnownClass;
  /** The class that carries the `@Import`, which may be an ancestor of the known one. */
  readonly metadata: AnnotationMetadata;
  readonly isDeferred: boolean;
}

/** A class that the context has met. */
export class KnownClass {
  /** Its bean's name, once it is registered. */
  name: string | undefined;
  /** A definition made in code, taken out until its conditions can be asked. */
  putOff: { readonly name: string; readonly definition: BeanDefinition } | undefined;
  isParsed = false;
  /** What its importers and its conditions about beans said, once they have been asked. */
  isAllowed: boolean | undefined;
  /** It was parsed, and then a condition about beans turned it down, or all its importers. */
  isLeftOut = false;
  /** The class whose scan brought it in, or `null` for a scan that code asked for. */
  scannedBy: AbstractClass | null | undefined;
  /** Its own scan has brought components in. */
  hasScanned = false;
  /** Missing unless `@Import` alone has brought it in. It is left out when all of these are. */
  importers: Importer[] | undefined;
  /** The calls of the registrars that it imports, which follow its `@Bean` methods. */
  readonly registrars: (() => Promise<void>)[] = [];

  constructor(
    readonly metadata: AnnotationMetadata,
    readonly isRefused: boolean,
  ) {}

  /** Whether only deferred imports, such as auto-configurations, lead to it. */
  get isFromStarter(): boolean {
    return this.importers?.every(({ isDeferred }) => isDeferred) === true;
  }
}
