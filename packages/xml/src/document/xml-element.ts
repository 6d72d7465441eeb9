import type { Place } from '@vernal/core';

/** An element of an XML file, with what it holds. */
export interface XmlElement {
  /** Without a prefix. */
  readonly name: string;
  /** A URI, or empty. */
  readonly namespace: string;
  /** The attributes that have no prefix, as they are written: placeholders are not resolved. */
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly prefixedAttributes: readonly XmlAttribute[];
  readonly children: readonly XmlElement[];
  /** Its own text and CDATA, without that of its children. */
  readonly text: string;
  readonly place: Place;
}

/** An attribute of another namespace, such as `p:size`. */
export interface XmlAttribute {
  /** Without the prefix. */
  readonly name: string;
  readonly namespace: string;
  readonly value: string;
}

/** How the names of Spring's namespaces begin. They are names only, and never fetched. */
export const SPRING_SCHEMA = 'http://www.springframework.org/schema/';

/** Whether it belongs to the bean vocabulary, for which a file need not declare a namespace. */
export function isStandard({ namespace }: XmlElement): boolean {
  return namespace === '' || namespace === `${SPRING_SCHEMA}beans`;
}

export function childrenNamed(element: XmlElement, name: string): XmlElement[] {
  return element.children.filter((child) => child.name === name && isStandard(child));
}
