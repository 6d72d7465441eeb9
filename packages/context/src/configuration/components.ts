import { VernalError, type AbstractClass, type AnnotationType, type BeanDefinition } from '@vernal/core';
import {
  callMethod,
  hasMethod,
  isClass,
  lineageOf,
  ownAnnotations,
  type BeanEntry,
  type Container,
} from '@vernal/core/internal';
import { applyAnnotations, componentName } from '../annotations/annotated-definition';
import { AnnotationMetadata } from '../annotations/annotation-metadata';
import { Bean } from '../annotations/bean';
import { Conditional } from '../conditions/condition';
import type { ConditionEvaluator } from '../conditions/condition-evaluator';
import { ComponentScan } from '../scanning/component-scan';
import { Import } from './import';
import { KnownClass, type Importer } from './known-class';
import { PropertySource } from './property-source';

const CONFIGURING = new Set<AnnotationType>([Bean, Import, ComponentScan, PropertySource]);

export function isConfiguration(type: AbstractClass): boolean {
  return lineageOf(type).some((owner) => ownAnnotations(owner).some(({ decorator }) => CONFIGURING.has(decorator)));
}

/** Registers classes as beans, each once, however many ways lead to it. */
export class Components {
  readonly #known = new Map<AbstractClass, KnownClass>();
  readonly #seen = new Set<BeanEntry>();
  /** The importers of each `ImportAware` class. */
  readonly #toTell = new Map<AbstractClass, Importer[]>();

  constructor(
    private readonly registry: Container['registry'],
    private readonly conditions: ConditionEvaluator,
  ) {}

  /** A class that was registered or scanned. If a condition asks about other beans, its registration is put off. */
  add(metadata: AnnotationMetadata, scannedBy?: KnownClass['scannedBy']): KnownClass | undefined {
    const met = this.#known.get(metadata.type);
    if (met?.importers) met.importers = undefined;
    const name = componentName(metadata);
    if (met || this.#isRegisteredInCode(metadata, name)) return undefined;
    const known = this.#meet(metadata);
    if (known.isRefused) return undefined;
    known.scannedBy = scannedBy;
    if (!this.conditions.dependsOnBeans(metadata)) this.register(known, name);
    return known;
  }

  /** An imported class is registered only when it is read. */
  addImported(type: AbstractClass, importer: Importer): KnownClass | undefined {
    let known = this.#known.get(type);
    if (!known) (known = this.#meet(new AnnotationMetadata(type))).importers = [];
    known.importers?.push(importer);
    if (isImportAware(type)) this.#toTell.set(type, [...(this.#toTell.get(type) ?? []), importer]);
    return known.isRefused ? undefined : known;
  }

  register(known: KnownClass, usualName = componentName(known.metadata)): string {
    const { metadata } = known;
    if (known.name !== undefined) return known.name;
    if (known.putOff) return this.#define(known, known.putOff.name, known.putOff.definition);
    let name = usualName;
    if (this.#isRegisteredInCode(metadata, name) || this.#isReplaced(known, name)) return (known.name = name);
    if (name === '') throw anonymous(metadata);
    // The application cannot know the names of a starter's classes, so those give way.
    for (let n = 2; known.isFromStarter && this.registry.peekLocal(name); n++) name = `${usualName}#${n}`;

    const definition = applyAnnotations({ beanClass: metadata.type }, metadata);
    this.#tellOfImporter(metadata.type, definition);
    return this.#define(known, name, definition);
  }

  knows(type: AbstractClass): boolean {
    return this.#known.has(type);
  }

  /** The registered class that a scan has brought in under this name. */
  scannedAs(name: string): KnownClass | undefined {
    const source = this.registry.peekLocal(name)?.source;
    const type = source && constructedClass(source);
    const known = type && this.#known.get(type);
    return known?.name === name && known.scannedBy !== undefined ? known : undefined;
  }

  /** Has a `@Bean` method make a component's bean. It keeps its place, and whatever its own methods have set up. */
  replace(component: KnownClass, name: string, definition: BeanDefinition): void {
    definition.type ??= component.metadata.type;
    definition.lookupMethods ??= this.registry.peekLocal(name)!.source.lookupMethods;
    this.#define(component, name, definition, true);
  }

  /** Its importers were left out, and a later one may still want it. */
  forget({ metadata }: KnownClass): void {
    this.#known.delete(metadata.type);
  }

  /** The decorated classes that definitions made in code have brought in since the last call. */
  adoptNewDefinitions(): KnownClass[] {
    const { registry } = this;
    const unseen = registry.entries().filter((entry) => entry.kind === 'defined' && !this.#seen.has(entry));
    return unseen.flatMap((entry) => {
      this.#seen.add(entry);
      const type = constructedClass(entry.definition);
      if (!type || entry.definition.abstract) return [];
      this.#tellOfImporter(type, entry.source);
      if (this.#known.get(type)?.isRefused) registry.remove(entry);
      if (this.#known.has(type)) return [];
      if (!isConfiguration(type) && !ownAnnotations(type).some(({ decorator }) => decorator === Conditional)) return [];
      const known = this.#meet(new AnnotationMetadata(type));
      // A condition that asks about beans must not find the very one that it decides on.
      if (this.conditions.dependsOnBeans(known.metadata)) known.putOff = { name: entry.name, definition: entry.source };
      if (known.isRefused || known.putOff) registry.remove(entry);
      else known.name = entry.name;
      return known.isRefused ? [] : [known];
    });
  }

  /** Of its importers, the last that is in the context. */
  #tellOfImporter(type: AbstractClass, definition: BeanDefinition): void {
    if (!isImportAware(type)) return;
    const tell = (bean: unknown): unknown => {
      const importer = this.#toTell.get(type)?.findLast(({ known }) => !known.isLeftOut);
      return importer && callMethod(bean, 'setImportMetadata', importer.metadata);
    };
    definition.customizers = [...(definition.customizers ?? []), tell];
  }

  #define(known: KnownClass, name: string, definition: BeanDefinition, mayOverride?: true): string {
    this.#seen.add(this.registry.define(name, definition, mayOverride));
    return (known.name = name);
  }

  #meet(metadata: AnnotationMetadata): KnownClass {
    const known = new KnownClass(metadata, !this.conditions.allowsParsing(metadata));
    this.#known.set(metadata.type, known);
    return known;
  }

  /** A scanned component whose condition put it off may find that a `@Bean` method has taken its place. */
  #isReplaced({ metadata, scannedBy }: KnownClass, name: string): boolean {
    const source = scannedBy === undefined ? undefined : this.registry.peekLocal(name)?.source;
    return source?.factoryMethod !== undefined && source.type === metadata.type;
  }

  #isRegisteredInCode(metadata: AnnotationMetadata, name: string): boolean {
    const entry = this.registry.peekLocal(name);
    return entry !== undefined && constructedClass(entry.source) === metadata.type;
  }
}

function isImportAware(type: AbstractClass): boolean {
  return hasMethod(Reflect.get(type, 'prototype'), 'setImportMetadata');
}

export function constructedClass({ beanClass, factory, factoryMethod }: BeanDefinition): AbstractClass | undefined {
  return isClass(beanClass) && !factory && factoryMethod === undefined ? beanClass : undefined;
}

function anonymous({ place }: AnnotationMetadata): VernalError {
  return new VernalError({
    code: 'BEAN_DEFINITION_INVALID',
    description: 'A class without a name cannot give its bean one.',
    place,
    action: "Name the class, or the bean: @Component('mailer').",
  });
}
