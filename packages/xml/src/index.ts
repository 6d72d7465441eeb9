export { ImportResource, type ImportResourceAttributes } from './import-resource';
export { XmlBeanDefinitionReader, type XmlOptions, type XmlReaderOptions } from './xml-bean-definition-reader';
export type { ReaderEventListener } from './xml-loading';

export type { BeanDefinitionParser, NamespaceHandler, ParserContext } from './definitions/namespace-handler';
export type { XmlAttribute, XmlElement } from './document/xml-element';
