import { nearMatches, type Class, type ValueType } from '@vernal/context';
import { NameElement, type FoundProperty } from '@vernal/context/internal';
import { isClass } from '@vernal/core/internal';
import { bindMap } from './bind-map';
import { bindObject, emptyObject } from './bind-object';
import { Binding } from './binding';
import { indexGap, unknownType, wrongStructure } from './binding-errors';
import { isIndex, type NameScope } from './name-scope';
import { TEXT, type Shape } from './shape';

/** Maps and objects come back here through their binding, since their parts can have any shape. */
export class ShapeBinding extends Binding {
  bindShape(scope: NameScope, declared: Shape, current?: unknown): unknown {
    if (!this.reaches(scope)) return undefined;
    this.claim(scope);
    const shape = asWritten(scope, declared);
    if (shape.kind === 'list' || shape.kind === 'set') {
      const items = bindList(this, scope, shape.of);
      return items && (shape.kind === 'set' ? new Set(items) : items);
    }
    if (shape.kind !== 'map' && shape.kind !== 'object') return bindSingle(this, scope, shape);
    if (isGivenText(this, scope, shape.kind === 'map' ? 'a map' : 'a group of properties')) return undefined;
    return shape.kind === 'map' ? bindMap(this, scope, shape, current) : bindObject(this, scope, shape.type, current);
  }
}

/** Where a shape leaves a choice, the strongest source makes it. */
function asWritten(scope: NameScope, shape: Shape): Shape {
  if (shape.kind === 'value' && isSpeltOut(scope, shape.type)) return { kind: 'object', type: shape.type };
  if (shape.kind !== 'any') return shape;
  if (!scope.strongest?.hasChildren) return TEXT;
  const names = scope.strongest.childNames();
  return { kind: names.includes('0') && names.every(isIndex) ? 'list' : 'map', of: shape };
}

/** A class that has a converter can still be given field by field. One that parses itself has no fields to give. */
function isSpeltOut(scope: NameScope, type: ValueType): type is Class {
  if (!isClass(type) || 'parse' in type || type === URL) return false;
  const { strongest } = scope;
  if (!strongest?.hasChildren || strongest.property() || strongest.childNames().includes('0')) return false;
  // The variable SHOP_PRICE_LIST may be meant for another field than `price`.
  if (strongest.source.holdsVariables && scope.property()) return false;
  return Function.prototype.toString.call(type).startsWith('class');
}

/** Text where a structure belongs is a mistake, unless it is a variable: MAIL and USER mean something else. */
function isGivenText(binding: Binding, scope: NameScope, expected: string): boolean {
  const strongest = scope.cursors.find((cursor) => !cursor.isEmpty && !cursor.source.holdsVariables);
  const text = strongest && !strongest.hasChildren ? strongest.property() : undefined;
  if (text?.value) binding.fail(wrongStructure(scope, expected, 'a single value', text));
  return !!text?.value;
}

function bindSingle(binding: Binding, scope: NameScope, shape: Shape): unknown {
  const property = scope.property();
  if (property) return binding.take(scope, property, shape);
  // The variable SHOP_MAIL_HOST may well be meant for a field named mailHost.
  const nested = scope.cursors.find((cursor) => cursor.hasChildren && !cursor.source.holdsVariables);
  const first = nested && scope.within(nested).anyProperty();
  if (first && shape.kind === 'unknown') return binding.fail(unknownType(scope, first));
  const isList = nested?.childNames().includes('0');
  return isList ? binding.fail(wrongStructure(scope, 'a single value', 'a list', first)) : undefined;
}

/** The strongest source that has the list gives all of it. */
function bindList(binding: Binding, scope: NameScope, of: Shape): unknown[] | undefined {
  for (const [rank, cursor] of scope.cursors.entries()) {
    const own = scope.within(cursor);
    const joined = own.property();
    const indices = cursor.childNames().filter(isIndex);
    if (joined || indices.length > 0) {
      for (const weaker of scope.cursors.slice(rank + 1)) binding.claimAllBelow(scope.within(weaker));
      if (joined && (joined.value !== '' || indices.length === 0)) return bindJoined(binding, own, joined, of);
      return bindIndexed(binding, own, indices, of);
    }
    if (cursor.hasChildren && !cursor.source.holdsVariables) {
      return binding.fail(wrongStructure(scope, 'a list', 'a map', own.anyProperty()));
    }
  }
  return undefined;
}

function bindJoined(binding: Binding, scope: NameScope, found: FoundProperty, of: Shape): unknown[] | undefined {
  const { name, owner } = scope;
  const property = binding.resolve(scope, found);
  if (!property) return undefined;
  const items = binding.conversion.convert(property.resolved, Array);
  if (items.length === 0) binding.record(scope, [], property);
  if (of.kind === 'value' || of.kind === 'any' || items.length === 0) {
    const type = of.kind === 'value' ? of.type : String;
    return items.map((text, index) => binding.convert({ name: `${name}[${index}]`, owner }, property, text, type));
  }
  if (of.kind === 'unknown') return binding.fail(unknownType(scope, found));
  return binding.fail(wrongStructure(scope, 'a list of nested items', 'a single value', found));
}

function bindIndexed(binding: Binding, scope: NameScope, indices: readonly string[], of: Shape): unknown[] | undefined {
  const items: unknown[] = [];
  for (let index = 0; index < indices.length; index++) {
    const item = scope.child(new NameElement(String(index), true));
    if (item.isEmpty) {
      const stray = indices.find((name) => Number(name) > index || name !== String(Number(name)))!;
      return binding.fail(indexGap(scope, index, scope.child(new NameElement(stray, true)).anyProperty()));
    }
    const { progress } = binding;
    const value = binding.bindShape(item, of);
    items.push(value ?? (binding.progress === progress ? emptyItem(binding, item, of) : undefined));
  }
  return items;
}

/** An item cannot be left out as a field can. */
function emptyItem(binding: Binding, item: NameScope, of: Shape): unknown {
  if (of.kind === 'map') return {};
  if (of.kind === 'object') {
    warnOfStrayItem(binding, item);
    return emptyObject(binding, item, of.type!);
  }
  return binding.fail(wrongStructure(item, 'a single value', item.property() ? 'empty' : 'a map', item.anyProperty()));
}

/** The item takes its place in the list all the same, with nothing but defaults. */
function warnOfStrayItem(binding: Binding, item: NameScope): void {
  const strays = item.descendants();
  const [first] = strays;
  if (!first) return;
  const keys = strays.map(({ key }) => key);
  const [near] = nearMatches(first.steps[0]!.text, binding.keysByObject.get(item.name) ?? []);
  const advice = near ? `Did you mean ${item.name}.${near}?` : 'Correct the keys, or remove the item.';
  const where = item.anyProperty()!.origin.description;
  const message = `${where}: No key of the item ${item.name} fits a field (${keys.slice(0, 5).join(', ')}), so it has only defaults. ${advice}`;
  binding.warnings.push({ message, keys });
}
