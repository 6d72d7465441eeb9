import type { Class, ValueType } from '@vernal/context';
import { appendElement, element, nestedTooDeeply, NESTING_LIMIT, originOf } from '@vernal/context/internal';
import { parseName, type FoundProperty, type ResolvedProperty } from '@vernal/context/internal';
import { classOf, splitList } from '@vernal/core/internal';
import { ARGUMENTS_SOURCE, type Binding, type Owner } from './binding';
import { indexGap, requiredProperty, rivalKeys, unknownType, wrongStructure } from './binding-errors';
import { fieldsOf, keyOf, type Field } from './fields';
import { isSingle, mapEntries } from './map-entries';
import { isIndex, type NameScope } from './name-scope';
import { declaredShape, isPlainObject, shapeOfDefault, shapeOfEmitted, type Shape } from './shape';

const TEXT: Shape = { kind: 'value', type: String };

/** Builds a value from the properties at a name. Gives `undefined` when there are none, or they are wrong. */
export function bindShape(binding: Binding, scope: NameScope, shape: Shape, owner: Owner, current?: unknown): unknown {
  if (scope.depth > NESTING_LIMIT) {
    const property = scope.anyProperty();
    return property && binding.fail(nestedTooDeeply(originOf(property)));
  }
  binding.claim(scope);
  switch (shape.kind) {
    case 'value':
    case 'unknown':
      return bindSingle(binding, scope, shape, owner);
    case 'list':
      return bindList(binding, scope, shape.of, owner);
    case 'set': {
      const items = bindList(binding, scope, shape.of, owner);
      return items && new Set(items);
    }
    case 'map':
      return bindMap(binding, scope, shape.of, owner, current);
    case 'object':
      return bindObject(binding, scope, shape.type, owner, current);
    case 'any': {
      const strongest = scope.cursors.find((cursor) => !cursor.isEmpty);
      if (!strongest?.hasChildren) return bindSingle(binding, scope, TEXT, owner);
      const names = strongest.childNames();
      const isList = names.includes('0') && names.every(isIndex);
      return isList ? bindList(binding, scope, shape, owner) : bindMap(binding, scope, shape, owner, current);
    }
  }
}

function bindSingle(binding: Binding, scope: NameScope, shape: Shape, owner: Owner): unknown {
  const property = scope.property();
  if (property) return bindProperty(binding, scope.name, property, shape, owner);
  // The variable SHOP_MAIL_HOST may well be meant for a field named mailHost.
  const nested = scope.cursors.find((cursor) => cursor.hasChildren && !cursor.source.holdsVariables);
  const first = nested && scope.within(nested).anyProperty();
  if (first && shape.kind === 'unknown') return binding.fail(unknownType(scope.name, owner.label, first));
  const isList = nested?.childNames().includes('0');
  return isList ? binding.fail(wrongStructure(scope.name, 'a single value', 'a list', first)) : undefined;
}

function bindProperty(binding: Binding, name: string, found: FoundProperty, shape: Shape, owner: Owner): unknown {
  if (shape.kind !== 'value') return found.value ? binding.fail(unknownType(name, owner.label, found)) : undefined;
  const property = binding.resolve(found, owner);
  if (!property || isUnset(property, shape.type)) return undefined;
  return binding.convert(name, property, property.resolved, shape.type, owner);
}

/** `port: ${PORT:}` leaves the default. `--port 80`, which also gives an empty value, is a mistake. */
function isUnset({ resolved, source }: ResolvedProperty, type: ValueType): boolean {
  return type !== String && resolved.trim() === '' && source.name !== ARGUMENTS_SOURCE;
}

