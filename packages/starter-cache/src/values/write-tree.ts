import { types as is } from 'node:util';
import { repeatsAccessor } from './hidden-state';
import { TYPED_ARRAYS, Unwritable, type Tagged, type Tree } from './tree';
import type { ValueTypes } from './value-types';

const DEEPEST = 500;

/** Throws an `Unwritable` for anything that would not come back the same. Equal keys give equal trees. */
export function writeTree(value: unknown, types: ValueTypes, purpose: 'key' | 'value'): Tree {
  return new Writer(types, purpose === 'key').write(value, 0);
}

class Writer {
  readonly #seen = new Map<object, Tagged>();
  #sharedCount = 0;

  constructor(
    private readonly types: ValueTypes,
    private readonly isKey: boolean,
  ) {}

  write(value: unknown, depth: number): Tree {
    switch (typeof value) {
      case 'string':
      case 'boolean':
        return value;
      case 'number':
        if (Object.is(value, -0)) return ['number', '-0'];
        return Number.isFinite(value) ? value : ['number', String(value)];
      case 'bigint':
        return ['bigint', String(value)];
      case 'undefined':
        return ['undefined'];
      case 'object':
        return value && (this.#again(value) ?? this.#object(value, depth));
      default:
        throw new Unwritable(`a ${typeof value}`);
    }
  }

  #again(value: object): Tagged | undefined {
    const first = this.#seen.get(value);
    if (!first) return undefined;
    if (this.isKey) throw new Unwritable('an object that contains itself');
    // It is changed in place, since its parent has it already.
    if (first[0] !== 'shared') (first as unknown[]).push('shared', first.splice(0), this.#sharedCount++);
    return ['ref', first[2] as number];
  }

  #object(value: object, depth: number): Tagged {
    if (depth >= DEEPEST) throw new Unwritable(`nested more than ${DEEPEST} deep`);
    const tree = this.#shellOf(value);
    const [tag, children] = tree;
    this.#seen.set(value, tree);
    if (Array.isArray(children)) {
      const parts = tag === 'array' ? (value as unknown[]) : this.#partsOf(tag, value);
      let at = 0;
      try {
        for (; at < parts.length; at++) (children as Tree[]).push(this.write(parts[at], depth + 1));
      } catch (error) {
        // The keys of a map are the users' data, so its entries go by number.
        const isNamed = tag === 'object' || tag === 'bare' || tag === 'instance';
        const step = isNamed ? `.${String(parts[at - 1])}` : `[${tag === 'map' ? at >> 1 : at}]`;
        if (error instanceof Unwritable) error.path.unshift(step);
        throw error;
      }
    }
    if (this.isKey) this.#seen.delete(value);
    return tree;
  }

  /** Built-in classes go by name, as a test runner gives its code other ones than Node's own modules have. */
  #shellOf(value: object): Tagged {
    const prototype = Object.getPrototypeOf(value) as { constructor?: { name?: string } } | null;
    if (!prototype) return ['bare', []];
    const name = Object.hasOwn(prototype, 'constructor') ? prototype.constructor?.name : undefined;
    if (name === 'Object' && !Object.getPrototypeOf(prototype)) return ['object', []];
    const known = this.types.nameOf(prototype);
    if (known) return ['instance', [], known];
    const tree = builtIn(value, name);
    // Two keys that differed only in what cannot be seen would share an entry, so their classes must be vouched for.
    if (!tree && name && !this.isKey) return ['instance', [], this.types.meet(value, name)];
    if (!tree) throw new Unwritable(`an instance of ${name || 'a class without a name'}`, name);
    if (tree[0] === 'bytes') return tree;
    const keys = Object.keys(value);
    const length = Array.isArray(value) ? value.length : 0;
    if (keys.length === length && (length === 0 || keys.at(-1) === String(length - 1))) return tree;
    throw new Unwritable(tree[0] === 'array' ? 'an array with holes or fields' : `a ${name} with fields of its own`);
  }

  #partsOf(tag: string, value: object): unknown[] {
    if (tag === 'set') return [...(value as Set<unknown>)];
    if (tag === 'map') return [...(value as Map<unknown, unknown>)].flat();
    const keys = Reflect.ownKeys(value);
    if (keys.some((key) => typeof key === 'symbol')) throw new Unwritable('an object with a symbol for a key');
    const parts: unknown[] = [];
    for (const key of (this.isKey ? keys.sort() : keys) as string[]) {
      const field = Object.getOwnPropertyDescriptor(value, key)!;
      if (!field.enumerable && !this.isKey && repeatsAccessor(value, key, field)) continue;
      if (!field.enumerable || !('value' in field))
        throw new Unwritable(`an object with the ${field.enumerable ? 'getter' : 'hidden field'} "${key}"`);
      parts.push(key, field.value);
    }
    return parts;
  }
}

function builtIn(value: object, name: string | undefined): Tagged | undefined {
  if (name === 'Array' && Array.isArray(value)) return ['array', []];
  if (name === 'Map' && is.isMap(value)) return ['map', []];
  if (name === 'Set' && is.isSet(value)) return ['set', []];
  if (name === 'Date' && is.isDate(value)) return ['date', Number.isNaN(value.getTime()) ? null : value.getTime()];
  if (name === 'RegExp' && is.isRegExp(value)) return ['regexp', value.source, value.flags];
  if (name === 'URL' && value instanceof URL) return ['url', value.href];
  if (name === 'ArrayBuffer' && is.isArrayBuffer(value)) return ['bytes', Buffer.from(value).toString('base64'), name];
  if (!name || !is.isTypedArray(value) || !(name === 'Buffer' || Object.hasOwn(TYPED_ARRAYS, name))) return undefined;
  return ['bytes', Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64'), name];
}
