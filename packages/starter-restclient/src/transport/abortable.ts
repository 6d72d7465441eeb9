import { setMaxListeners } from 'node:events';

/** Rejects with the signal's reason as soon as it aborts, also where the work takes no notice. */
export function abortable<T>(work: T | PromiseLike<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    if (signal.aborted) abort();
    else signal.addEventListener('abort', abort);
    void Promise.resolve(work)
      .then(resolve, reject)
      .then(() => signal.removeEventListener('abort', abort));
  });
}

/** Aborts a controller with a signal. Returns what undoes that, which `AbortSignal.any` has no way to. */
export function follow(signal: AbortSignal | undefined, controller: AbortController): () => void {
  const abort = (): void => controller.abort(signal?.reason);
  // One signal may serve any number of calls, and Node 20 warns of the eleventh listener.
  if (signal instanceof AbortSignal) setMaxListeners(0, signal);
  if (signal?.aborted) abort();
  else signal?.addEventListener('abort', abort);
  return () => signal?.removeEventListener('abort', abort);
}
