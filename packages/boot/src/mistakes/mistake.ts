import type { Place } from '@vernal/context';

/** Is told of something that would start without a word, and then not do what its author meant. */
export type Warn = (message: string, place?: Place) => void;

/** The source text of classes and functions, which shows what they leave no other trace of. */
export function codeOf(functions: readonly object[]): string {
  return functions.map((each) => Function.prototype.toString.call(each)).join('\n');
}
