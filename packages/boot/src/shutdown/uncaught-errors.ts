import { isPromise } from '@vernal/core/internal';
import type { LoggingSystem } from '../logging/logging-system';
import { endsWithin } from './ends-within';

const FLUSH_MS = 1000;

// The process has one end, so its applications share one listener, and the newest logs for all.
const logs = new Set<() => LoggingSystem>();
/** By each error that a failed start has reported. These share one listener too. */
const exitCodes = new Map<unknown, number>();

/** Logs the errors that nothing catches. As a monitor, it leaves their handling to Node. Returns what takes that back. */
export function logUncaughtErrors(logging: () => LoggingSystem): () => void {
  if (logs.size === 0) process.on('uncaughtExceptionMonitor', onUncaught);
  logs.add(logging);
  return () => {
    if (logs.delete(logging) && logs.size === 0) process.off('uncaughtExceptionMonitor', onUncaught);
  };
}

function onUncaught(error: unknown, origin: string): void {
  if (exitCodes.has(error)) return;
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

/**
 * If nobody catches this reported error, the process ends with `exitCode`, before Node can print it a second time.
 * A caller that catches it is not affected. A monitor, unlike a handler, changes nothing for any other error.
 */
export function exitQuietlyIfUncaught(error: unknown, exitCode: number): void {
  if (exitCodes.size === 0) {
    process.on('uncaughtExceptionMonitor', exitIfReported);
    if (survivesRejections()) process.prependListener('unhandledRejection', exitIfReported);
  }
  exitCodes.set(error, exitCode);
  // Node has dealt with an unhandled rejection by the next turn of the event loop.
  setImmediate(() => {
    exitCodes.delete(error);
    if (exitCodes.size > 0) return;
    process.off('uncaughtExceptionMonitor', exitIfReported);
    process.off('unhandledRejection', exitIfReported);
  });
}

function exitIfReported(error: unknown): void {
  const code = exitCodes.get(error);
  if (code !== undefined) process.exit(code);
}

/** Such a process never makes an exception of the rejection, and would end a failed start with code 0. */
function survivesRejections(): boolean {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
  return process.listenerCount('unhandledRejection') > 0 || /--unhandled[-_]rejections[= ](warn|none)/.test(flags);
}
