/**
 * A value as JSON: a string, boolean, null or ordinary number stands for itself, and all else is a tagged array.
 * Redis holds these trees, so a tag keeps its meaning for good.
 */
export type Tree = string | number | boolean | null | Tagged;

export type Tagged =
  | ['undefined']
  | ['number' | 'bigint' | 'url', string]
  | ['date', number | null]
  | ['regexp', source: string, flags: string]
  | ['bytes', base64: string, type: string]
  | ['array' | 'set', Tree[]]
  /** Keys and values take turns. A `bare` object has no prototype. */
  | ['object' | 'bare' | 'map', Tree[]]
  | ['instance', Tree[], type: string]
  /** An object that occurs again, and each later occurrence. */
  | ['shared', Tagged, id: number]
  | ['ref', id: number];

export const TYPED_ARRAYS = {
  ...{ Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array, Uint32Array },
  ...{ Float32Array, Float64Array, BigInt64Array, BigUint64Array },
};

/** Why something cannot be written. Whoever knows the cache and the method makes a report of it. */
export class Unwritable extends Error {
  /** The steps to it from the outermost value. */
  readonly path: string[] = [];

  constructor(
    what: string,
    readonly className?: string,
  ) {
    super(what);
  }
}
