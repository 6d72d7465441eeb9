import { createAdviceDecorator, type MethodSignature } from '@vernal/aop';
import { createDecorator, token, type AnnotationType, type Mark } from '@vernal/boot';
import type { MethodPlan } from './method-plan';
import type { AnyMethod, CacheableOptions, CacheConfigOptions, CacheEvictOptions } from './options';
import type { CacheMark, CacheNames, CachePutOptions } from './options';

export const CACHED_METHODS = token<{ planOf(method: MethodSignature): MethodPlan }>('cachedMethods');

const needs = { starter: '@vernal/starter-cache' };

const Reading = createAdviceDecorator({
  name: 'Cacheable',
  on: ['method'],
  // Inside @PreAuthorize, so that a hit is guarded too, and outside @Transactional, so that it begins no transaction.
  order: 300,
  inject: [CACHED_METHODS],
  around: (call, _attributes, methods) => methods.planOf(call.signature).read(call),
});

const Writing = createAdviceDecorator({
  name: 'CachePut or @CacheEvict',
  on: ['method'],
  // Inside everything, so that a write follows the transaction in which the method ran, which may be its own.
  order: Number.MAX_SAFE_INTEGER,
  inject: [CACHED_METHODS],
  around: (call, _attributes, methods) => methods.planOf(call.signature).write(call),
});

/** What a decorator was given. It is checked at the start, when its place is known. */
export type Given = readonly unknown[];

function cacheDecorator(name: string, advice: () => Mark<'method'>): unknown {
  return createDecorator({
    name,
    on: ['method'],
    needs,
    attributes: (...given: Given) => given,
    composes: () => [advice()],
  });
}

/** Answers from the cache, and on a miss calls the method and keeps its result. */
export const Cacheable = cacheDecorator('Cacheable', Reading) as AnnotationType &
  (<Method extends AnyMethod = AnyMethod>(
    namesOrOptions?: CacheNames | NoInfer<CacheableOptions<Method>>,
    options?: NoInfer<CacheableOptions<Method>>,
  ) => CacheMark<Method>);

/** Always calls the method, and keeps its result. */
export const CachePut = cacheDecorator('CachePut', Writing) as AnnotationType &
  (<Method extends AnyMethod = AnyMethod>(
    namesOrOptions?: CacheNames | NoInfer<CachePutOptions<Method>>,
    options?: NoInfer<CachePutOptions<Method>>,
  ) => CacheMark<Method>);

/** Removes an entry, or all, once the method has succeeded. */
export const CacheEvict = cacheDecorator('CacheEvict', Writing) as AnnotationType &
  (<Method extends AnyMethod = AnyMethod>(
    namesOrOptions?: CacheNames | NoInfer<CacheEvictOptions<Method>>,
    options?: NoInfer<CacheEvictOptions<Method>>,
  ) => CacheMark<Method>);

/** Names the caches of those methods of a class that name none. */
export const CacheConfig = createDecorator({
  name: 'CacheConfig',
  on: ['class'],
  needs,
  attributes: (given: CacheNames | CacheConfigOptions): CacheConfigOptions =>
    typeof given === 'string' || Array.isArray(given) ? { cacheNames: given } : (given as CacheConfigOptions),
});
