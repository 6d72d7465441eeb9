import { createDecorator } from '@vernal/core';
import type { AnnotationType, BeanDefinition, Dependency, InjectFits, Mark, Token } from '@vernal/core';
import { isToken } from '@vernal/core/internal';

/** Options of `@Bean`. */
export interface BeanMethodOptions<
  T = unknown,
  Inject extends readonly Dependency[] = readonly Dependency[],
> extends Pick<BeanDefinition, 'initMethod' | 'destroyMethod' | 'autowireCandidate'> {
  /** By default the method's name. Further names are aliases. */
  readonly name?: string | readonly string[];
  readonly aliases?: readonly string[];
  /** What the bean is found by. Needed when no return type is emitted: for an `async` method, an interface, or under esbuild. */
  readonly type?: Token<T>;
  /** The method's arguments, for any compiler. */
  readonly inject?: Inject;
}

type Fitting<Method extends (...args: never[]) => unknown, Inject> = Inject extends readonly unknown[]
  ? InjectFits<Inject, Parameters<Method>>
  : unknown;

/** A method decorator that checks the method against `type` and `inject`. */
export interface BeanMethodMark<T, Inject> {
  <Method extends (...args: never[]) => Made<T>>(
    target: object,
    key: string,
    descriptor: TypedPropertyDescriptor<Method> & Fitting<Method, Inject>,
  ): void;
  <Method extends (...args: never[]) => Made<T>>(
    method: Method & Fitting<Method, Inject>,
    context: { readonly kind: 'method' },
  ): void;
}

type Product<T> = T | { getObject(): unknown } | null | undefined;
type Made<T> = Product<T> | Promise<Product<T>>;

/** The type of `@Bean`. */
export type BeanDecorator = Mark<'method'> &
  AnnotationType<BeanMethodOptions> & {
    <T>(type: Token<T>): BeanMethodMark<T, undefined>;
    (name?: string | readonly string[]): Mark<'method'>;
    <T = unknown, const Inject extends readonly Dependency[] | undefined = undefined>(
      options: Omit<BeanMethodOptions<T>, 'inject'> & { readonly inject?: Inject },
    ): BeanMethodMark<T, Inject>;
  };

/** Makes the result of a method a bean. The method may be static, and may return a promise. */
export const Bean = createDecorator({
  name: 'Bean',
  on: ['method'],
  needs: {},
  attributes: (given: string | readonly string[] | Token | BeanMethodOptions = {}): BeanMethodOptions => {
    if (isToken(given)) return { type: given };
    return typeof given === 'string' || Array.isArray(given)
      ? { name: given as string | string[] }
      : (given as BeanMethodOptions);
  },
}) as BeanDecorator;
