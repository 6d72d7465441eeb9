import type { AbstractClass } from '@vernal/boot';

/** `#field`, also as TypeScript, esbuild, SWC and Babel write it for an older target, and the engine's own slots. */
const HIDDEN_STATE =
  /\.#[\p{ID_Start}_$]|_classPrivateField|__private(Add|Get)|_class_private_field|\{\s*\[native code\]\s*\}$/u;

/** The classes whose instances may be cached. They are stored under their names, and rebuilt from their fields. */
export class ValueTypes {
  readonly #prototypes = new Map<string, object>();
  readonly #names = new Map<object, string>();

  /** Gives the reason if the class cannot be added. */
  add(type: AbstractClass): string | undefined {
    const prototype = (type as AbstractClass | undefined)?.prototype as object | undefined;
    if (typeof type !== 'function' || !prototype || !type.name) return 'something that is no named class';
    if (this.#names.has(prototype)) return undefined;
    if (this.#prototypes.has(type.name)) return `${type.name}, and another class has that name`;
    for (let each: unknown = type; (each as AbstractClass).prototype; each = Object.getPrototypeOf(each))
      if (HIDDEN_STATE.test(Function.prototype.toString.call(each)))
        return `${type.name}, whose #private or built-in state a copy would lack`;
    this.#prototypes.set(type.name, prototype);
    this.#names.set(prototype, type.name);
    return undefined;
  }

  nameOf(prototype: object): string | undefined {
    return this.#names.get(prototype);
  }

  prototypeOf(name: string): object | undefined {
    return this.#prototypes.get(name);
  }
}
