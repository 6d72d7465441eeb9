import type { BeanEntry } from '../definitions/bean-entry';
import type { BeanPlan } from '../plans/plan';
import type { Creation } from './creation';

/** What has been made of one definition, and whom it has met. */
class Slot {
  /** A finished singleton, which anyone may have. A null bean is `null`. */
  isReady = false;
  instance: unknown = undefined;
  /** The singleton's creation, until it is ready. */
  creation: Creation | undefined = undefined;
  /** How many instances are being made now. */
  underway = 0;
  /** Its factory gave a promise, so a caller of that factory method expects one. */
  madeAsynchronously = false;
  /** A `FactoryBean`'s product, which is cached and raced for like a singleton. */
  product: BeanEntry | undefined = undefined;
  scopedProxy: object | undefined = undefined;
  dependencies: Set<BeanEntry> | undefined = undefined;
  /** Those of them that it got only through a provider, a stand-in or a lookup method. */
  late: Set<BeanEntry> | undefined = undefined;
  dependents: Set<BeanEntry> | undefined = undefined;
}

const slots = new WeakMap<BeanEntry, Slot>();

export function slotOf(entry: BeanEntry): Slot {
  let slot = slots.get(entry);
  if (!slot) slots.set(entry, (slot = new Slot()));
  return slot;
}

/** A finished, ordinary singleton, for which there is nothing to do. Nothing for any other bean. */
export function atHand({ entry, itself, requiredType }: BeanPlan): unknown {
  if (itself || requiredType || entry.isFactoryBean || entry.definition.scopedProxy) return undefined;
  return slots.get(entry)?.instance ?? undefined;
}
