import { callMethod, hasMethod, isClass } from '../metadata/class';
import { isInstanceOf } from '../metadata/implements';
import { isToken, type Token } from '../metadata/token';

/** A bean that makes another. Its name gives the product, and `&name` the factory itself. */
export abstract class FactoryBean<T = unknown> {
  declare private readonly extendFactoryBean: never;

  abstract getObject(): T | null | Promise<T | null>;

  /** The token that the product is found by. Without one it is found by name only. */
  getObjectType(): Token<T> | undefined {
    return undefined;
  }

  /** Whether one product is made and kept. */
  isSingleton(): boolean {
    return true;
  }

  /** Whether the product is made at start-up, and not when it is first asked for. */
  isEagerInit(): boolean {
    return false;
  }
}

export function isFactoryBean(instance: unknown): instance is FactoryBean {
  return hasMethod(instance, 'getObject') && isInstanceOf(instance, FactoryBean);
}

/** The type of a `FactoryBean`'s product. Most answer with a constant, so a blank instance is asked before there is one. */
export function productType(factoryType: Token | undefined, instance: unknown): Token | undefined {
  const factory: unknown =
    instance ?? (isClass(factoryType) ? Object.create(factoryType.prototype as object) : undefined);
  try {
    const type = hasMethod(factory, 'getObjectType') ? callMethod(factory, 'getObjectType') : undefined;
    return isToken(type) ? type : undefined;
  } catch {
    // It needs its state to answer, and is asked again once it has been made.
    return undefined;
  }
}
