import path from 'node:path';
import { VernalError, type BeanDefinition } from '@vernal/core';
import { builtInType } from './classes/value-types';
import { namesOf } from './definitions/bean-names';
import { beansReading, type ReadingTools } from './definitions/beans-reading';
import { defaultsOf, isCandidateByDefault, type Defaults } from './definitions/defaults';
import type { Reading } from './definitions/reading';
import { Attributes } from './document/attributes';
import { invalid, locatedAt } from './document/element-errors';
import { isStandard, type XmlElement } from './document/xml-element';
import { filesAt, readBeansFile } from './xml-files';

/** Hears what a reader does. */
export interface ReaderEventListener {
  /** For each file, imported ones included, with its root element. */
  beforeParsing?(root: XmlElement): void;
  afterParsing?(root: XmlElement): void;
  /** For each element that has become a named bean. */
  componentRegistered?(name: string, definition: BeanDefinition): void;
}

/** Yields a promise for each ES module that must be awaited before the work can go on. */
type Work = Generator<Promise<void>, void, void>;

const CLASS_ATTRIBUTES = ['class', 'type', 'key-type', 'value-type'];

/** One pass over some files and all that they import, in document order. */
export class XmlLoading {
  /** The beans that it has registered. */
  readonly names: string[] = [];
  private readonly open: string[] = [];

  constructor(
    private readonly tools: ReadingTools,
    private readonly listener: ReaderEventListener,
    /** The files that the registry has been given, so that one imported twice counts once. */
    private readonly read: Set<string>,
  ) {}

  *file(file: string): Work {
    if (this.read.has(file)) return;
    const root = readBeansFile(file, this.tools.resourceLoader);
    this.read.add(file);
    this.open.push(file);
    this.listener.beforeParsing?.(root);
    yield* this.beans(root, {});
    this.listener.afterParsing?.(root);
    this.open.pop();
  }

  private *beans(beans: XmlElement, outer: Defaults): Work {
    const { environment } = this.tools;
    const attributes = new Attributes(beans, environment);
    const profile = attributes.text('profile');
    if (profile && !locatedAt(beans, () => environment.acceptsProfiles(...profilesIn(profile)))) return;

    const reading = beansReading(this.tools, defaultsOf(attributes, outer));
    const taken = new Map<string, XmlElement>();
    for (const child of beans.children) {
      const kind = isStandard(child) ? child.name : 'bean';
      if (kind === 'beans') yield* this.beans(child, reading.defaults);
      if (kind === 'import') yield* this.import(child, reading);
      if (kind === 'alias') this.alias(child, reading);
      if (kind !== 'bean') continue;
      yield* this.loadModules(child);
      locatedAt(child, () => this.bean(child, reading, taken));
    }
  }

  private *import(element: XmlElement, reading: Reading): Work {
    const { place } = element;
    const location = reading.attributesOf(element).required('resource');
    const files = locatedAt(element, () => filesAt(location, reading.resourceLoader, place, path.dirname(place.file)));
    for (const file of files) {
      // A pattern may match the files that led to it.
      if (this.open.includes(file) && !location.includes('*')) {
        throw new VernalError({
          code: 'XML_IMPORT_CYCLE',
          description: 'XML files import each other.',
          details: [['Cycle', [...this.open.slice(this.open.indexOf(file)), file].join('\n')]],
          place,
          action: 'Remove this <import>. A bean can refer to those of any file without one.',
        });
      }
      yield* this.file(file);
    }
  }

  private alias(element: XmlElement, reading: Reading): void {
    const attributes = reading.attributesOf(element);
    locatedAt(element, () => reading.registry.registerAlias(attributes.required('name'), attributes.required('alias')));
  }

  private *loadModules(element: XmlElement): Work {
    const attributes = new Attributes(element, this.tools.environment);
    // A qualifier's type names a Java annotation, and what a custom element calls `type` may be anything.
    const names = !isStandard(element)
      ? ['class', 'key-type', 'value-type']
      : element.name === 'qualifier'
        ? []
        : CLASS_ATTRIBUTES;
    for (const name of names) {
      const reference = attributes.text(name);
      if (!reference || (name !== 'class' && builtInType(reference))) continue;
      const loading = locatedAt(element, () => this.tools.classes.prepare(reference, element));
      if (loading) yield loading;
    }
    for (const child of element.children) yield* this.loadModules(child);
  }

  private bean(element: XmlElement, reading: Reading, taken: Map<string, XmlElement>): void {
    const definition = reading.parseDefinition(element);
    if (!definition) return;
    const [name, ...aliases] = namesOf(element, definition, reading);
    for (const claimed of [name, ...aliases]) {
      const line = taken.get(claimed)?.place.line;
      if (line) throw invalid(element, `The name "${claimed}" is already used on line ${line}.`, 'Rename one of them.');
      taken.set(claimed, element);
    }
    definition.autowireCandidate ??= isCandidateByDefault(name, reading.defaults);
    reading.registry.registerBeanDefinition(name, definition);
    for (const alias of aliases) reading.registry.registerAlias(name, alias);
    this.names.push(name);
    this.listener.componentRegistered?.(name, definition);
  }
}

/** Commas, semicolons and spaces separate alternatives, but an expression may hold spaces of its own. */
function profilesIn(text: string): string[] {
  const alternatives = text.split(/[,;]/).flatMap((part) => (/[&|(]|!\s/.test(part) ? [part] : part.split(/\s+/)));
  return alternatives.filter(Boolean);
}
