import { classOf, isObject } from '@vernal/core/internal';
import { invalid } from '../document/element-errors';
import { isStandard, type XmlElement } from '../document/xml-element';
import type { Inherited } from './inheritance';
import type { Reading } from './reading';
import { heldValue, typeNamedBy, valueElements } from './values';

/** A `<property>` or a `<constructor-arg>`, read but not yet laid over what its bean inherits. */
export interface Setting {
  readonly element: XmlElement;
  readonly name: string | undefined;
  readonly index: number | undefined;
  readonly type: unknown;
  readonly value: unknown;
  /** Its collection goes on from the parent's. */
  readonly merges: boolean;
}

export function readSetting(element: XmlElement, reading: Reading): Setting {
  const attributes = reading.attributesOf(element);
  const index = attributes.text('index');
  if (index !== undefined && !/^\d{1,3}$/.test(index)) {
    throw invalid(element, `index cannot be "${index}".`, 'Give the position of the parameter, counting from 0.');
  }
  const type = typeNamedBy(element, 'type', reading);
  const [child] = valueElements(element);
  const isCollection = child && isStandard(child) && ['array', 'list', 'set', 'map', 'props'].includes(child.name);
  return {
    element,
    name: element.name === 'property' ? attributes.required('name') : attributes.text('name') || undefined,
    index: index === undefined ? undefined : Number(index),
    type,
    value: heldValue(element, reading, type),
    merges: isCollection === true && (reading.attributesOf(child).flag('merge') ?? reading.defaults.merge) === true,
  };
}

export function propertiesOf(settings: readonly Setting[], inherited: Inherited): Record<string, unknown> {
  const properties = new Map<string, unknown>();
  for (const setting of settings) {
    const name = setting.name!;
    if (properties.has(name)) throw invalid(setting.element, `The property "${name}" is set twice.`, 'Remove one.');
    properties.set(name, valueOver(setting, inherited, 'properties', name));
  }
  return Object.fromEntries(properties);
}

/** The setting's value, after the items that it inherits if it merges. */
export function valueOver(setting: Setting, inherited: Inherited, part: 'args' | 'properties', key: string): unknown {
  const { element, value, merges } = setting;
  if (merges && !inherited.isComplete) {
    const action = 'Declare the parent in these files or before them, or write the whole collection out.';
    throw invalid(element, "The collection cannot be merged, as its bean's parent is not known.", action);
  }
  const base = merges && Object.hasOwn(inherited[part], key) ? inherited[part][key] : undefined;
  if (base == null) return value;
  if (Array.isArray(base) && Array.isArray(value)) return [base, value].flat();
  if (base instanceof Set && value instanceof Set) return new Set([...base, ...value]);
  if (base instanceof Map && value instanceof Map) return new Map([...base, ...value]);
  if (isObject(base) && isObject(value) && !classOf(base) && !classOf(value)) return { ...base, ...value };
  throw invalid(element, "The collection is not of the same kind as the parent's.", 'Use the same, or merge="false".');
}
