/** Looks a bean up on demand. Arguments go to the constructor or factory when a new instance is made. */
export interface ObjectProvider<T> {
  /** Throws when there is no such bean, when there are several, or when it would have to be waited for. */
  getObject(...args: unknown[]): T;
  getObjectAsync(...args: unknown[]): Promise<T>;
  /** `undefined` when there is none. Several are an error. */
  getIfAvailable(): T | undefined;
  /** `undefined` when there is none, or several without a winner. */
  getIfUnique(): T | undefined;
}
