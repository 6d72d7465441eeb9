import { VernalError, type Problem } from '@vernal/context';

/** What a failure report says. The code is that of the error when it is left out. */
export type FailureAnalysis = Omit<Problem, 'code' | 'cause'> & { readonly code?: string };

/**
 * Turns an error that stopped the start into advice. A starter lists one under `FailureAnalyzer` in its manifest.
 * It is constructed, with the environment if there is one, only after a failure.
 */
export interface FailureAnalyzer {
  /** Called for the error and then for each of its causes, until some analyzer answers. */
  analyze(error: unknown): FailureAnalysis | undefined;
}

/** The error and its causes, the outermost first. */
export function causeChain(error: unknown): unknown[] {
  const chain = new Set([error]);
  for (const link of chain) {
    const cause = (link as { cause?: unknown } | null | undefined)?.cause;
    if (cause !== undefined) chain.add(cause);
  }
  return [...chain];
}

/** The message that an error would have with these changes. */
export function restate(
  { code, description, details, place, action }: VernalError,
  changes?: Partial<Problem>,
): string {
  return new VernalError({ code, description, details, place, action, ...changes }).message;
}
