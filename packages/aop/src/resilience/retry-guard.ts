import type { ApplicationContext } from '@vernal/context';

/** A bean that can forbid a retry, as a transaction manager does where another attempt would be vain or harmful. */
export abstract class RetryGuard {
  /** Asked in the context of the method's caller. */
  abstract allowsRetry(error: unknown): boolean;
}

/** Only those that exist: one that has yet to be made has nothing to guard, and making it might have to wait. */
export function guardsOf(context: ApplicationContext | undefined): RetryGuard[] {
  if (!context) return [];
  const made = new Set(context.getBeanFactory().getSingletonNames());
  const names = context.getBeanNamesForType(RetryGuard).filter((name) => made.has(name));
  return [...names.map((name) => context.getBean<RetryGuard>(name)), ...guardsOf(context.getParent())];
}
