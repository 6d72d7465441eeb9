import { AsyncLocalStorage } from 'node:async_hooks';

/** What an owner has made ambient, and what was ambient before. */
interface Frame {
  readonly owner: object;
  readonly value: unknown;
  readonly outer: Frame | undefined;
}

// Every storage that is enabled slows each `await` of the process. So all owners share one, which the last one disables.
const storage = new AsyncLocalStorage<Frame>();
const owners = new WeakSet<object>();
let ownerCount = 0;

export function enter<Result>(owner: object, value: unknown, work: () => Result): Result {
  if (!owners.has(owner)) ownerCount++;
  owners.add(owner);
  return storage.run({ owner, value, outer: storage.getStore() }, work);
}

/** What the owner has made ambient around the running code, the innermost first. */
export function* ambientOf<T>(owner: object): Generator<T> {
  for (let frame = storage.getStore(); frame; frame = frame.outer) if (frame.owner === owner) yield frame.value as T;
}

export function retire(owner: object): void {
  if (owners.delete(owner) && --ownerCount === 0) storage.disable();
}
