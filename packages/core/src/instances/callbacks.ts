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

/** Stands in for a method that a definition lists in `replacedMethods`. */
export interface MethodReplacer {
  reimplement(bean: object, method: string, args: unknown[]): unknown;
}

/** The `Aware` methods in calling order, each with its argument for a bean of a given name. */
export type AwareCallbacks = ReadonlyMap<string, (beanName: string) => unknown>;
