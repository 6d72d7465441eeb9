import type { AbstractClass, Annotation } from '@vernal/core';
import { lineageOf, ownAnnotations } from '@vernal/core/internal';

/** A method of a bean. */
export interface MethodSignature {
  readonly name: string;
  /** The bean's class. A plain object has none. */
  readonly type: AbstractClass | undefined;
  readonly beanName: string;
  /** Declared `async`, or recorded by the compiler as returning a `Promise`. */
  readonly isAsync: boolean;
}

/** `Checkout.pay()`. */
export function describeMethod({ type, beanName, name }: MethodSignature): string {
  return `${type?.name ?? beanName}.${name}()`;
}

/** The decorators on a method and on those that it overrides, the furthest ancestor's first. */
export function methodAnnotations({ type, name }: MethodSignature): Annotation[] {
  return annotationsIn(type).filter((use) => use.target === 'method' && use.member === name && !use.isStatic);
}

/** The decorators on a method's class and on its ancestors, the furthest ancestor's first. */
export function classAnnotations({ type }: MethodSignature): Annotation[] {
  return annotationsIn(type).filter((use) => use.target === 'class');
}

function annotationsIn(type: AbstractClass | undefined): Annotation[] {
  return type ? lineageOf(type).flatMap(ownAnnotations) : [];
}
