import { types as is } from 'node:util';
import type { AbstractClass } from '@vernal/boot';
import { hasHiddenState, isConstant, seemsToUseWeakMap, sourcesOf } from './hidden-state';
import { Unwritable } from './tree';

export const HIDDEN = 'whose #private or built-in state a copy would lack';

/** The classes of cached instances, which are stored under a name, and rebuilt from their fields. */
export class ValueTypes {
  readonly #prototypes = new Map<string, object>();
  readonly #listed = new Map<object, string>();
  readonly #met = new Map<object, string>();

  /** Lists a class. Gives the reason if it cannot be. */
  add(type: AbstractClass): string | undefined {
    const prototype = (type as AbstractClass | undefined)?.prototype as object | undefined;
    if (typeof type !== 'function' || !prototype || !type.name) return 'something that is no named class';
    if (this.#listed.has(prototype)) return undefined;
    if (this.#prototypes.has(type.name)) return `${type.name}, and another class has that name`;
    if (hasHiddenState(prototype)) return `${type.name}, ${HIDDEN}`;
    this.#prototypes.set(type.name, prototype);
    this.#listed.set(prototype, type.name);
    return undefined;
  }

  /** Of a listed class. */
  nameOf(prototype: object): string | undefined {
    return this.#listed.get(prototype);
  }

  /**
   * The name for an instance of a class that nobody has listed, or an `Unwritable`. It has a digest of the class's code,
   * since another replica may have met another class of that name first.
   */
  meet(instance: object, className: string): string {
    const prototype = Object.getPrototypeOf(instance) as object;
    const what = `an instance of ${className}`;
    if (is.isProxy(instance)) throw new Unwritable(`a proxy of ${what}`, className);
    if (isConstant(instance))
      throw new Unwritable(`a constant of ${className}, and no copy would be === to it`, className);
    const met = this.#met.get(prototype);
    if (met) return met;
    if (hasHiddenState(prototype)) throw new Unwritable(`${what}, ${HIDDEN}`);
    if (seemsToUseWeakMap(prototype))
      throw new Unwritable(`${what}, which seems to have state in a WeakMap`, className);

    const { createHash } = require('node:crypto') as typeof import('node:crypto');
    const name = `${className}#${createHash('sha256').update(sourcesOf(prototype).join()).digest('hex').slice(0, 12)}`;
    if (this.#prototypes.has(name))
      throw new Unwritable(`${what}, and another class has that name and code`, className);
    this.#prototypes.set(name, prototype);
    this.#met.set(prototype, name);
    return name;
  }

  prototypeOf(name: string): object | undefined {
    return this.#prototypes.get(name);
  }
}
