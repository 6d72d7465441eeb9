import { HttpContent } from '@vernal/boot';
import { ClassTransformer, isPlain, type Output } from './class-transformer';

type Values = Record<string, unknown>;

/** A result without what class-transformer's `@Exclude` and `@Expose` keep back, at any depth. */
export function visiblePart(value: unknown): unknown {
  const transformer = ClassTransformer.found;
  return transformer?.shapesAny ? new Walk(transformer).visible(value, '', undefined) : value;
}

export const visibleJson = (value: unknown): string => HttpContent.stringify(visiblePart(value));

/** A schema's output is a copy without decorators, so this goes by those of its input. */
export function withoutHidden(output: unknown, input: unknown): unknown {
  const transformer = ClassTransformer.found;
  return transformer?.shapesAny ? new Walk(transformer).withoutHidden(output, input, undefined) : output;
}

/** What the decorators say of one class. */
interface Shape {
  readonly isShaped: boolean;
  readonly exposed: readonly string[];
  readonly outputOf: (member: string) => Output | undefined;
  readonly typeOf: (member: string) => unknown;
}

const isObject = (value: unknown): value is Values => typeof value === 'object' && value !== null;
const PLAIN: Shape = { isShaped: false, exposed: [], outputOf: () => undefined, typeOf: () => undefined };

/** Does what `instanceToPlain` does, which itself would take apart every value that has a `toJSON`. */
class Walk {
  readonly #shapes = new Map<unknown, Shape>();
  /** What has become of each object, by its shape. A cycle leads to the unfinished copy, and is the serializer's to judge. */
  readonly #copies = remembering((_shape: Shape) => new Map<object, unknown>());

  constructor(private readonly transformer: ClassTransformer) {}

  /** Gives the very value where nothing in it changes. `named` is what its field's `@Type` says. */
  visible(value: unknown, key: string | number, named: unknown): unknown {
    if (!isObject(value) || value instanceof Date || ArrayBuffer.isView(value)) return value;
    if (typeof value.toJSON !== 'function') return this.#content(value, this.#shapeOf(value, named), named);
    const content = (value.toJSON as (key: string) => unknown)(String(key));
    if (!isObject(content)) return value;
    const shown = this.#content(content, content === value ? PLAIN : this.#shapeOf(content, undefined), undefined);
    return shown === content ? value : shown;
  }

  withoutHidden(output: unknown, input: unknown, named: unknown): unknown {
    if (!isObject(output) || !isObject(input) || (output === input && !named)) return output;
    if (Array.isArray(output)) return output.map((item, at) => this.withoutHidden(item, input[at], named));
    if (!isPlain(output)) return output;
    const shape = this.#shapeOf(input, named);
    return Object.fromEntries(
      Object.entries(output)
        .filter(([key]) => !shape.isShaped || !(key in input) || shape.outputOf(key))
        .map(([key, item]) => [key, this.withoutHidden(item, input[key], shape.typeOf(key))]),
    );
  }

  #content(value: Values, shape: Shape, named: unknown): unknown {
    const copies = this.#copies(named ? this.#shapeFor(named) : shape);
    if (copies.has(value)) return copies.get(value);
    const keys = Array.isArray(value) ? [] : Object.keys(value);
    // As in `stringify`, a collection that has fields of its own is written as those.
    const isCollection = keys.length === 0 && Symbol.iterator in value && !(value instanceof String);
    const isMap = isCollection && Object.prototype.toString.call(value) === '[object Map]';
    const copy = isMap ? new Map<unknown, unknown>() : isCollection ? ([] as unknown[]) : ({} as Values);
    copies.set(value, copy);

    // An iterator can be read only once.
    let hasChanged = isCollection ? typeof value.next === 'function' : shape.isShaped;
    const show = (item: unknown, key: string | number, type: unknown): unknown => {
      const shown = this.visible(item, key, type);
      hasChanged ||= !Object.is(shown, item);
      return shown;
    };
    if (copy instanceof Map) {
      for (const [key, item] of value as unknown as Map<string, unknown>) copy.set(key, show(item, key, named));
    } else if (Array.isArray(copy)) {
      for (const item of value as unknown as unknown[]) copy.push(show(item, copy.length, named));
    } else {
      for (const key of shape.exposed.length > 0 ? new Set([...keys, ...shape.exposed]) : keys) {
        const output = shape.outputOf(key);
        if (shape.isShaped && !output) continue;
        const [name, item] = output ? [output.name, output.read(value)] : [key, value[key]];
        // JSON asks only once for a replacement.
        if (name !== 'toJSON' || typeof item !== 'function')
          put(copy, name, isObject(item) ? show(item, name, shape.typeOf(key)) : item);
      }
    }
    if (!hasChanged) copies.set(value, value);
    return hasChanged ? copy : value;
  }

  #shapeOf(value: object, named: unknown): Shape {
    if (isPlain(value)) return named ? this.#shapeFor(named) : PLAIN;
    return this.#shapeFor((Object.getPrototypeOf(value) as object).constructor);
  }

  #shapeFor(type: unknown): Shape {
    const { transformer } = this;
    if (!this.#shapes.has(type)) {
      const isShaped = transformer.shapes(type);
      const shape = transformer.makes(type) && {
        isShaped,
        exposed: transformer.exposedBy(type),
        outputOf: isShaped ? remembering((member: string) => transformer.outputOf(type, member)) : PLAIN.outputOf,
        typeOf: remembering((member: string) => transformer.typeOf(type, member)),
      };
      this.#shapes.set(type, shape || PLAIN);
    }
    return this.#shapes.get(type)!;
  }
}

function put(target: Values, key: string, value: unknown): void {
  if (key === '__proto__') Object.defineProperty(target, key, { value, enumerable: true });
  else target[key] = value;
}

function remembering<K, V>(make: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => (known.has(key) ? known : known.set(key, make(key))).get(key)!;
}
