/** Looks a bean up on demand. Arguments go to the constructor or factory when a new instance is made. */
export interface ObjectProvider<T> extends Iterable<T> {
  /** Throws when there is no such bean, when there are several, or when it would have to be waited for. */
  getObject(...args: unknown[]): T;
  getObjectAsync(...args: unknown[]): Promise<T>;
  /** `undefined`, or what `otherwise` gives, when there is none. Several are an error. */
  getIfAvailable(otherwise: () => T): T;
  getIfAvailable(): T | undefined;
  /** `undefined`, or what `otherwise` gives, when there is none, or several without a winner. */
  getIfUnique(otherwise: () => T): T;
  getIfUnique(): T | undefined;
  /** Calls back with what `getIfAvailable` finds. The result is the callback's, so that it can be awaited. */
  ifAvailable<Result>(consumer: (bean: T) => Result): Result | undefined;
  ifUnique<Result>(consumer: (bean: T) => Result): Result | undefined;
  /** Every match in registration order, which is also what `forEach` and `for…of` go through. */
  stream(): T[];
  /** Every match in `@Order`, as `all()` injects them. */
  orderedStream(): T[];
  forEach(consumer: (bean: T) => void): void;
}
