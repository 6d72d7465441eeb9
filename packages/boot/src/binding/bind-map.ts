import { inspect } from 'node:util';
import { ConversionError, type ValueType } from '@vernal/context';
import { NameElement, type FoundProperty } from '@vernal/context/internal';
import { valueTypeOf } from '@vernal/core/internal';
import { emptyObject } from './bind-object';
import type { Binding } from './binding';
import { invalidKey, rivalKeys } from './binding-errors';
import { isSingle, mapEntries, type MapEntry } from './map-entries';
import type { NameScope } from './name-scope';
import { isPlainObject, type MapShape, type Shape } from './shape';

/** Entries from all sources are added to a copy of the default. */
export function bindMap(binding: Binding, scope: NameScope, shape: MapShape, current: unknown): unknown {
  const { of } = shape;
  const { name, owner } = scope;
  const defaults = current instanceof Map ? current : Object.entries(isPlainObject(current) ? current : {});
  const map = new Map<unknown, unknown>(defaults as Iterable<[unknown, unknown]>);
  const defaultKeys = [...map.keys()];
  const keyType = shape.keyType ?? keyTypeOfDefault(defaultKeys, binding);
  const progress = binding.progress;
  if (isSingle(of)) binding.claimAllBelow(scope);

  const bound = new Map<unknown, MapEntry>();
  for (const entry of mapEntries(scope, of, defaultKeys)) {
    const { steps, property, rival } = entry;
    if (rival) binding.fail(rivalKeys(scope, entry.key, rival));
    const before = binding.problems.length;
    const typed = keyType ? typedKey(binding, scope, entry, keyType, shape) : entry.key;
    // An object has no keys but text, and a Map tells equal objects apart.
    const key = current instanceof Map ? equalKey(map, typed) : String(typed);
    // Two spellings, such as 0x10 and 16, may give one key.
    if ((bound.get(key)?.rank ?? Infinity) < entry.rank) continue;
    const value = isSingle(of)
      ? binding.take({ name: NameElement.join(steps, name), owner }, property, of)
      : bindEntry(binding, scope.below(steps), of, map.get(key), property);
    if (value === undefined || binding.problems.length > before) continue;
    map.set(key, value);
    bound.set(key, entry);
  }
  if (bound.size === 0 && binding.progress === progress) {
    // `limits: {}` is a map, where there would be none.
    const empty = current === undefined && !scope.cursors[0]?.source.holdsVariables ? scope.property() : undefined;
    if (empty?.value !== '') return undefined;
    binding.record(scope, {}, binding.resolve(scope, empty));
  }
  for (const key of defaultKeys)
    if (!bound.has(key)) binding.record({ name: `${name}[${String(key)}]`, owner }, map.get(key));
  // Unlike assignment, this makes __proto__ an ordinary key.
  return current instanceof Map ? map : Object.fromEntries(map as Map<string, unknown>);
}

function keyTypeOfDefault(keys: readonly unknown[], { conversion }: Binding): ValueType | undefined {
  const type = keys.some((key) => typeof key === 'string') ? undefined : valueTypeOf(keys[0]);
  return type && conversion.canConvert(type) ? type : undefined;
}

/** A key that does not fit a declared type is an error. One that only differs from the default's keys stays text. */
function typedKey(binding: Binding, scope: NameScope, entry: MapEntry, type: ValueType, shape: MapShape): unknown {
  const { key, property } = entry;
  try {
    return binding.conversion.convert(key, type);
  } catch (error) {
    if (!(error instanceof ConversionError)) throw error;
    const problem = invalidKey(scope, key, error.expected, property);
    if (shape.keyType) binding.fail(problem);
    else {
      const message = `${property.origin.description}: ${problem.description} It stays text, unlike the keys of the default.`;
      binding.warnings.push({ message, keys: [] });
    }
    return key;
  }
}

function equalKey(map: ReadonlyMap<unknown, unknown>, key: unknown): unknown {
  if (typeof key !== 'object') return key;
  const identity = (value: unknown): string => inspect(value, { depth: 4 }) + String(value);
  // An object that shows nothing of itself, as one with only private fields, cannot be compared.
  if (identity(key).endsWith('{}[object Object]')) return key;
  return [...map.keys()].find((other) => identity(other) === identity(key)) ?? key;
}

/** `north: {}` makes an entry with defaults. A variable that fits no field makes none. */
function bindEntry(binding: Binding, scope: NameScope, of: Shape, current: unknown, from: FoundProperty): unknown {
  const { progress } = binding;
  const known = binding.problems.length;
  const value = binding.bindShape(scope, of, current);
  if (!from.source.holdsVariables)
    return value ?? current ?? (of.kind === 'object' ? emptyObject(binding, scope, of.type!) : undefined);
  const raised = binding.problems.slice(known);
  const isStray =
    binding.progress - progress === raised.length && raised.every(({ code }) => code === 'PROPERTY_MISSING');
  if (isStray) binding.problems.length = known;
  return isStray ? undefined : value;
}
