import type { Environment, ResourceLoader } from '@vernal/context';
import type { BeanDefinition, BeanDefinitionRegistry, VernalError } from '@vernal/core';
import type { XmlAttribute, XmlElement } from '../document/xml-element';

/** Gives meaning to the elements and attributes of one XML namespace. */
export interface NamespaceHandler {
  /** By the element's name without its prefix. */
  readonly parsers?: Readonly<Record<string, BeanDefinitionParser>>;
  /** Edits the definition of a `<bean>` that has an attribute or a child of this namespace. */
  decorate?(node: XmlElement | XmlAttribute, definition: BeanDefinition, context: ParserContext): void;
}

/**
 * Reads one element. The definition that it returns is registered under the element's `id`, or is an inner bean where
 * the element stands for a value. It may also register definitions itself.
 */
export type BeanDefinitionParser = (element: XmlElement, context: ParserContext) => BeanDefinition | void;

/** What a {@link NamespaceHandler} works with. */
export interface ParserContext {
  readonly registry: BeanDefinitionRegistry;
  readonly environment: Environment;
  readonly resourceLoader: ResourceLoader;
  /** What `<ref>`, `<list>`, `<bean>` and their like stand for, fit for a definition's `args` and `properties`. */
  parseValue(element: XmlElement): unknown;
  /** The export that the element's `class` attribute names. */
  classOf(element: XmlElement): unknown;
  /** An error to throw, with the element's file and line. */
  error(element: XmlElement, description: string, action: string): VernalError;
}
