import type { ProceedingJoinPoint } from './join-point';

/** In the order in which one aspect's advice is nested, outermost first. It is Spring's. */
export const ADVICE_KINDS = ['around', 'before', 'after', 'afterReturning', 'afterThrowing'] as const;

/** Advice that is ready to be called. */
export interface Advice {
  readonly kind: (typeof ADVICE_KINDS)[number];
  readonly label: string;
  readonly order: number;
  readonly run: (call: ProceedingJoinPoint, outcome?: unknown) => unknown;
}

/** Advice that has been matched to a method, whose beans may not exist yet. */
export interface Advisor {
  /** The names of the beans that it needs. */
  needs(): readonly string[];
  /** Gives nothing while its aspect is still being made. */
  resolve(): Advice | undefined;
}
