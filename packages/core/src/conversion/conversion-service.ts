import { VernalError } from '../errors/vernal-error';
import { callMethod, hasMethod, isClass, isObject } from '../metadata/class';
import { parseChoice } from './choices';
import { ConversionError } from './conversion-error';
import { parseBigInt, parseBoolean, parseDate, parseNumber, parseRegExp, parseUrl } from './scalars';
import { elementTypeOf, valueTypeOf, type Converted, type EnumType, type ValueType } from '../metadata/value-type';

type Converter = (text: string) => unknown;

/**
 * Turns text into typed values. Beside the built-in types, it reads any class that has a static `parse(text)`
 * or was given a converter.
 */
export class ConversionService {
  readonly #converters = new Map<ValueType, Converter>([
    [String, (text) => text],
    [Number, parseNumber],
    [Boolean, parseBoolean],
    [BigInt, parseBigInt],
    [URL, parseUrl],
    [Date, parseDate],
    [RegExp, parseRegExp],
    [Set, (text) => new Set(splitList(text))],
  ]);

  /** Replaces any earlier converter for the type. The converter throws to refuse a value. */
  addConverter<const Type extends ValueType>(type: Type, converter: (value: string) => Converted<Type>): void {
    this.#converters.set(type, converter);
  }

  /** Whether text can be converted to the type. */
  canConvert(type: ValueType): boolean {
    const element = elementTypeOf(type);
    return element ? this.canConvert(element) : isObject(type) && (!isClass(type) || !!this.#converterFor(type));
  }

  /** A value that already has the type passes through. One that does not fit is a {@link ConversionError}. */
  convert<const Type extends ValueType>(value: unknown, type: Type): Converted<Type>;
  convert(value: unknown, type: ValueType): unknown {
    const element = elementTypeOf(type);
    if (element) return this.#convertList(value, element, type === Array);
    if (typeof type === 'function' && (valueTypeOf(value) === type || value instanceof type)) return value;
    if (type === Set && Array.isArray(value)) return new Set(value);

    const converter = this.#converterFor(type);
    if (typeof type !== 'function' && !converter) return parseChoice(value, type as EnumType);
    const name = typeof type === 'function' ? type.name : 'value';
    if (!converter) throw noConverter(name);
    const text = textOf(value);
    if (text === undefined) throw new ConversionError(`a single ${name}`);
    try {
      return converter(text);
    } catch (error) {
      // Other errors tend to quote the value.
      throw error instanceof VernalError ? error : new ConversionError(`a valid ${name}`);
    }
  }

  #converterFor(type: ValueType): Converter | undefined {
    const parses = typeof type === 'function' && hasMethod(type, 'parse');
    return this.#converters.get(type) ?? (parses ? (text) => callMethod(type, 'parse', text) : undefined);
  }

  #convertList(value: unknown, element: ValueType, takesAnyItems: boolean): unknown[] {
    if (takesAnyItems && Array.isArray(value)) return value;
    const items: unknown[] =
      typeof value === 'string'
        ? splitList(value)
        : Array.isArray(value) || value instanceof Set
          ? [...value]
          : [value];
    return items.map((item) => this.convert(item, element));
  }
}

/** The trimmed items of a comma-separated list. Blank text is an empty list. */
function splitList(text: string): string[] {
  return text.trim() === '' ? [] : text.split(',').map((item) => item.trim());
}

/** Nothing for a value whose text would be "undefined" or "[object Object]". */
function textOf(value: unknown): string | undefined {
  if (value === undefined || value === null || typeof value === 'function') return undefined;
  if (value instanceof Date) return value.toJSON() ?? undefined;
  if (typeof value === 'object' && !hasMethod(value, 'toString')) return undefined;
  const text = (value as { toString(): string }).toString();
  return typeof value === 'object' && text.includes('[object ') ? undefined : text;
}

function noConverter(name: string): VernalError {
  return new VernalError({
    code: 'CONVERTER_MISSING',
    description: `Nothing converts text to ${name}.`,
    action: `Give ${name} a static parse(text) method, or call addConverter(${name}, …) on the ConversionService.`,
  });
}
