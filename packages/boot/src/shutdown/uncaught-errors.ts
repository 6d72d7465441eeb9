import { isPromise } from '@vernal/core/internal';
import { isReported } from '../failure/quiet-exit';
import type { LoggingSystem } from '../logging/logging-system';
import { endsWithin } from './ends-within';

const FLUSH_MS = 1000;

// The process has one end, so its applications share one listener, and the newest logs for all.
const logs = new Set<() => LoggingSystem>();

/** Logs the errors that nothing catches. As a monitor, it leaves their handling to Node. Returns what takes that back. */
export function logUncaughtErrors(logging: () => LoggingSystem): () => void {
  if (logs.size === 0) process.on('uncaughtExceptionMonitor', onUncaught);
  logs.add(logging);
  return () => {
    if (logs.delete(logging) && logs.size === 0) process.off('uncaughtExceptionMonitor', onUncaught);
  };
}

function onUncaught(error: unknown, origin: string): void {
  if (isReported(error)) return;
  const isFatal = process.listenerCount('uncaughtException') === 0 && !process.hasUncaughtExceptionCaptureCallback();
  const what = origin === 'unhandledRejection' ? 'Nothing handled a rejected promise' : 'Nothing caught an exception';
  try {
    const logging = [...logs].at(-1)!();
    logging.getLogger('vernal.boot').error(isFatal ? `${what}, so the process ends` : what, error);
    const flushed = isFatal ? logging.flush() : undefined;
    if (isPromise(flushed)) endAfter(flushed, error);
  } catch {
    // A log that fails must not take the place of the error, which Node is about to print.
  }
}

/** Holds the end up for a log that writes asynchronously. */
function endAfter(flushed: Promise<unknown>, error: unknown): void {
  process.on('uncaughtException', () => {});
  process.exitCode = 1;
  void endsWithin(FLUSH_MS, flushed).then(() => {
    console.error(error);
    process.exit(1);
  });
}
