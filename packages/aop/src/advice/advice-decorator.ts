import { createDecorator } from '@vernal/core';
import type { Decorator, DecoratorSpec, Dependency, InjectedAll } from '@vernal/core';
import type { ProceedingJoinPoint } from './join-point';

type Target = 'class' | 'method';

/** Describes a decorator to {@link createAdviceDecorator}. */
export interface AdviceDecoratorSpec<
  Args extends unknown[],
  Attributes,
  Inject extends readonly Dependency[],
  On extends Target = Target,
> extends Omit<DecoratorSpec<Args, Attributes, On>, 'on'> {
  /** By default both. On a class it covers every method, and a use on a method replaces it there. */
  readonly on?: readonly On[];
  /** Beans that `around` is given. They are looked up once, in the context of the advised bean. */
  readonly inject?: Inject;
  /** Its rank among aspects and other such decorators. By default it is innermost. */
  readonly order?: number;
  /** Runs in place of the method. */
  readonly around: (call: ProceedingJoinPoint, attributes: Attributes, ...beans: InjectedAll<Inject>) => unknown;
}

/** One use of an advice decorator. */
export interface Interception {
  readonly spec: AdviceDecoratorSpec<never, unknown, readonly Dependency[]>;
  readonly attributes: unknown;
}

let isInUse = false;

/** Whether any class that has been loaded carries an advice decorator. */
export function anyClassIsIntercepted(): boolean {
  return isInUse;
}

/** What every advice decorator stands for, so that one search finds them all. */
export const Intercepted = createDecorator({
  name: 'Intercepted',
  on: ['class', 'method'],
  attributes: (interception: Interception): Interception => {
    isInUse = true;
    return interception;
  },
});

/** Makes a decorator that brings its own around advice, as `@Transactional` does. It needs no aspect. */
export function createAdviceDecorator<
  Args extends unknown[] = [],
  Attributes = true,
  const Inject extends readonly Dependency[] = [],
  On extends Target = Target,
>(spec: AdviceDecoratorSpec<Args, Attributes, Inject, On>): Decorator<Args, Attributes, On> {
  return createDecorator<On, Args, Attributes>({
    name: spec.name,
    on: spec.on ?? (['class', 'method'] as On[]),
    needs: { starter: '@vernal/aop', ...spec.needs },
    attributes: spec.attributes,
    isArgument: spec.isArgument,
    composes: (attributes, target) => [
      Intercepted({ spec: spec as unknown as Interception['spec'], attributes }),
      ...(spec.composes?.(attributes, target) ?? []),
    ],
  });
}
