import type { AbstractClass } from '@vernal/boot';

// A decorator that is made apart from any method has no parameters to go by.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type AnyMethod = (...args: any[]) => any;

export type CacheNames = string | readonly string[];

/** Options of `@CacheConfig`. */
export interface CacheConfigOptions {
  readonly cacheNames?: CacheNames;
  /** Classes whose fields are all their state. Their instances may be keys too, and every replica can read them. */
  readonly types?: readonly AbstractClass[];
}

interface OperationOptions<Method extends AnyMethod> extends CacheConfigOptions {
  /** Spring's other name for `cacheNames`. */
  readonly value?: CacheNames;
  /** By default all arguments. Text such as `'#book.id'` works too. */
  readonly key?: string | ((...args: Parameters<Method>) => unknown);
  /** Asked before the call. If it does not hold, the decorator does nothing. */
  readonly condition?: string | ((...args: Parameters<Method>) => unknown);
  /** Asked after the call. If it holds, the cache is left as it is. */
  readonly unless?: string | ((result: Awaited<ReturnType<Method>>, ...args: Parameters<Method>) => unknown);
}

/** Options of `@Cacheable`. */
export interface CacheableOptions<Method extends AnyMethod = AnyMethod> extends OperationOptions<Method> {
  /** Concurrent misses always make one call. */
  readonly sync?: true;
}

/** Options of `@CachePut`. */
export interface CachePutOptions<Method extends AnyMethod = AnyMethod> extends OperationOptions<Method> {
  /** In place of `key`, for one that only the result has. */
  readonly keyFromResult?: (result: Awaited<ReturnType<Method>>, ...args: Parameters<Method>) => unknown;
}

/** Options of `@CacheEvict`. */
export interface CacheEvictOptions<Method extends AnyMethod = AnyMethod> extends CachePutOptions<Method> {
  readonly allEntries?: boolean;
  /** Evicts before the call, and so even if the method throws. */
  readonly beforeInvocation?: boolean;
}

/** One signature serves both dialects, which lets the compiler infer the method for the functions in the options. */
export type CacheMark<Method extends AnyMethod> = (
  target: object,
  key: string | symbol | ClassMethodDecoratorContext<never, Method>,
  descriptor?: TypedPropertyDescriptor<Method>,
) => void;
