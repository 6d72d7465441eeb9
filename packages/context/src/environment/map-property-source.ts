import { VernalError, type Origin } from '@vernal/core';
import { classOf } from '@vernal/core/internal';
import type { PropertyProvider } from './property-provider';

/** How many levels of maps and lists a value may have, in any format. */
const NESTING_LIMIT = 100;

/** Properties held in memory. Nested objects become dotted names, and arrays become indices. */
export class MapPropertySource implements PropertyProvider {
  readonly holdsVariables: boolean;
  readonly holdsSecrets: boolean;
  readonly #entries = new Map<string, { value: string; origin: Origin | undefined }>();
  #names: readonly string[] | undefined;

  constructor(
    readonly name: string,
    properties: object = {},
    traits: Pick<PropertyProvider, 'holdsVariables' | 'holdsSecrets'> = {},
  ) {
    this.holdsVariables = traits.holdsVariables ?? false;
    this.holdsSecrets = traits.holdsSecrets ?? false;
    for (const [key, value] of entriesOf(properties)) this.set(key, value);
  }

  /** `null` and `undefined` remove the property, so that a weaker source shows through. */
  set(name: string, value: unknown, origin?: Origin): this {
    this.#add(name, value, origin, 0);
    return this;
  }

  getProperty(name: string): string | undefined {
    return this.#entries.get(name)?.value;
  }

  getPropertyNames(): readonly string[] {
    return (this.#names ??= [...this.#entries.keys()]);
  }

  getOrigin(name: string): Origin | undefined {
    return this.#entries.get(name)?.origin;
  }

  #add(name: string, value: unknown, origin: Origin | undefined, depth: number): void {
    checkNesting(depth, () => origin ?? { description: this.name });
    const children = childrenOf(value);
    if (children?.length) {
      for (const [key, child] of children) this.#add(childKey(name, key), child, origin, depth + 1);
    } else if (value === null || value === undefined) {
      if (this.#entries.delete(name)) this.#names = undefined;
    } else {
      if (!this.#entries.has(name)) this.#names = undefined;
      this.#entries.set(name, { value: children ? '' : textOf(value), origin });
    }
  }
}

/** The flat name of a key inside `parent`. */
function childKey(parent: string, key: string): string {
  return parent === '' || key.startsWith('[') ? parent + key : `${parent}.${key}`;
}

/** Throws past the limit. */
export function checkNesting(depth: number, originOf: () => Origin): void {
  if (depth <= NESTING_LIMIT) return;
  const { description, place } = originOf();
  throw new VernalError({
    code: 'CONFIG_NESTED_TOO_DEEPLY',
    description: `A value is nested more than ${NESTING_LIMIT} levels deep, or contains itself.`,
    details: [['Origin', place ? undefined : description]],
    place,
    action: 'Flatten the structure.',
  });
}

function entriesOf(record: object): [string, unknown][] {
  return record instanceof Map ? Array.from(record, ([key, value]) => [String(key), value]) : Object.entries(record);
}

function childrenOf(value: unknown): [string, unknown][] | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  if (Array.isArray(value) || value instanceof Set) return [...value].map((item, i) => [`[${i}]`, item]);
  // An instance with a text of its own, such as a Duration or a URL, is one value.
  return classOf(value) && !(value instanceof Map) && !textOf(value).startsWith('[object ')
    ? undefined
    : entriesOf(value);
}

function textOf(value: unknown): string {
  return value instanceof Date ? value.toISOString() : String(value);
}
