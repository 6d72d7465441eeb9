import { nearMatches, type Class, type ConversionService, type ValueType } from '@vernal/context';
import { NameElement, type FoundProperty, type PropertyReader } from '@vernal/context/internal';
import { isClass } from '@vernal/core/internal';
import { bindMap } from './bind-map';
import { bindObject, emptyObject } from './bind-object';
import { bindProperty } from './bind-text';
import { Binding, type Owner } from './binding';
import { indexGap, unknownType, wrongStructure } from './binding-errors';
import { isIndex, type NameScope } from './name-scope';
import type { Shape } from './shape';

const TEXT: Shape = { kind: 'value', type: String };

export function beginBinding(reader: PropertyReader, conversion: ConversionService): Binding {
  return new Binding(reader, conversion, bindShape);
}

/** Builds a value from the properties at a name. Gives `undefined` when there are none, or they are wrong. */
function bindShape(binding: Binding, scope: NameScope, shape: Shape, owner: Owner, current?: unknown): unknown {
  if (!binding.reaches(scope)) return undefined;
  binding.claim(scope);
  switch (shape.kind) {
    case 'value':
      return isSpeltOut(scope, shape.type)
        ? bindObject(binding, scope, shape.type, owner, current)
        : bindSingle(binding, scope, shape, owner);
    case 'unknown':
      return bindSingle(binding, scope, shape, owner);
    case 'list':
      return bindList(binding, scope, shape.of, owner);
    case 'set': {
      const items = bindList(binding, scope, shape.of, owner);
      return items && new Set(items);
    }
    case 'map':
      return bindMap(binding, scope, shape, owner, current);
    case 'object':
      return bindObject(binding, scope, shape.type, owner, current);
    case 'any': {
      const strongest = scope.cursors.find((cursor) => !cursor.isEmpty);
      if (!strongest?.hasChildren) return bindSingle(binding, scope, TEXT, owner);
      const names = strongest.childNames();
      const isList = names.includes('0') && names.every(isIndex);
      return isList
        ? bindList(binding, scope, shape, owner)
        : bindMap(binding, scope, { kind: 'map', of: shape }, owner, current);
    }
  }
}

/** A class that has a converter can still be given field by field. One that parses itself has no fields to give. */
function isSpeltOut(scope: NameScope, type: ValueType): type is Class {
  if (!isClass(type) || 'parse' in type || type === URL) return false;
  const strongest = scope.cursors.find((cursor) => !cursor.isEmpty);
  if (!strongest?.hasChildren || strongest.property() || strongest.childNames().includes('0')) return false;
  // The variable SHOP_PRICE_LIST may be meant for another field than `price`.
  if (strongest.source.holdsVariables && scope.property()) return false;
  return Function.prototype.toString.call(type).startsWith('class');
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
  const items = binding.conversion.convert(property.resolved, Array);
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
    const item = scope.child(new NameElement(String(index), true));
    if (item.isEmpty) {
      const stray = indices.find((name) => Number(name) > index || name !== String(Number(name)))!;
      return binding.fail(indexGap(scope.name, index, scope.child(new NameElement(stray, true)).anyProperty()));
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
  if (of.kind === 'object') {
    warnOfStrayItem(binding, item);
    return emptyObject(binding, item, of.type!, owner);
  }
  const given = item.property() ? 'empty' : 'a map';
  return binding.fail(wrongStructure(item.name, 'a single value', given, item.anyProperty()));
}

/** The item takes its place in the list all the same, with nothing but defaults. */
function warnOfStrayItem(binding: Binding, item: NameScope): void {
  const strays = item.cursors.flatMap((cursor) => cursor.descendants());
  const [first] = strays;
  if (!first) return;
  const keys = strays.map(({ key }) => key);
  const [near] = nearMatches(first.steps[0]!.text, binding.keysByObject.get(item.name) ?? []);
  const advice = near ? `Did you mean ${item.name}.${near}?` : 'Correct the keys, or remove the item.';
  const where = item.anyProperty()!.origin.description;
  const message = `${where}: No key of the item ${item.name} fits a field (${keys.slice(0, 5).join(', ')}), so it has only defaults. ${advice}`;
  binding.warnings.push({ message, keys });
}
