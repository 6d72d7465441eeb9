import type { BeanDefinition } from '@vernal/core';
import type { Attributes } from '../document/attributes';
import type { XmlElement } from '../document/xml-element';
import type { Defaults } from './defaults';
import type { Inheritance } from './inheritance';
import type { NamespaceHandler, ParserContext } from './namespace-handler';

/** What the parsers of one `<beans>` element share. */
export interface Reading extends ParserContext {
  readonly defaults: Defaults;
  readonly inheritance: Inheritance;
  attributesOf(element: XmlElement): Attributes;
  /** The export that one of the element's attributes names. */
  exportNamedBy(element: XmlElement, attribute: string): unknown;
  /** `element` is the one to blame when there is none. */
  handlerFor(namespace: string, element: XmlElement): NamespaceHandler;
  /** Reads a `<bean>`, or an element of another namespace. */
  parseDefinition(element: XmlElement): BeanDefinition | undefined;
}
