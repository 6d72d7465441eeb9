import { SPRING_SCHEMA, type XmlAttribute, type XmlElement } from '../document/xml-element';

const PROPERTIES = `${SPRING_SCHEMA}p`;
const ARGUMENTS = `${SPRING_SCHEMA}c`;

/** The `<bean>` with its `p:` and `c:` attributes written out as children. */
export function expandShortcuts(bean: XmlElement): XmlElement {
  const isShortcut = ({ namespace }: XmlAttribute): boolean => namespace === PROPERTIES || namespace === ARGUMENTS;
  const expanded = bean.prefixedAttributes.filter(isShortcut).map((attribute) => expand(attribute, bean));
  return {
    ...bean,
    prefixedAttributes: bean.prefixedAttributes.filter((attribute) => !isShortcut(attribute)),
    children: [...expanded, ...bean.children],
  };
}

function expand({ name: written, namespace, value }: XmlAttribute, { place }: XmlElement): XmlElement {
  const name = written.replace(/-ref$/, '').replace(/-(.)/g, (_dash, initial: string) => initial.toUpperCase());
  const index = namespace === ARGUMENTS ? /^_(\d+)$/.exec(name)?.[1] : undefined;
  return {
    name: namespace === PROPERTIES ? 'property' : 'constructor-arg',
    namespace: '',
    attributes: { ...(index ? { index } : { name }), [written.endsWith('-ref') ? 'ref' : 'value']: value },
    prefixedAttributes: [],
    children: [],
    text: '',
    place,
  };
}
