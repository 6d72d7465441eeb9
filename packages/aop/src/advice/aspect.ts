import { createDecorator, createStereotype, type AnnotationType, type Decorator } from '@vernal/context';
import type { Pointcut } from '../pointcuts/pointcut';
import type { Advice } from './advisor';

/** A pointcut, an AspectJ expression, or a function that gives a pointcut once an import cycle has settled. */
export type PointcutLike = Pointcut | string | (() => Pointcut);

/** The long form of an advice decorator's argument. */
export interface AdviceOptions {
  readonly pointcut: PointcutLike;
  /** The parameter that takes the result. Its emitted type narrows the advice to results of that type. */
  readonly returning?: string;
  /** The same, for the error. */
  readonly throwing?: string;
}

/** A component whose methods advise other beans. `@Order` ranks it: the lowest is outermost. */
export const Aspect = createStereotype('Aspect');

/** Keeps the long form of an advice decorator's argument. */
export const OutcomeNames = createDecorator({
  name: 'OutcomeNames',
  on: ['method'],
  attributes: (options: AdviceOptions & { readonly advice: string }) => options,
});

function advice(name: string): Decorator<[pointcut: PointcutLike | AdviceOptions], PointcutLike, 'method'> {
  // `composes` is given only the attributes, which are the pointcut alone, and is called straight after them.
  let options: AdviceOptions | undefined;
  return createDecorator({
    name,
    on: ['method'],
    needs: { starter: '@vernal/aop', stereotypes: [Aspect] },
    attributes(given: PointcutLike | AdviceOptions) {
      options = typeof given === 'object' && 'pointcut' in given ? given : undefined;
      return options ? options.pointcut : (given as PointcutLike);
    },
    composes: () => (options ? [OutcomeNames({ ...options, advice: name })] : []),
  });
}

/** Runs in place of the method, with a `ProceedingJoinPoint`. What it returns is what the caller gets. */
export const Around = advice('Around');
/** Runs first, with the `JoinPoint`. If it throws, the method does not run. */
export const Before = advice('Before');
/** Runs last, with the `JoinPoint`, however the method ended. */
export const After = advice('After');
/** Runs after a success, with the `JoinPoint` and the settled result. */
export const AfterReturning = advice('AfterReturning');
/** Runs after a failure, with the `JoinPoint` and the error, which then goes on to the caller. */
export const AfterThrowing = advice('AfterThrowing');

export const ADVICE_DECORATORS: Record<Advice['kind'], AnnotationType<PointcutLike>> = {
  around: Around,
  before: Before,
  after: After,
  afterReturning: AfterReturning,
  afterThrowing: AfterThrowing,
};
