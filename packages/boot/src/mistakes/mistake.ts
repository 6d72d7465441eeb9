import type { Place } from '@vernal/context';

/** Something that would start without a word, and then not do what its author meant. */
export interface Mistake {
  readonly message: string;
  readonly place?: Place | undefined;
}
