import type { Environment, ResourceLoader } from '@vernal/context';
import { nearMatches, type BeanDefinition, type BeanDefinitionRegistry } from '@vernal/core';
import type { ClassFinder } from '../classes/class-finder';
import { Attributes } from '../document/attributes';
import { invalid, locatedAt, suggest } from '../document/element-errors';
import { checkVocabulary } from '../document/vocabulary';
import { isStandard, type XmlElement } from '../document/xml-element';
import { parseBean } from './bean-element';
import type { Defaults } from './defaults';
import type { Inheritance } from './inheritance';
import type { NamespaceHandler } from './namespace-handler';
import type { Reading } from './reading';
import { parseValue } from './values';

/** What stays the same from one `<beans>` element to the next. */
export interface ReadingTools {
  readonly registry: BeanDefinitionRegistry;
  readonly environment: Environment;
  readonly resourceLoader: ResourceLoader;
  readonly handlers: ReadonlyMap<string, NamespaceHandler>;
  readonly classes: ClassFinder;
  readonly inheritance: Inheritance;
}

/** Ties the parsers together for one `<beans>` element. A handler may destructure it. */
export function beansReading(tools: ReadingTools, defaults: Defaults): Reading {
  const { handlers, classes, ...shared } = tools;
  const reading: Reading = {
    ...shared,
    defaults,
    error: invalid,
    attributesOf: (element) => new Attributes(element, tools.environment),
    exportNamedBy: (element, attribute) => classes.find(reading.attributesOf(element).required(attribute), element),
    classOf: (element) => reading.exportNamedBy(element, 'class'),

    parseValue(element) {
      if (isStandard(element)) checkVocabulary(element);
      return parseValue(element, reading);
    },

    parseDefinition: (element) =>
      locatedAt(element, () => (isStandard(element) ? parseBean : parseCustom)(element, reading)),

    handlerFor(namespace, element) {
      const handler = handlers.get(namespace);
      if (handler) return handler;
      const [near] = nearMatches(namespace, handlers.keys());
      const action = `Pass one to @ImportResource or the reader: { namespaceHandlers: { '${namespace}': handler } }.`;
      throw invalid(element, `The namespace ${namespace} has no handler.`, near ? `Did you mean ${near}?` : action);
    },
  };
  return reading;
}

function parseCustom(element: XmlElement, reading: Reading): BeanDefinition | undefined {
  const { name, namespace, place } = element;
  const { parsers = {} } = reading.handlerFor(namespace, element);
  if (!Object.hasOwn(parsers, name)) {
    throw invalid(element, `The namespace ${namespace} has no element <${name}>.`, suggest(name, Object.keys(parsers)));
  }
  const definition = parsers[name]!(element, reading);
  if (definition && 'then' in definition) {
    throw invalid(element, `The parser of <${name}> returned a promise.`, "Wait in the definition's factory instead.");
  }
  return definition ? Object.assign(definition, { place: definition.place ?? place }) : undefined;
}
