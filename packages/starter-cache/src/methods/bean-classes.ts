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

/** By the keyword, or by a result type that the compiler has emitted. */
export function isDeclaredAsync(type: AbstractClass, method: string): boolean {
  const prototype = type.prototype as Record<string, { [Symbol.toStringTag]?: string } | undefined>;
  const { getMetadata } = Reflect as { getMetadata?: (key: string, owner: object, member: string) => unknown };
  return (
    prototype[method]?.[Symbol.toStringTag] === 'AsyncFunction' ||
    getMetadata?.('design:returntype', prototype, method) === Promise
  );
}
