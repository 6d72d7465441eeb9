import { createDecorator, type AbstractClass, type BeanDefinitionRegistry } from '@vernal/core';
import type { AnnotationMetadata } from '../annotations/annotation-metadata';

/** What `@Import` takes: a class, a selector or a registrar (as a class or an object), or a function that gives one. */
export type Importable = AbstractClass | ImportSelector | ImportBeanDefinitionRegistrar | (() => Importable);

/** Chooses what to import, from the decorators on the importing class. Its `Aware` methods are called first. */
export interface ImportSelector {
  selectImports(importing: AnnotationMetadata): readonly Importable[] | Promise<readonly Importable[]>;
}

/** A selector that is asked once everything else has been read, so its choices are registered last. */
export abstract class DeferredImportSelector implements ImportSelector {
  declare private readonly extendDeferredImportSelector: never;

  abstract selectImports(importing: AnnotationMetadata): readonly Importable[] | Promise<readonly Importable[]>;
}

/** Registers definitions in code, after the importing class's `@Bean` methods. Its `Aware` methods are called first. */
export interface ImportBeanDefinitionRegistrar {
  registerBeanDefinitions(importing: AnnotationMetadata, registry: BeanDefinitionRegistry): unknown;
}

/** An imported class that is told which class imported it, to read the options of an `@EnableX`. */
export interface ImportAware {
  setImportMetadata(importing: AnnotationMetadata): unknown;
}

/** Registers further classes along with this one, in the order given. */
export const Import = createDecorator({
  name: 'Import',
  on: ['class'],
  takesClass: true,
  attributes: (...imports: (Importable | readonly Importable[])[]): readonly Importable[] => imports.flat(),
});
