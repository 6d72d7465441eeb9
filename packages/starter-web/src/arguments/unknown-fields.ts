import type { Logger } from '@vernal/boot';
import { isPlain, type ClassTransformer } from '../dto/class-transformer';
import { constraintsOf, hasConstraints } from '../dto/constraints';
import { child, invalid, metadataOf, type Field } from './validation';

/** What becomes of a field that the class of a body or a model does not declare. */
export type UnknownFieldPolicy = 'drop' | 'refuse' | 'keep';

type Values = Record<string, unknown>;

/** Where a value has come from. */
interface Origin {
  readonly input: unknown;
  readonly field: Field;
  /** Whether a transform has had it, so that the input no longer shows what was sent. */
  readonly isChanged: boolean;
  /** The emitted type of its field. */
  readonly declared?: unknown;
}

interface Walk {
  readonly isText: boolean;
  readonly seen: Set<object>;
}

/** Keeps a client from setting what a class never offered, such as the role in an update of a profile. */
export class UnknownFields {
  readonly #blanks = new Map<unknown, object>();
  readonly #warned = new Set<unknown>();

  constructor(
    /** Without one, a class that class-validator checks drops them, and any other keeps them. */
    private readonly policy: UnknownFieldPolicy | undefined,
    private readonly transformer: ClassTransformer | undefined,
    private readonly logger: Logger,
  ) {}

  /** Goes through what has been made of `input`. A form is never refused, since a query may hold anything. */
  prune(made: unknown, input: unknown, field: Field, isText: boolean): void {
    if (this.policy !== 'keep') this.#prune(made, { input, field, isChanged: false }, { isText, seen: new Set() });
  }

  #prune(made: unknown, origin: Origin, walk: Walk): void {
    if (typeof made !== 'object' || made === null || walk.seen.has(made)) return;
    const { input, field, declared } = origin;
    const type = (
      isPlain(made) ? (hasConstraints(declared) ? declared : Object) : made.constructor
    ) as new () => object;
    if (made === input && !hasConstraints(type)) return;
    walk.seen.add(made);
    const given = (typeof input === 'object' && input !== null ? input : {}) as Values;
    if (made instanceof Map) {
      for (const [key, item] of made as Map<string, unknown>)
        this.#prune(item, { ...origin, input: given[key], field: child(field, key) }, walk);
    } else if (Array.isArray(made) || made instanceof Set) {
      // A form's list may have holes, and a set has lost what was repeated.
      const [items, inputs] = [[...(made as unknown[])], Object.values(given)];
      const isChanged = origin.isChanged || items.length !== inputs.length;
      for (const [at, item] of items.entries())
        this.#prune(item, { input: inputs[at], field: child(field, at), isChanged, declared }, walk);
    } else this.#pruneFields(made as Values, type, given, origin, walk);
  }

  #pruneFields(made: Values, type: new () => object, given: Values, origin: Origin, walk: Walk): void {
    const { transformer, policy } = this;
    const isChecked = hasConstraints(type);
    const isDecorated = isChecked || transformer?.makes(type) === true;
    // Any other was made by a converter, or is a file.
    const isBound = type === Object ? origin.isChanged : isDecorated || Object.keys(given).length > 0;
    if (!isBound) return;
    const names = new Map(Object.keys(given).map((name) => [transformer?.memberFor(type, name) ?? name, name]));
    const setters = [...names.keys()].filter(
      (key) => !Object.hasOwn(made, key) && key in made && isWritable(made, key),
    );
    for (const key of [...Object.keys(made), ...setters]) {
      const name = names.get(key) ?? key;
      const field = child(origin.field, name);
      const hasTransform = transformer?.hasTransform(type, key) === true;
      // A setter or the constructor may have added it.
      if (!names.has(key) && !origin.isChanged && !hasTransform) continue;
      const isJudged = isChecked || (policy !== undefined && type !== Object && names.has(key));
      if (!isJudged || this.#declares(type, key)) {
        const declared = metadataOf('design:type', type.prototype as object, key);
        this.#prune(
          made[key],
          { input: given[name], field, isChanged: origin.isChanged || hasTransform, declared },
          walk,
        );
      } else if (policy === 'refuse' && !walk.isText) throw invalid(field, 'Expected no such field');
      else this.#drop(made, type, key);
    }
  }

  #declares(type: new () => object, key: string): boolean {
    return (
      key in this.#blank(type) ||
      constraintsOf(type).some(({ propertyName }) => propertyName === key) ||
      metadataOf('design:type', type.prototype as object, key) !== undefined ||
      this.transformer?.describes(type, this.transformer.memberFor(type, key)) === true
    );
  }

  #drop(made: object, type: new () => object, key: string): void {
    Reflect.deleteProperty(made, key);
    if (this.#warned.has(type)) return;
    this.#warned.add(type);
    // Under older compiler settings, a field with neither a default nor a decorator leaves no trace.
    if (constraintsOf(type).every(({ propertyName }) => propertyName in this.#blank(type))) return;
    this.logger.warn(
      `${type.name} was sent ${JSON.stringify(key.slice(0, 40))}, which has no decorator and was dropped. If the class is to take it, add @Allow().`,
    );
  }

  #blank(type: new () => object): object {
    if (!this.#blanks.has(type)) this.#blanks.set(type, blankOf(type));
    return this.#blanks.get(type)!;
  }
}

/** A constructor that takes arguments is not called. */
export function blankOf(type: new () => object): Record<string, unknown> {
  return (type.length === 0 ? new type() : Object.create(type.prototype as object)) as Record<string, unknown>;
}

/** A client may call a setter, and must not replace a method. */
export function isWritable(instance: Values, key: string): boolean {
  for (let owner: object | null = instance; owner; owner = Object.getPrototypeOf(owner) as object | null) {
    const found = Object.getOwnPropertyDescriptor(owner, key);
    if (found)
      return 'set' in found ? found.set !== undefined : owner === instance && typeof found.value !== 'function';
  }
  return true;
}
