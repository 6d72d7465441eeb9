import { classOf, type AbstractClass } from './class';

/** A TypeScript enum, or an object that is used as one. */
export type EnumType = { readonly [name: string]: string | number };

/**
 * What text can be converted to: `String`, `Number`, `Boolean`, `BigInt`, a class, an enum or a list of allowed
 * strings. `[Number]` is a comma-separated list of numbers, and a bare `Array` or `Set` is one of strings.
 */
export type ValueType<T = unknown> =
  AbstractClass<T> | BigIntConstructor | EnumType | readonly string[] | readonly [ValueType];

/** The type of what a {@link ValueType} gives: `number` for `Number`. Take it as `<const Type extends ValueType>`. */
export type Converted<Type> = Type extends StringConstructor
  ? string
  : Type extends NumberConstructor
    ? number
    : Type extends BooleanConstructor
      ? boolean
      : Type extends BigIntConstructor
        ? bigint
        : Type extends ArrayConstructor
          ? string[]
          : Type extends SetConstructor
            ? Set<string>
            : Type extends AbstractClass<infer Instance>
              ? Instance
              : Type extends readonly string[]
                ? Type[number]
                : Type extends readonly [infer Element]
                  ? ValueType extends Element
                    ? unknown[]
                    : Converted<Element>[]
                  : Type[keyof Type];

/** The `T` of `[T]`. A bare `Array` holds strings. */
export function elementTypeOf(type: ValueType): ValueType | undefined {
  if (type === Array) return String;
  const first: unknown = Array.isArray(type) ? type[0] : undefined;
  return first === undefined || typeof first === 'string' ? undefined : (first as ValueType);
}

/** The type that a default value stands for. `undefined`, `null` and plain objects stand for none. */
export function valueTypeOf(defaultValue: unknown): ValueType | undefined {
  if (typeof defaultValue === 'string') return String;
  if (typeof defaultValue === 'number') return Number;
  if (typeof defaultValue === 'boolean') return Boolean;
  if (typeof defaultValue === 'bigint') return BigInt;
  if (!Array.isArray(defaultValue)) return classOf(defaultValue);
  if (defaultValue.length === 0) return Array;
  const element = valueTypeOf(defaultValue[0]);
  return element && [element];
}
