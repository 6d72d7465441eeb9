// A stored format. A payload is JSON, in which what JSON lacks is written as { "$": kind, "v": contents }.
import { types } from 'node:util';

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

const DEEPEST = 200;
const KINDS = new Set<unknown>(['Object', 'Array', 'Date', 'Set', 'Map']);

/** Something that would not come back as it was given. */
export class Unstorable extends Error {
  /** From the payload down to it, as in `.lines[0]`. */
  path = '';
}

/** Makes a copy that later changes to the value do not reach. */
export function encodePayload(value: unknown, ancestors: object[] = []): Json {
  switch (typeof value) {
    case 'string':
    case 'boolean':
      return value;
    case 'number':
      if (Object.is(value, -0)) return { $: 'number', v: '-0' };
      return Number.isFinite(value) ? value : { $: 'number', v: String(value) };
    case 'bigint':
      return { $: 'bigint', v: String(value) };
    case 'undefined':
      return { $: 'undefined' };
    case 'object': {
      if (value === null) return null;
      if (ancestors.includes(value)) throw new Unstorable('an object that contains itself');
      if (ancestors.push(value) > DEEPEST) throw new Unstorable(`more than ${DEEPEST} levels deep`);
      const encoded = encodeObject(value, ancestors);
      ancestors.pop();
      return encoded;
    }
    default:
      throw new Unstorable(`a ${typeof value}`);
  }
}

function encodeObject(value: object, ancestors: object[]): Json {
  // By name, since a test runner's sandbox has an Object and a Date of its own.
  const prototype = Object.getPrototypeOf(value) as { constructor?: { name?: string } } | null;
  const kind = prototype && Object.hasOwn(prototype, 'constructor') ? prototype.constructor?.name : undefined;
  if (kind === 'Buffer' && Buffer.isBuffer(value)) return { $: kind, v: value.toString('base64') };
  if (kind === 'Uint8Array' && types.isUint8Array(value)) return { $: kind, v: Buffer.from(value).toString('base64') };

  if (prototype && !KINDS.has(kind))
    throw new Unstorable(kind ? `an instance of ${kind}` : 'an object that inherits from another');

  const keys = Object.keys(value);
  if (Object.getOwnPropertySymbols(value).some((key) => Object.prototype.propertyIsEnumerable.call(value, key)))
    throw new Unstorable('an object with a symbol for a key');
  if (!prototype || (kind === 'Object' && Object.getPrototypeOf(prototype) === null)) {
    const record = value as Record<string, unknown>;
    if (!prototype || keys.includes('$') || keys.includes('__proto__')) {
      const entries = keys.map((key) => [key, encodeAt(key, record[key], ancestors)]);
      return { $: prototype ? 'Object' : 'dictionary', v: entries };
    }
    const copy: Record<string, Json> = {};
    for (const key of keys) copy[key] = encodeAt(key, record[key], ancestors);
    return copy;
  }
  if (kind === 'Array' && Array.isArray(value)) {
    if (keys.length !== value.length || (keys.length > 0 && keys.at(-1) !== String(keys.length - 1)))
      throw new Unstorable('an array with holes or named properties');
    return value.map((item, index) => encodeAt(index, item, ancestors));
  }
  if (keys.length === 0) {
    if (kind === 'Date' && types.isDate(value)) return { $: kind, v: value.toJSON() };
    if (kind === 'Set' && types.isSet(value)) return { $: kind, v: encodePayload([...value], ancestors) };
    if (kind === 'Map' && types.isMap(value)) return { $: kind, v: encodePayload([...value], ancestors) };
  }
  throw new Unstorable(`a ${kind} with properties or a class of its own`);
}

function encodeAt(key: string | number, value: unknown, ancestors: object[]): Json {
  try {
    return encodePayload(value, ancestors);
  } catch (error) {
    if (error instanceof Unstorable) error.path = (typeof key === 'number' ? `[${key}]` : `.${key}`) + error.path;
    throw error;
  }
}

/** Makes a new value each time, so that an attempt does not see what the one before has changed. */
export function decodePayload(json: Json): unknown {
  if (typeof json !== 'object' || json === null) return json;
  if (Array.isArray(json)) return json.map(decodePayload);
  if (Object.hasOwn(json, '$')) return decodeTagged(json.$!, json.v!);
  if (Object.hasOwn(json, '__proto__')) return decodeTagged('Object', Object.entries(json));
  const copy: Record<string, unknown> = {};
  for (const key of Object.keys(json)) copy[key] = decodePayload(json[key]!);
  return copy;
}

function decodeTagged(kind: Json, contents: Json): unknown {
  const entries = (): [string, unknown][] => decodePayload(contents) as [string, unknown][];
  switch (kind) {
    case 'undefined':
      return undefined;
    case 'number':
      return Number(contents);
    case 'bigint':
      return BigInt(contents as string);
    case 'Date':
      return new Date((contents as string | null) ?? NaN);
    case 'Buffer':
      return Buffer.from(contents as string, 'base64');
    case 'Uint8Array':
      return new Uint8Array(Buffer.from(contents as string, 'base64'));
    case 'Set':
      return new Set(entries());
    case 'Map':
      return new Map(entries());
    case 'Object':
      return Object.fromEntries(entries());
    case 'dictionary':
      return Object.setPrototypeOf(Object.fromEntries(entries()), null);
    default:
      throw new Error(`${JSON.stringify(kind)} is no known kind of value`);
  }
}
