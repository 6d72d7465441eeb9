import type { BeanFactory } from '../factory/bean-factory';
import type { Token } from '../metadata/token';

/** Called once the bean has its dependencies, after `@PostConstruct`. */
export interface InitializingBean {
  afterPropertiesSet(): unknown;
}

/** Called once every eager singleton exists. */
export interface SmartInitializingSingleton {
  afterSingletonsInstantiated(): unknown;
}

/** Told its name before it is initialised. */
export interface BeanNameAware {
  setBeanName(name: string): unknown;
}

/** Given its factory before it is initialised. */
export interface BeanFactoryAware {
  setBeanFactory(factory: BeanFactory): unknown;
}

/** Destroyed after `@PreDestroy`. Extend it or name it in `@Implements`: a `destroy` method alone is not called. */
export abstract class DisposableBean {
  declare private readonly extendDisposableBean: never;

  abstract destroy(): unknown;
}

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

/** Stands in for a method that a definition lists in `replacedMethods`. */
export interface MethodReplacer {
  reimplement(bean: object, method: string, args: unknown[]): unknown;
}
