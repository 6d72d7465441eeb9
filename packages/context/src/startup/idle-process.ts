// Several contexts share one listener, so that Node does not warn of a leak when many start at once.
const callbacks = new Set<() => void>();

function notify(): void {
  // Going through the event loop once more makes Node report the next idle moment too.
  setImmediate(() => [...callbacks].at(-1)?.());
}

/**
 * Calls back when the event loop has run dry. Only the newest callback is called each time, as its work may be what
 * the older ones wait for. Returns the function that stops it.
 */
export function onIdleProcess(callback: () => void): () => void {
  if (callbacks.size === 0) process.on('beforeExit', notify);
  callbacks.add(callback);
  return () => {
    if (callbacks.delete(callback) && callbacks.size === 0) process.off('beforeExit', notify);
  };
}
