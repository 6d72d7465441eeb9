import { VernalError } from '@vernal/core';

// Several contexts share one listener, so that Node does not warn of a leak when many start at once.
const callbacks = new Map<() => void, { isLastResort: boolean }>();

function notify(): void {
  // Going through the event loop once more makes Node report the next idle moment too.
  setImmediate(() => {
    const all = [...callbacks];
    (all.findLast(([, { isLastResort }]) => !isLastResort) ?? all.at(-1))?.[0]();
  });
}

/**
 * Calls back when the event loop has run dry. Only the newest callback is called each time, as its work may be what
 * the older ones wait for. A last resort waits for all the others. Returns the function that stops it.
 */
export function onIdleProcess(callback: () => void, { isLastResort = false } = {}): () => void {
  if (callbacks.size === 0) process.on('beforeExit', notify);
  callbacks.set(callback, { isLastResort });
  return () => {
    if (callbacks.delete(callback) && callbacks.size === 0) process.off('beforeExit', notify);
  };
}

/** Rejects when nothing is left in the process that could settle the work, which would otherwise be a silent exit. */
export function watchForIdleProcess<T>(what: string, work: Promise<T>, awaited: () => readonly string[]): Promise<T> {
  let unwatch: () => void;
  const stuck = new Promise<never>((_resolve, reject) => {
    unwatch = onIdleProcess(() => reject(neverSettles(what, awaited())));
  });
  return Promise.race([work, stuck]).finally(() => unwatch());
}

function neverSettles(what: string, awaited: readonly string[]): VernalError {
  return new VernalError({
    code: 'PROMISE_NEVER_SETTLES',
    description: `${what} waits for a promise that can never settle: no timer, socket or other work is left to do it.`,
    details: [['Waits for', awaited.join('\n')]],
    action: 'Look there for a promise with a path that calls neither resolve nor reject.',
  });
}
