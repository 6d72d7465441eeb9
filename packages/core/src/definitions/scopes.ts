/** Decides how long beans live, by keeping them for whatever is current: a request, a tenant, a job. */
export interface BeanScope {
  /**
   * Returns what is kept under the name, or else keeps and returns the result of `create`. While a bean's set-up
   * waits, that result is a placeholder: keep it as it is. Throws when the scope is not active.
   */
  get(name: string, create: () => unknown): unknown;
  /** Forgets what is kept under the name, without destroying it. */
  remove(name: string): unknown;
  /** When the scope ends, call these newest first and await each. They never throw. */
  registerDestructionCallback(name: string, callback: () => void | Promise<void>): void;
}
