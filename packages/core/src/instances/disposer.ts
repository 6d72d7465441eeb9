import type { BeanEntry } from '../definitions/bean-entry';
import type { Step } from './step';

/** Undoes one bean. It never throws. */
export type Disposal = () => Step<void>;

/** What creation needs of the stage after it: a bean that fails must undo what it has made. */
export interface Disposer {
  /** Nothing for a bean with nothing to release. */
  disposalOf(entry: BeanEntry, bean: unknown): Disposal | undefined;
}

export function* runDisposals(disposals: readonly Disposal[] = []): Step<void> {
  for (const dispose of disposals.toReversed()) yield* dispose();
}
