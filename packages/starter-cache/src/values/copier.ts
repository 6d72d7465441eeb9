import { TYPED_ARRAYS, type Tagged, type Tree } from './tree';
import type { ValueTypes } from './value-types';

/** `shared` holds the objects of this copy that occur more than once. */
type Make = (shared: unknown[]) => unknown;

/** An object is made before it is filled, so that its parts can refer back to it. */
interface Recipe<T = unknown> {
  readonly create: () => T;
  readonly fill?: ((created: T, shared: unknown[]) => void) | undefined;
}

/** Turns a tree into a function that gives a new copy of its value each time. It throws for a tag or class it does not know. */
export function copierOf(tree: Tree, types: ValueTypes): () => unknown {
  if (!Array.isArray(tree)) return () => tree;
  if (tree[0] === 'shared') {
    const make = makerOf(tree, types);
    return () => make([]);
  }
  const { create, fill } = recipeOf(tree, types);
  if (!fill) return create;
  return () => {
    const created = create();
    fill(created, []);
    return created;
  };
}

function makerOf(tree: Tree, types: ValueTypes): Make {
  if (!Array.isArray(tree)) return () => tree;
  if (tree[0] === 'ref') {
    const [, id] = tree;
    return (shared) => shared[id];
  }
  const id = tree[0] === 'shared' ? tree[2] : undefined;
  const { create, fill } = recipeOf(tree[0] === 'shared' ? tree[1] : tree, types);
  if (!fill && id === undefined) return create;
  return (shared) => {
    const created = create();
    if (id !== undefined) shared[id] = created;
    fill?.(created, shared);
    return created;
  };
}

function recipeOf(tree: Tagged, types: ValueTypes): Recipe {
  switch (tree[0]) {
    case 'undefined':
      return constant(undefined);
    case 'number':
      return constant(Number(tree[1]));
    case 'bigint':
      return constant(BigInt(tree[1]));
    case 'date':
      return { create: () => new Date(tree[1] ?? NaN) };
    case 'url':
      return { create: () => new URL(tree[1]) };
    case 'regexp':
      return { create: () => new RegExp(tree[1], tree[2]) };
    case 'bytes':
      return bytes(Buffer.from(tree[1], 'base64'), tree[2]);
    case 'array':
    case 'object':
    case 'bare':
    case 'instance':
      return fields(tree, types) as Recipe;
    case 'set':
    case 'map':
      return collection(tree[0], tree[1], types) as Recipe;
    default:
      throw new TypeError(`The tag ${tree[0]} is not known`);
  }
}

function constant(value: unknown): Recipe {
  return { create: () => value };
}

function bytes(source: Buffer, type: string): Recipe {
  if (type === 'Buffer') return { create: () => Buffer.from(source) };
  if (type === 'ArrayBuffer') return { create: () => new Uint8Array(source).buffer };
  const View = TYPED_ARRAYS[type as 'Uint8Array'] as typeof Uint8Array | undefined;
  if (!View) throw new TypeError(`The class ${type} is not known`);
  return { create: () => new View(new Uint8Array(source).buffer) };
}

/** The engine clones a template far faster than it sets fields, so only the nested objects are set one by one. */
function fields(tree: Tagged, types: ValueTypes): Recipe<Record<string | number, unknown>> {
  const [tag, parts, type] = tree as [string, Tree[], string?];
  const entries: [string | number, unknown][] = [];
  const nested: { readonly key: string | number; readonly make: Make }[] = [];
  for (let at = 0; at < parts.length; at++) {
    const key = tag === 'array' ? at : (parts[at++] as string);
    const part = parts[at]!;
    if (Array.isArray(part)) nested.push({ key, make: makerOf(part, types) });
    entries.push([key, Array.isArray(part) ? null : part]);
  }
  const prototype = type === undefined ? null : types.prototypeOf(type);
  if (prototype === undefined) throw new TypeError(`The class ${type} is not known`);
  return { create: cloner(tag, entries, prototype) as never, fill: nested.length === 0 ? undefined : filler(nested) };
}

// These two stand apart so that what they return keeps nothing else alive.

function cloner(tag: string, entries: [string | number, unknown][], prototype: object | null): () => unknown {
  if (tag === 'array') {
    const items = entries.map(([, item]) => item);
    return () => items.slice();
  }
  const template = Object.fromEntries(entries);
  return tag === 'object' ? () => ({ ...template }) : (): unknown => Object.setPrototypeOf({ ...template }, prototype);
}

function filler(nested: readonly { key: string | number; make: Make }[]): Recipe<Record<string, unknown>>['fill'] {
  return (created, shared) => {
    for (const { key, make } of nested) created[key] = make(shared);
  };
}

function collection(
  tag: 'set' | 'map',
  parts: Tree[],
  types: ValueTypes,
): Recipe<Set<unknown> | Map<unknown, unknown>> {
  const makers = parts.map((part) => makerOf(part, types));
  return {
    create: () => (tag === 'set' ? new Set() : new Map()),
    fill(created, shared) {
      for (let at = 0; at < makers.length; at++) {
        if (created instanceof Set) created.add(makers[at]!(shared));
        else created.set(makers[at]!(shared), makers[++at]!(shared));
      }
    },
  };
}
