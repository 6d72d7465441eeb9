import type { AbstractClass, ApplicationContext } from '@vernal/boot';

/** The classes that the beans declare, or else those that the singletons have turned out to have. */
export function beanClassesOf(context: ApplicationContext, areMade: boolean): Set<AbstractClass> {
  const factory = context.getBeanFactory();
  const made = new Set(areMade ? factory.getSingletonNames() : []);
  const types = factory
    .getBeanDefinitionNames()
    .filter((name) => !factory.getBeanDefinition(name).abstract)
    .map((name): unknown =>
      made.has(name) && !factory.isFactoryBean(name)
        ? context.getBean<object | null>(name)?.constructor
        : context.getType(name),
    );
  return new Set(types.filter((type) => typeof type === 'function') as AbstractClass[]);
}

/** If the compiler has emitted it. What a promise brings is never there. */
export function resultTypeOf(type: AbstractClass, method: string): unknown {
  const { getMetadata } = Reflect as { getMetadata?: (key: string, owner: object, member: string) => unknown };
  return getMetadata?.('design:returntype', type.prototype as object, method);
}

/** By the keyword, or by its result type. */
export function isDeclaredAsync(type: AbstractClass, method: string): boolean {
  const prototype = type.prototype as Record<string, { [Symbol.toStringTag]?: string } | undefined>;
  return prototype[method]?.[Symbol.toStringTag] === 'AsyncFunction' || resultTypeOf(type, method) === Promise;
}