/** The strongest source that has the list gives all of it. */
function bindList(binding: Binding, scope: NameScope, of: Shape, owner: Owner): unknown[] | undefined {
  for (const [rank, cursor] of scope.cursors.entries()) {
    const own = scope.within(cursor);
    const joined = own.property();
    const indices = cursor.childNames().filter(isIndex);
    if (joined || indices.length > 0) {
      for (const weaker of scope.cursors.slice(rank + 1)) binding.claimAllBelow(scope.within(weaker));
      if (joined && (joined.value !== '' || indices.length === 0)) return bindJoined(binding, own, joined, of, owner);
      return bindIndexed(binding, own, indices, of, owner);
    }
    if (cursor.hasChildren && !cursor.source.holdsVariables) {
      return binding.fail(wrongStructure(scope.name, 'a list', 'a map', own.anyProperty()));
    }
  }
  return undefined;
}

function bindJoined(binding: Binding, scope: NameScope, found: FoundProperty, of: Shape, owner: Owner) {
  const property = binding.resolve(found, owner);
  if (!property) return undefined;
  const items = splitList(property.resolved);
  if (items.length === 0) binding.record(scope.name, [], owner, property);
  const item = of.kind === 'any' ? TEXT : of;
  if (item.kind === 'value' || items.length === 0) {
    const type = item.kind === 'value' ? item.type : String;
    return items.map((text, index) => binding.convert(`${scope.name}[${index}]`, property, text, type, owner));
  }
  if (item.kind === 'unknown') return binding.fail(unknownType(scope.name, owner.label, found));
  return binding.fail(wrongStructure(scope.name, 'a list of nested items', 'a single value', found));
}

function bindIndexed(binding: Binding, scope: NameScope, indices: readonly string[], of: Shape, owner: Owner) {
  const items: unknown[] = [];
  for (let index = 0; index < indices.length; index++) {
    const item = scope.child(element(String(index), true));
    if (item.isEmpty) {
      const stray = indices.find((name) => Number(name) > index || name !== String(Number(name)))!;
      return binding.fail(indexGap(scope.name, index, scope.child(element(stray, true)).anyProperty()));
    }
    const progress = binding.progress;
    const value = bindShape(binding, item, of, owner);
    items.push(value ?? (binding.progress === progress ? emptyItem(binding, item, of, owner) : undefined));
  }
  return items;
}

/** An item cannot be left out as a field can. */
function emptyItem(binding: Binding, item: NameScope, of: Shape, owner: Owner): unknown {
  if (of.kind === 'map') return {};
  if (of.kind === 'object') return create(binding, item, of.type!, owner);
  const given = item.property() ? 'empty' : 'a map';
  return binding.fail(wrongStructure(item.name, 'a single value', given, item.anyProperty()));
}

/** Entries from all sources are added to a copy of the default. */
function bindMap(binding: Binding, scope: NameScope, of: Shape, owner: Owner, current: unknown): unknown {
  if (isGivenText(binding, scope, 'a map')) return undefined;
  const defaults = current instanceof Map ? current : Object.entries(isPlainObject(current) ? current : {});
  const map = new Map<string, unknown>(defaults as Iterable<[string, unknown]>);
  const defaultKeys = [...map.keys()].filter((key) => typeof key === 'string');
  const progress = binding.progress;
  if (isSingle(of)) binding.claimAllBelow(scope);

  const bound = new Set<string>();
  for (const { key, steps, property, rival } of mapEntries(scope, of, defaultKeys)) {
    if (rival) binding.fail(rivalKeys(scope.name, key, rival));
    const before = binding.problems.length;
    const value = isSingle(of)
      ? bindProperty(binding, steps.reduce(appendElement, scope.name), property, of, owner)
      : bindEntry(binding, scope.below(steps), of, owner, map.get(key), property);
    if (value === undefined || binding.problems.length > before) continue;
    map.set(key, value);
    bound.add(key);
  }
  if (bound.size === 0 && binding.progress === progress) return undefined;
  for (const key of defaultKeys) if (!bound.has(key)) binding.record(`${scope.name}[${key}]`, map.get(key), owner);
  // Unlike assignment, this makes __proto__ an ordinary key.
  return current instanceof Map ? map : Object.fromEntries(map);
}

