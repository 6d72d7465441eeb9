import type { AnnotationType } from '@vernal/core';
import type { MethodSignature } from '../pointcuts/method-signature';

/** One call of an advised method. */
export interface JoinPoint<Target = unknown> {
  /** The bean itself: there is no proxy. */
  readonly target: Target;
  readonly args: readonly unknown[];
  readonly signature: MethodSignature;
  getTarget(): Target;
  getThis(): Target;
  getArgs(): unknown[];
  getSignature(): MethodSignature & { getName(): string };
  /** The attributes of a decorator on the method, or else on its class. */
  getAnnotation<A>(decorator: AnnotationType<A>): A | undefined;
  /** `Checkout.pay()`. */
  toString(): string;
}

/** A call that around advice is in charge of. */
export interface ProceedingJoinPoint<Target = unknown> extends JoinPoint<Target> {
  /** Runs the inner advice and the method, with these arguments or the same ones. It may be called again, or never. */
  proceed<Result = unknown>(args?: readonly unknown[]): Result;
}
