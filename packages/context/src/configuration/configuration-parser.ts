import { findAnnotation, Order, sortByOrder, VernalError, type AbstractClass, type Place } from '@vernal/core';
import { hasMethod, isClass, isInstanceOf, lineageOf } from '@vernal/core/internal';
import { AnnotationMetadata } from '../annotations/annotation-metadata';
import { isWanted, type ComponentScanOptions, type ScanRequest } from '../scanning/component-scan';
import { scansOf, unknownScanOptions } from '../scanning/declared-scans';
import { componentName } from '../annotations/annotated-definition';
import { isConfiguration, type Components } from './components';
import { DeferredImportSelector, Import, type Importable, type ImportSelector } from './import';
import type { ImportHelpers } from './import-helpers';
import type { Importer, KnownClass } from './known-class';
import type { PropertyFiles } from './property-source';

/** Follows `@PropertySource`, `@ComponentScan` and `@Import` from some classes, to find all that must be read. */
export class ConfigurationParser {
  /** Each class comes after those that it scans and imports. */
  readonly #parsed: KnownClass[] = [];
  readonly #deferred: { readonly selector: ImportSelector; readonly importer: Importer }[] = [];

  constructor(
    private readonly components: Components,
    private readonly propertyFiles: PropertyFiles,
    private readonly helpers: ImportHelpers,
    private readonly findClasses: (request: ScanRequest) => Promise<readonly AbstractClass[]>,
    private readonly warn: (message: string, place: Place | undefined) => void,
  ) {}

  /** One call at a time, since the lists are the parser's. */
  async parseAll(classes: readonly KnownClass[]): Promise<KnownClass[]> {
    await this.#parseInOrder(classes, false);
    while (this.#deferred.length > 0) {
      for (const { selector, importer } of sortByOrder(this.#deferred.splice(0), (waiting) => waiting.selector)) {
        await this.#select(selector, { ...importer, isDeferred: true });
      }
    }
    return this.#parsed.splice(0);
  }

  /** Registers the components under a folder, and returns them. */
  async scan(request: ScanRequest, options: ComponentScanOptions = {}): Promise<KnownClass[]> {
    const found = (await this.findClasses(request)).map((type) => new AnnotationMetadata(type));
    return found.flatMap((metadata) => {
      if (isWanted(metadata, options)) return this.components.add(metadata, request.declaringClass ?? null) ?? [];
      if (options.excludeFilters?.length && isWanted(metadata, { ...options, excludeFilters: [] }))
        this.#warnIfScanned(metadata, request.declaringClass);
      return [];
    });
  }

  #warnIfScanned(excluded: AnnotationMetadata, excluder: AbstractClass | undefined): void {
    const scanner = this.components.scannedAs(componentName(excluded))?.scannedBy;
    if (!scanner || !excluder || scanner === excluder) return;
    this.warn(
      `${excluder.name} excludes ${excluded.name} from its scan, but the scan of ${scanner.name} has found it. Exclude it there.`,
      new AnnotationMetadata(excluder).place,
    );
  }

  /** Only the order in which classes are read changes. Their own beans keep their places. */
  async #parseInOrder(classes: readonly KnownClass[], isDeferred: boolean): Promise<void> {
    const declaredOrder = ({ metadata }: KnownClass): number | undefined => findAnnotation(metadata.type, Order);
    for (const known of sortByOrder(classes.filter(needsParsing), () => undefined, declaredOrder))
      if (needsParsing(known)) await this.#parse(known, isDeferred);
  }

  async #parse(known: KnownClass, isDeferred: boolean): Promise<void> {
    known.isParsed = true;
    for (const type of lineageOf(known.metadata.type).reverse()) {
      const metadata = type === known.metadata.type ? known.metadata : new AnnotationMetadata(type);
      this.propertyFiles.addFrom(metadata);
      for (const option of unknownScanOptions(metadata))
        this.warn(`The scan of ${metadata.name} has the option "${option}", which does nothing.`, metadata.place);
      for (const folders of scansOf(metadata)) {
        const found: KnownClass[] = [];
        for (const { request, options } of folders) found.push(...(await this.scan(request, options)));
        known.hasScanned ||= found.length > 0;
        await this.#parseInOrder(found, isDeferred);
      }
      for (const imported of new Set(metadata.getAnnotations(Import).flat()))
        await this.#import(imported, { known, metadata, isDeferred });
    }
    this.#parsed.push(known);
  }

  async #import(imported: Importable, importer: Importer, given: object = imported): Promise<void> {
    if (typeof imported === 'function' && !isClass(imported)) return this.#import(imported(), importer, given);
    const methods: unknown = isClass(imported) ? imported.prototype : imported;
    if (hasMethod(methods, 'selectImports') || hasMethod(methods, 'registerBeanDefinitions')) {
      const helper = await this.helpers.prepare(imported, importer.metadata);
      if (isInstanceOf(helper, DeferredImportSelector)) this.#deferred.push({ selector: helper, importer });
      else if (hasMethod(helper, 'selectImports')) await this.#select(helper as ImportSelector, importer);
      if (hasMethod(helper, 'registerBeanDefinitions'))
        importer.known.registrars.push(() => this.helpers.register(helper, importer.metadata, given));
      return;
    }
    if (!isClass(imported)) throw notImportable(imported, importer.metadata);
    const known = this.components.addImported(imported, importer);
    if (known && !known.isParsed) await this.#parse(known, importer.isDeferred);
  }

  async #select(selector: ImportSelector, importer: Importer): Promise<void> {
    for (const imported of await this.helpers.select(selector, importer.metadata))
      await this.#import(imported, importer);
  }
}

/** A class that is not registered yet is read with the configuration classes, when its turn comes. */
function needsParsing(known: KnownClass): boolean {
  return !known.isParsed && (known.name === undefined || isConfiguration(known.metadata.type));
}

function notImportable(given: unknown, { name, place }: AnnotationMetadata): VernalError {
  const isCycle = given === undefined;
  return new VernalError({
    code: isCycle ? 'IMPORT_CYCLE' : 'IMPORT_INVALID',
    description: isCycle
      ? `A class that ${name} imports was still undefined when it was declared, which is the mark of an import cycle.`
      : `${name} imports a value of type ${typeof given}, which is neither a class, a selector nor a registrar.`,
    place,
    action: isCycle ? 'Name it lazily: @Import(() => X).' : 'Pass the class itself.',
  });
}
