import { types } from 'node:util';
import { isObject } from '../metadata/class';

/**
 * Work that may have to wait, written once for both drivers. A step yields a promise to wait for it, or another step
 * to run that from the task's own stack. `yield*` is for helpers; whatever may recurse from bean to bean is yielded.
 * A step's result never passes through a promise, so a bean with a `then` method of its own stays a value.
 */
export type Step<T = unknown> = Generator<Step | Promise<unknown>, T, unknown>;

/** A real promise, of any realm. Reading `then` would mistake a query builder for one, and wake a lazy stand-in. */
export function isPromise(value: unknown): value is Promise<unknown> {
  return typeof value === 'object' && types.isPromise(value);
}

/** Waits for a factory's or a post-processor's result, if that is a promise. */
export function* settled(result: unknown): Step {
  return isPromise(result) ? yield result : result;
}

/** Waits for a callback. Its result is no bean, so any thenable counts, except the bean returning itself. */
export function* completed(result: unknown, bean?: unknown): Step<void> {
  if (!isObject(result) || result === bean) return;
  if (typeof (result as PromiseLike<unknown>).then === 'function') yield Promise.resolve(result);
}

/** Resolves a promise with a bean as it is. A promise would otherwise call a `then` that the bean has, and adopt the result. */
export function resolveWithValue(resolve: (value: unknown) => void, bean: unknown): void {
  if (!isObject(bean) || types.isProxy(bean) || !('then' in bean)) return resolve(bean);
  const own = Object.getOwnPropertyDescriptor(bean, 'then');
  const hidden = Reflect.defineProperty(bean, 'then', { value: undefined, configurable: true });
  resolve(bean);
  if (own && hidden) Object.defineProperty(bean, 'then', own);
  else if (hidden) Reflect.deleteProperty(bean, 'then');
}
