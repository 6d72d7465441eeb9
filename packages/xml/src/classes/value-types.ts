import { DataSize, Duration, type ValueType } from '@vernal/core';

const NAMES: readonly (readonly [ValueType, string])[] = [
  [String, 'string char character'],
  [Number, 'number int integer long short byte float double'],
  [Boolean, 'boolean'],
  [BigInt, 'bigint biginteger'],
  [Date, 'date'],
  [URL, 'url uri'],
  [RegExp, 'regexp pattern'],
  [Duration, 'duration'],
  [DataSize, 'datasize'],
];

/** The built-in type that `type="number"` names. Java's names, such as `int` and `java.lang.Long`, count too. */
export function builtInType(name: string): ValueType | undefined {
  const word = name.replace(/^java\.([a-z]+\.)+/, '').toLowerCase();
  return NAMES.find(([, names]) => names.split(' ').includes(word))?.[0];
}