/** `north: {}` makes an entry with defaults. A variable that fits no field makes none. */
function bindEntry(binding: Binding, scope: NameScope, of: Shape, owner: Owner, current: unknown, from: FoundProperty) {
  if (!from.source.holdsVariables) {
    const value = bindShape(binding, scope, of, owner, current);
    return value ?? current ?? (of.kind === 'object' ? create(binding, scope, of.type!, owner) : undefined);
  }
  const { progress } = binding;
  const known = binding.problems.length;
  const value = bindShape(binding, scope, of, owner, current);
  const raised = binding.problems.slice(known);
  const isStray =
    binding.progress - progress === raised.length && raised.every(({ code }) => code === 'PROPERTY_MISSING');
  if (isStray) binding.problems.length = known;
  return isStray ? undefined : value;
}

function bindObject(binding: Binding, scope: NameScope, type: Class | undefined, owner: Owner, current: unknown) {
  if (isGivenText(binding, scope, 'a group of properties')) return undefined;
  const exists = typeof current === 'object' && current !== null;
  if (scope.isEmpty && (!exists || binding.visited.has(current))) return undefined;
  if (exists) binding.visited.add(current);
  // A plain default may be a constant that others share.
  const target = isPlainObject(current) ? { ...current } : exists ? current : create(binding, scope, type!, owner);
  const progress = binding.progress;
  if (target) bindFields(binding, scope, target, owner);
  return binding.progress > progress ? target : undefined;
}

function create(binding: Binding, scope: NameScope, type: Class, owner: Owner): object | undefined {
  return binding.guard(scope, owner, () => new type() as object);
}

/** Text where a structure belongs is a mistake, unless it is a variable: MAIL and USER mean something else. */
function isGivenText(binding: Binding, scope: NameScope, expected: string): boolean {
  const strongest = scope.cursors.find((cursor) => !cursor.isEmpty && !cursor.source.holdsVariables);
  const text = strongest && !strongest.hasChildren ? strongest.property() : undefined;
  if (text?.value) binding.fail(wrongStructure(scope.name, expected, 'a single value', text));
  return !!text?.value;
}

export function bindFields(binding: Binding, scope: NameScope, target: object, parent: Owner): void {
  const className = classOf(target)?.name ?? parent.label;
  const keys: string[] = [];
  for (const field of fieldsOf(target)) {
    const { name, unit, secret = parent.secret } = field.options;
    const key = keyOf(field);
    // A field such as _port backs a setter, or is private by convention.
    if (name === undefined && field.member.startsWith('_')) continue;
    keys.push(key);
    bindField(binding, scope.below(parseName(key)), field, { label: `${className}.${field.member}`, unit, secret });
  }
  if (!scope.isEmpty) binding.keysByObject.set(scope.name, keys);
}

function bindField(binding: Binding, scope: NameScope, field: Field, owner: Owner): void {
  const { conversion, problems } = binding;
  const known = problems.length;
  const fresh = field.emittedType === Map ? new Map() : undefined;
  const current = field.isAccessor && scope.isEmpty ? undefined : binding.guard(scope, owner, () => field.get());
  const shape =
    declaredShape(field.options, conversion) ??
    shapeOfDefault(current, conversion) ??
    shapeOfEmitted(field.emittedType, conversion);
  const value = bindShape(binding, scope, shape, owner, current ?? fresh);

  if (problems.length > known) {
    binding.failedFields.add(scope.name);
  } else if (field.options.required && (value === undefined || value === '')) {
    binding.failedFields.add(scope.name);
    binding.fail(requiredProperty(scope.name, owner.label, scope.property()));
  } else if (value === undefined) {
    if (shape.kind !== 'object' && current !== undefined) binding.record(scope.name, current, owner);
  } else if (value !== current || shape.kind !== 'object') {
    binding.guard(scope, owner, () => field.set(value));
  }
}
