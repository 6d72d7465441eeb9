import { BeanFactory, innerBean, ref, value, VernalError, type Injection, type ValueType } from '@vernal/core';
import { builtInType } from '../classes/value-types';
import { invalid, suggest } from '../document/element-errors';
import { VALUE_ELEMENTS } from '../document/vocabulary';
import { childrenNamed, isStandard, type XmlElement } from '../document/xml-element';
import type { Reading } from './reading';

/** The children that stand for values. */
export function valueElements({ children }: XmlElement): XmlElement[] {
  return children.filter((child) => !isStandard(child) || !['description', 'meta', 'key'].includes(child.name));
}

/** The one value of a `<property>`, a `<constructor-arg>` or an `<entry>`, from an attribute or from a child. */
export function heldValue(holder: XmlElement, reading: Reading, type?: ValueType, refAttribute = 'ref'): unknown {
  const { value: text, [refAttribute]: name } = holder.attributes;
  const children = valueElements(holder);
  const count = children.length + Number(text !== undefined) + Number(name !== undefined);
  if (count !== 1) {
    const action = `Give it one of value="…", ${refAttribute}="…" or a single child. A <list> holds several.`;
    throw invalid(holder, `<${holder.name}> has ${count === 0 ? 'no value' : 'more than one value'}.`, action);
  }
  if (text !== undefined) return textValue(text, type);
  return children[0]
    ? parseValue(children[0], reading, type)
    : ref(reading.attributesOf(holder).required(refAttribute));
}

/** `type` is what the enclosing element says its text is. */
export function parseValue(element: XmlElement, reading: Reading, type?: ValueType): unknown {
  switch (isStandard(element) ? element.name : 'bean') {
    case 'value':
      return textValue(element.text, typeNamedBy(element, 'type', reading) ?? type);
    case 'null':
      return null;
    case 'ref':
      return ref(targetOf(element, reading), { inParent: element.attributes.parent !== undefined });
    case 'idref':
      return checkedName(targetOf(element, reading), element);
    case 'array':
    case 'list':
      return itemsOf(element, reading);
    case 'set':
      return new Set(itemsOf(element, reading));
    case 'map':
      return new Map(childrenNamed(element, 'entry').map((entry) => entryOf(entry, element, reading)));
    case 'props':
      return propsOf(element, reading);
    case 'bean': {
      const definition = reading.parseDefinition(element);
      if (definition) return innerBean(definition);
      throw invalid(element, `<${element.name}> gives no bean, so it cannot be a value.`, 'Move it to <beans>.');
    }
    default:
      throw invalid(element, `<${element.name}> is not a value.`, suggest(element.name, VALUE_ELEMENTS.split(' ')));
  }
}

export function typeNamedBy(element: XmlElement, attribute: string, reading: Reading): ValueType | undefined {
  const name = reading.attributesOf(element).text(attribute);
  return name ? (builtInType(name) ?? (reading.exportNamedBy(element, attribute) as ValueType)) : undefined;
}

/** Plain text stays a string, which a factory post-processor can read. The factory converts it for its target. */
function textValue(text: string, type: ValueType | undefined): unknown {
  if (type) return value(text, type);
  return /[$#]\{/.test(text) ? value(text) : text;
}

function targetOf(element: XmlElement, reading: Reading): string {
  const [attribute = 'bean', another] = Object.keys(element.attributes);
  if (another) throw invalid(element, `<${element.name}> has both ${attribute} and ${another}.`, 'Keep one of them.');
  return reading.attributesOf(element).required(attribute);
}

/** An `<idref>` is a name that must exist. It does not create the bean. */
function checkedName(name: string, { place }: XmlElement): Injection {
  const factory = (beans: BeanFactory): string => {
    if (beans.containsBean(name)) return name;
    const description = `<idref> names "${name}", and there is no such bean.`;
    throw new VernalError({ code: 'XML_INVALID', description, place, action: 'Correct the name.' });
  };
  return innerBean({ factory, inject: [BeanFactory], synthetic: true, place });
}

function itemsOf(collection: XmlElement, reading: Reading): unknown[] {
  const type = typeNamedBy(collection, 'value-type', reading);
  return valueElements(collection).map((item) => parseValue(item, reading, type));
}

function entryOf(entry: XmlElement, map: XmlElement, reading: Reading): [unknown, unknown] {
  const { key, 'key-ref': keyRef } = entry.attributes;
  const children = childrenNamed(entry, 'key').flatMap(valueElements);
  if (children.length + Number(key !== undefined) + Number(keyRef !== undefined) !== 1) {
    throw invalid(entry, '<entry> needs exactly one key.', 'Give it one of key="…", key-ref="…" or a <key> child.');
  }
  const keyHolder = { ...entry, attributes: { value: key, 'key-ref': keyRef }, children };
  const valueType = typeNamedBy(entry, 'value-type', reading) ?? typeNamedBy(map, 'value-type', reading);
  return [
    heldValue(keyHolder, reading, typeNamedBy(map, 'key-type', reading), 'key-ref'),
    heldValue(entry, reading, valueType, 'value-ref'),
  ];
}

/** Every entry is an injection, because the factory would share an object of plain strings between beans. */
function propsOf(props: XmlElement, reading: Reading): Record<string, unknown> {
  const type = typeNamedBy(props, 'value-type', reading);
  const entries = childrenNamed(props, 'prop').map((prop) => {
    const text = prop.text.trim();
    return [reading.attributesOf(prop).required('key'), type ? value(text, type) : value(text)] as const;
  });
  return Object.fromEntries(entries);
}
