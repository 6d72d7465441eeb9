import { createDecorator, type Converted, type DataUnit, type DurationUnit, type ValueType } from '@vernal/context';

/**
 * What properties can be bound to: a {@link ValueType}, a class with fields, or a collection of either.
 * `Object` takes whatever is there, as nested objects, arrays and strings.
 */
export type BindType =
  | ValueType
  | { readonly listOf: BindType }
  | { readonly setOf: BindType }
  | { readonly mapOf: BindType; readonly keyType?: ValueType };

/** The type of what a {@link BindType} gives. */
export type Bound<Type> = Type extends { readonly listOf: infer Item extends object }
  ? Bound<Item>[]
  : Type extends { readonly setOf: infer Item extends object }
    ? Set<Bound<Item>>
    : Type extends { readonly mapOf: infer Value extends object }
      ? Record<string, Bound<Value>>
      : Type extends ObjectConstructor
        ? unknown
        : Converted<Type>;

/** What a field's default cannot say. */
export interface PropertyOptions {
  readonly type?: BindType;
  readonly listOf?: BindType;
  readonly setOf?: BindType;
  /** Gives a `Map` when the field's default is one, and else a plain object. */
  readonly mapOf?: BindType;
  /** The type of a map's keys, such as `Number` or an enum. By default that of the default's first key, or text. */
  readonly keyType?: ValueType;
  /** The configuration must give a value that is not empty. */
  readonly required?: boolean;
  /** The key, when it is not the field's name. */
  readonly name?: string;
  /** The unit of a `Duration` or `DataSize` that is written as a bare number. */
  readonly unit?: DurationUnit | DataUnit;
  /** Masks the value in reports, whatever the field is called. */
  readonly secret?: boolean;
}

/** Describes a field or a constructor's parameter of a properties class. One with a default value needs none. */
export const Property = createDecorator({
  name: 'Property',
  on: ['field', 'parameter'],
  attributes: (options: PropertyOptions = {}): PropertyOptions => options,
});
