import { createDecorator, VernalError, type Annotation, type AnnotationType, type Token } from '@vernal/core';
import { isToken, tokensOf } from '@vernal/core/internal';
import { classAnnotations, methodAnnotations, type MethodSignature } from './method-signature';

/** Chooses the methods that advice applies to. */
export interface Pointcut {
  matches(method: MethodSignature): boolean;
  and(other: Pointcut): Pointcut;
  or(other: Pointcut): Pointcut;
  /** Every method that this one leaves out. */
  not(): Pointcut;
}

type MethodName<T> = { [K in keyof T]: T[K] extends (...args: never[]) => unknown ? K : never }[keyof T] & string;
type Pattern = string | RegExp;

function where(matches: (method: MethodSignature) => boolean): Pointcut {
  return {
    matches,
    and: (other) => where((method) => matches(method) && other.matches(method)),
    or: (other) => where((method) => matches(method) || other.matches(method)),
    not: () => where((method) => !matches(method)),
  };
}

/** In a string, `*` stands for any run of characters and the rest is literal. */
export function nameTest(patterns: readonly Pattern[]): (name: string) => boolean {
  const expressions = patterns.map((pattern) =>
    typeof pattern === 'string'
      ? new RegExp(`^${pattern.replace(/[^\w*]/g, '\\$&').replace(/\*+/g, '.*')}$`, 's')
      : pattern,
  );
  // Unlike test(), search() does not remember where a global expression last matched.
  return (name) => expressions.some((expression) => name.search(expression) >= 0);
}

function method(...patterns: [Pattern, ...Pattern[]]): Pointcut {
  const fits = nameTest(patterns);
  return where(({ name }) => fits(name));
}

function undefinedArgument(builder: string, expected: string, action: string): VernalError {
  return new VernalError({
    code: 'POINTCUT_INVALID',
    description: `Pointcut.${builder}() was given something that is not ${expected}.`,
    action,
  });
}

const builders = {
  /** The methods of beans that extend or implement a type: all of them, or those named. */
  type<T>(wanted: Token<T>, ...methods: (MethodName<T> | `${string}*${string}` | RegExp)[]): Pointcut {
    if (!isToken(wanted)) {
      const action = 'If an import cycle has left it undefined, defer the pointcut: @Before(() => Pointcut.type(X)).';
      throw undefinedArgument('type', 'a class or a token', action);
    }
    const fits = nameTest(methods.length > 0 ? methods : ['*']);
    return where(({ type, name }) => type !== undefined && fits(name) && tokensOf(type).includes(wanted));
  },

  /** The methods whose name fits one of the patterns, such as `find*`. */
  method,

  /** The methods of beans whose name fits one of the patterns, such as `*Repository`. */
  bean(...patterns: [Pattern, ...Pattern[]]): Pointcut {
    const fits = nameTest(patterns);
    return where(({ beanName }) => fits(beanName));
  },

  /** The methods that carry a decorator, and those whose class does. A name spares importing the decorator's package. */
  decorator(wanted: AnnotationType | string): Pointcut {
    if (
      typeof wanted !== 'string' &&
      typeof (wanted as Partial<AnnotationType> | undefined)?.decoratorName !== 'string'
    ) {
      const action = 'Make the decorator with createDecorator, and pass it without calling it.';
      throw undefinedArgument('decorator', "one of Vernal's decorators", action);
    }
    const fits = ({ decorator }: Annotation): boolean => decorator === wanted || decorator.decoratorName === wanted;
    return where((it) => [...methodAnnotations(it), ...classAnnotations(it)].some(fits));
  },

  /** The methods that are known to return a promise. */
  async: (): Pointcut => where(({ isAsync }) => isAsync),

  /** The methods that a pointcut leaves out. */
  not: (other: Pointcut): Pointcut => other.not(),

  /** The methods that pass a test. It is asked once for each method, not for each call. */
  where,
};

/**
 * Builds pointcuts: `Pointcut.type(Orders).and(Pointcut.method('find*'))`.
 * As a decorator, it names one after a method of an aspect, for that aspect's expressions to refer to.
 */
export const Pointcut = Object.assign(
  createDecorator({
    name: 'Pointcut',
    on: ['method'],
    attributes: (pointcut: Pointcut | string): Pointcut | string => pointcut,
  }),
  builders,
);
