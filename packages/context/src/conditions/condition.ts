import { createDecorator, type BeanFactory, type Class } from '@vernal/core';
import type { AnnotationMetadata } from '../annotations/annotation-metadata';
import type { Environment } from '../environment/environment';
import type { ResourceLoader } from '../resources/resource-loader';

/** What a condition may look at. It should ask the factory about beans, and not create any. */
export interface ConditionContext {
  readonly environment: Environment;
  readonly beanFactory: BeanFactory;
  readonly resourceLoader: ResourceLoader;
  getEnvironment(): Environment;
  getBeanFactory(): BeanFactory;
  getResourceLoader(): ResourceLoader;
}

/** An answer with its reason, which the condition report and a missing-bean report show. */
export interface ConditionOutcome {
  readonly match: boolean;
  readonly message: string;
}

/** Decides whether a class or a `@Bean` method is registered. */
export interface Condition {
  /** How reports call it, such as `@ConditionalOnProperty`. By default its class's name. */
  readonly name?: string;
  /** A condition that asks about other beans is put off until those before it have been registered. */
  readonly dependsOnBeans?: boolean;
  matches(context: ConditionContext, metadata: AnnotationMetadata): boolean | ConditionOutcome;
}

/** A condition, a class of one, or its `matches` function alone. */
export type ConditionLike = Condition | Class<Condition> | Condition['matches'];

/** Registers a class or a `@Bean` method only when every condition matches. */
export const Conditional = createDecorator({
  name: 'Conditional',
  on: ['class', 'method'],
  takesClass: true,
  needs: {},
  attributes: (...conditions: ConditionLike[]): readonly ConditionLike[] => conditions,
});

/** Registers a class or a `@Bean` method only when one of the expressions holds, such as `'dev'` or `'live & !eu'`. */
export const Profile = createDecorator({
  name: 'Profile',
  on: ['class', 'method'],
  attributes: (first: string | readonly string[], ...others: string[]): readonly string[] => [first, others].flat(),
  composes: (expressions) => [
    Conditional({
      name: '@Profile',
      matches({ environment }) {
        const active = environment.getActiveProfiles();
        return {
          match: environment.acceptsProfiles(...expressions),
          message: `needs "${expressions.join('" or "')}"; ${active.length > 0 ? `active: ${active.join(', ')}` : 'no profile is active'}`,
        };
      },
    }),
  ],
});
