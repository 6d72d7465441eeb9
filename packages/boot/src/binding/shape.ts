import type { Class, ConversionService, ValueType } from '@vernal/context';
import { classOf, elementTypeOf, isClass, isObject, valueTypeOf } from '@vernal/core/internal';
import type { BindType, PropertyOptions } from './property-decorator';

/** How a value is put together from properties. */
export type Shape =
  | { readonly kind: 'value'; readonly type: ValueType }
  | { readonly kind: 'object'; readonly type: Class | undefined }
  | { readonly kind: 'list' | 'set'; readonly of: Shape }
  | MapShape
  | { readonly kind: 'any' | 'unknown' };

export interface MapShape {
  readonly kind: 'map';
  readonly of: Shape;
  readonly keyType?: ValueType;
}

const UNKNOWN: Shape = { kind: 'unknown' };
export const TEXT: Shape = { kind: 'value', type: String };

/** The shape that options declare, if they declare one. An enum with a member named `type` declares none. */
export function declaredShape(options: PropertyOptions, conversion: ConversionService): Shape | undefined {
  const { type, listOf, setOf, mapOf, keyType } = options;
  if (isObject(listOf)) return { kind: 'list', of: shapeOfType(listOf, conversion) };
  if (isObject(setOf)) return { kind: 'set', of: shapeOfType(setOf, conversion) };
  if (isObject(mapOf)) return { kind: 'map', of: shapeOfType(mapOf, conversion), keyType };
  return isObject(type) ? shapeOfType(type, conversion) : undefined;
}

export function shapeOfType(type: BindType, conversion: ConversionService): Shape {
  if (type === Object) return { kind: 'any' };
  if (type === Set) return { kind: 'set', of: TEXT };
  if (type === Map) return { kind: 'map', of: UNKNOWN };
  const element = elementTypeOf(type as ValueType);
  if (element) return { kind: 'list', of: shapeOfType(element, conversion) };
  if (isClass(type) && !conversion.canConvert(type)) return { kind: 'object', type: type as Class };
  return declaredShape(type as PropertyOptions, conversion) ?? { kind: 'value', type: type as ValueType };
}

/** The shape that a field's default stands for. A collection goes by its first item. */
export function shapeOfDefault(value: unknown, conversion: ConversionService): Shape | undefined {
  if (Array.isArray(value) || value instanceof Set) {
    const [first] = value as Iterable<unknown>;
    const of = first === undefined ? TEXT : shapeOfItem(first, conversion);
    return { kind: Array.isArray(value) ? 'list' : 'set', of };
  }
  if (value instanceof Map) return { kind: 'map', of: shapeOfItem(value.values().next().value, conversion) };
  if (isPlainObject(value)) {
    return Object.keys(value).length > 0 ? { kind: 'object', type: undefined } : { kind: 'map', of: UNKNOWN };
  }
  const type = valueTypeOf(value);
  return type && shapeOfType(type, conversion);
}

/** A plain object can be filled in, but has no class to make more of. */
function shapeOfItem(item: unknown, conversion: ConversionService): Shape {
  return (isPlainObject(item) ? undefined : shapeOfDefault(item, conversion)) ?? UNKNOWN;
}

/** A union or an interface is emitted as `Object`, which says nothing. */
export function shapeOfEmitted(type: unknown, conversion: ConversionService): Shape {
  return isClass(type) && type !== Object && type !== Function ? shapeOfType(type, conversion) : UNKNOWN;
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !classOf(value);
}
