import type { BeanDefinition } from '../definitions/bean-definition';
import type { Token } from '../metadata/token';

/**
 * Takes part in the life of other beans. A bean with any of these methods is one. Each method may return a promise,
 * except `predictBeanType`, `getEarlyBeanReference`, `requiresDestruction` and `resetBeanDefinition`.
 */
export interface BeanPostProcessor {
  /** The type that the bean will have once processed, if not the declared one. The first answer wins. */
  predictBeanType?(type: Token | undefined, name: string): Token | null | undefined;
  /** A result replaces the bean, which then only passes `postProcessAfterInitialization`. */
  postProcessBeforeInstantiation?(type: Token | undefined, name: string): unknown;
  /** Once for each definition, after its first instantiation. */
  postProcessMergedBeanDefinition?(definition: BeanDefinition, type: Token | undefined, name: string): unknown;
  /** The definition of that name was replaced or removed. */
  resetBeanDefinition?(name: string): void;
  /** `false` skips all injection into fields and properties. */
  postProcessAfterInstantiation?(bean: unknown, name: string): unknown;
  /** A result replaces the property values that are about to be applied. `null` ends the injection. */
  postProcessProperties?(properties: Record<string, unknown>, bean: unknown, name: string): unknown;
  /** What the other beans of a cycle receive in place of the half-built bean. */
  getEarlyBeanReference?(bean: unknown, name: string): unknown;
  /** A result replaces the bean, and `undefined` keeps it. `null` keeps it and skips the later processors. */
  postProcessBeforeInitialization?(bean: unknown, name: string): unknown;
  /** Its result counts as that of `postProcessBeforeInitialization` does. */
  postProcessAfterInitialization?(bean: unknown, name: string): unknown;
  /** `false` spares the bean `postProcessBeforeDestruction`. */
  requiresDestruction?(bean: unknown): boolean;
  postProcessBeforeDestruction?(bean: unknown, name: string): unknown;
}

/** The methods that mark a bean as a post-processor. */
export const POST_PROCESSOR_METHODS = [
  'predictBeanType',
  'postProcessBeforeInstantiation',
  'postProcessMergedBeanDefinition',
  'postProcessAfterInstantiation',
  'postProcessProperties',
  'getEarlyBeanReference',
  'postProcessBeforeInitialization',
  'postProcessAfterInitialization',
  'postProcessBeforeDestruction',
] as const satisfies readonly (keyof BeanPostProcessor)[];
