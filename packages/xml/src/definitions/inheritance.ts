import { NoSuchBeanDefinitionError, type BeanDefinition, type BeanDefinitionRegistry } from '@vernal/core';

/** What a child needs to know of its ancestors. `isComplete` is false when one of them is not in the registry. */
export type Inherited = Pick<BeanDefinition, 'beanClass' | 'factoryMethod'> & {
  readonly args: Readonly<Record<string, unknown>>;
  readonly properties: Readonly<Record<string, unknown>>;
  readonly isComplete: boolean;
};

const NOTHING: Inherited = { args: {}, properties: {}, isComplete: true };

/**
 * The factory lays a child over its parent. XML adds what builds on the parent's values: merged collections, and
 * arguments that follow the parent's. A parent may be declared later, so that work waits until all files are read.
 */
export class Inheritance {
  private readonly waiting = new Map<BeanDefinition, (inherited: Inherited) => void>();

  constructor(private readonly registry: BeanDefinitionRegistry) {}

  complete(definition: BeanDefinition, work: (inherited: Inherited) => void): void {
    if (definition.parent === undefined) work(NOTHING);
    else this.waiting.set(definition, work);
  }

  finish(): void {
    for (const definition of this.waiting.keys()) this.settle(definition, new Set());
  }

  private settle(definition: BeanDefinition, seen: Set<BeanDefinition>): Inherited {
    seen.add(definition);
    const parent = this.parentOf(definition);
    // The factory reports a missing or circular parent, and may find it in a parent context.
    const inherited =
      parent && !seen.has(parent) ? this.settle(parent, seen) : { ...NOTHING, isComplete: !definition.parent };
    const work = this.waiting.get(definition);
    this.waiting.delete(definition);
    work?.(inherited);
    return {
      beanClass: definition.beanClass ?? inherited.beanClass,
      factoryMethod: definition.factoryMethod ?? inherited.factoryMethod,
      args: { ...inherited.args, ...definition.args },
      properties: { ...inherited.properties, ...definition.properties },
      isComplete: inherited.isComplete,
    };
  }

  private parentOf({ parent }: BeanDefinition): BeanDefinition | undefined {
    try {
      return parent === undefined ? undefined : this.registry.getBeanDefinition(parent);
    } catch (error) {
      if (error instanceof NoSuchBeanDefinitionError) return undefined;
      throw error;
    }
  }
}
