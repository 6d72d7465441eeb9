import type { Store } from './store';

let leaseCount = 0;

/** Keeps nothing. No two leases are alike, so no call waits for another. */
export const noStore: Store = {
  get: () => undefined,
  getOrLease: () => String(++leaseCount),
  fill() {},
  put() {},
  evict() {},
  isWrittenSince: () => false,
};
