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
import { Import, type ImportBeanDefinitionRegistrar } from './import';
import { PropertySource } from './property-source';

/** A class that the context has met. */
export interface KnownClass {
  readonly metadata: AnnotationMetadata;
  /** Its bean's name, once it is registered. */
  name: string | undefined;
  /** A definition made in code, taken out until its conditions can be asked. */
  putOff?: { readonly name: string; readonly definition: BeanDefinition };
  isParsed: boolean;
  isRefused: boolean;
  /** Missing unless `@Import` alone has brought it in. It is left out when all of these are. */
  importers:
    { readonly known: KnownClass; readonly metadata: AnnotationMetadata; readonly isDeferred: boolean }[] | undefined;
  /** The last class to import it, for `ImportAware`. */
  importing: AnnotationMetadata | undefined;
  readonly registrars: { readonly registrar: ImportBeanDefinitionRegistrar; readonly importing: AnnotationMetadata }[];
}

const CONFIGURING = new Set<AnnotationType>([Bean, Import, ComponentScan, PropertySource]);

export function isConfiguration(type: AbstractClass): boolean {
  return lineageOf(type).some((owner) => ownAnnotations(owner).some(({ decorator }) => CONFIGURING.has(decorator)));
}

/** Registers classes as beans, each once, however many ways lead to it. */
export class Components {
  readonly #known = new Map<AbstractClass, KnownClass>();
  readonly #seen = new Set<BeanEntry>();

  constructor(
    private readonly container: Container,
    private readonly conditions: ConditionEvaluator,
  ) {}

  /** A class that was registered or scanned. If a condition asks about other beans, its registration is put off. */
  add(metadata: AnnotationMetadata): KnownClass | undefined {
    const met = this.#known.get(metadata.type);
    if (met?.importers) met.importers = undefined;
    if (met || this.#isRegisteredInCode(metadata, componentName(metadata))) return undefined;
    const known = this.#meet(metadata);
    if (known.isRefused) return undefined;
    if (!this.conditions.dependsOnBeans(metadata)) this.register(known);
    return known;
  }

  /** An imported class is registered only when it is read. */
  addImported(type: AbstractClass, importer: NonNullable<KnownClass['importers']>[number]): KnownClass | undefined {
    let known = this.#known.get(type);
    if (!known) (known = this.#meet(new AnnotationMetadata(type))).importers = [];
    known.importers?.push(importer);
    known.importing = importer.metadata;
    return known.isRefused ? undefined : known;
  }

  register(known: KnownClass): string {
    const { metadata, importers } = known;
    if (known.name !== undefined) return known.name;
    if (known.putOff) return this.#define(known, known.putOff.name, known.putOff.definition);
    let name = componentName(metadata);
    if (this.#isRegisteredInCode(metadata, name)) return (known.name = name);
    if (name === '') throw anonymous(metadata);
    // The application cannot know the names of a starter's classes, so those give way.
    const givesWay = importers?.every(({ isDeferred }) => isDeferred);
    for (let n = 2; givesWay && this.container.registry.peekLocal(name); n++) name = `${componentName(metadata)}#${n}`;

    const definition = applyAnnotations({ beanClass: metadata.type }, metadata);
    if (hasMethod(metadata.type.prototype, 'setImportMetadata')) {
      definition.customizers = [(bean) => known.importing && callMethod(bean, 'setImportMetadata', known.importing)];
    }
    return this.#define(known, name, definition);
  }

  /** Its importers were left out, and a later one may still want it. */
  forget({ metadata }: KnownClass): void {
    this.#known.delete(metadata.type);
  }

  /** The decorated classes that definitions made in code have brought in since the last call. */
  adoptNewDefinitions(): KnownClass[] {
    const { registry } = this.container;
    return registry.entries().flatMap((entry) => {
      if (entry.kind !== 'defined' || this.#seen.has(entry)) return [];
      this.#seen.add(entry);
      const type = constructedClass(entry.definition);
      if (!type || entry.definition.abstract) return [];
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

  #define(known: KnownClass, name: string, definition: BeanDefinition): string {
    this.#seen.add(this.container.registry.define(name, definition));
    return (known.name = name);
  }

  #meet(metadata: AnnotationMetadata): KnownClass {
    const isRefused = !this.conditions.allowsParsing(metadata);
    const known = {
      metadata,
      name: undefined,
      isParsed: false,
      isRefused,
      importers: undefined,
      importing: undefined,
      registrars: [],
    };
    this.#known.set(metadata.type, known);
    return known;
  }

  #isRegisteredInCode(metadata: AnnotationMetadata, name: string): boolean {
    const entry = this.container.registry.peekLocal(name);
    return entry !== undefined && constructedClass(entry.source) === metadata.type;
  }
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
