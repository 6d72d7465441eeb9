import type { Logger } from '@vernal/boot';
import type { ClassTransformer } from '../dto/class-transformer';
import { constraintsOf, hasConstraints } from '../dto/constraints';
import { child, invalid, metadataOf, type Field } from './validation';

/** What becomes of a field that the class of a body or a model does not declare. */
export type UnknownFieldPolicy = 'drop' | 'refuse' | 'keep';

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
    if (typeof made !== 'object' || made === null || this.policy === 'keep') return;
    const given = typeof input === 'object' && input !== null ? (input as Record<string, unknown>) : undefined;
    if (Array.isArray(made) || made instanceof Set) {
      for (const [at, item] of [...(made as unknown[])].entries())
        this.prune(item, given?.[at], child(field, at), isText);
      return;
    }
    // Without an input to go by, a transform or a converter has made it.
    const type = made.constructor as new () => object;
    const isChecked = hasConstraints(type);
    if (!isChecked && (!given || made === input || type === Object)) return;
    for (const [key, value] of Object.entries(made)) {
      // A setter or the constructor may have added it.
      const wasSent = !given || Object.hasOwn(given, key);
      if (!wasSent || !(isChecked || this.policy) || this.#declares(type, key)) {
        if (wasSent || this.transformer?.describes(type, key))
          this.prune(value, given?.[key], child(field, key), isText);
      } else if (this.policy === 'refuse' && !isText) throw invalid(child(field, key), 'Expected no such field');
      else this.#drop(made, key);
    }
  }

  #declares(type: new () => object, key: string): boolean {
    return (
      key in this.#blank(type) ||
      constraintsOf(type).some(({ propertyName }) => propertyName === key) ||
      metadataOf('design:type', type.prototype as object, key) !== undefined ||
      this.transformer?.describes(type, key) === true
    );
  }

  #drop(made: object, key: string): void {
    const type = made.constructor as new () => object;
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
