import { settlesWithin, shutdownSignals } from '@vernal/context/internal';
import type { Shutdown } from './shutdown';

const EXIT_CODES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143, SIGBREAK: 149 } as const;
type Signal = keyof typeof EXIT_CODES;

/** One Ctrl-C arrives twice under npm, which passes on what the terminal has already sent. */
const ECHO_MS = 50;
const ECHO_GRACE_MS = 2000;
/** For the application's own signal handlers to finish. */
const OTHERS_GRACE_MS = 1000;

// The process has one exit, so its applications share one set of listeners.
const applications = new Set<Shutdown>();
let firstSignalAt: number | undefined;

/** Shuts the application down on a signal. Returns the function that takes that back. */
export function stopOnSignals(application: Shutdown): () => void {
  // Ours comes first, since a `once` listener before it would be gone by the time that it looks for others.
  if (applications.size === 0)
    for (const signal of shutdownSignals()) process.prependListener(signal, onSignal as NodeJS.SignalsListener);
  applications.add(application);
  return () => {
    if (!applications.delete(application) || applications.size > 0) return;
    for (const signal of shutdownSignals()) process.off(signal, onSignal);
  };
}

function onSignal(signal: Signal): void {
  if (firstSignalAt === undefined) {
    firstSignalAt = Date.now();
    void stopAll(signal);
  } else {
    setTimeout(forceExit, Date.now() - firstSignalAt < ECHO_MS ? ECHO_GRACE_MS : 0, signal).unref();
  }
}

async function stopAll(signal: Signal): Promise<void> {
  const hasOtherListeners = process.listenerCount(signal) > 1;
  const stopping = [...applications].reverse();
  // Only at the very end is it known whether a runner finished, and other code may have set 0 or called `exit` by then.
  process.once('exit', (code) => {
    if (code !== 0) return;
    process.exitCode = stopping.map((each) => each.exitCodeAfter(signal, EXIT_CODES[signal])).find(Boolean) ?? 0;
  });
  let inTime = true;
  // The newest first: it may be a child of an older one.
  for (const application of stopping) inTime = (await application.stop(signal)) && inTime;
  if (!inTime) await exit(1);
  else if (hasOtherListeners) setTimeout(() => void exit(), OTHERS_GRACE_MS).unref();
  else await exit();
}

function forceExit(signal: Signal): void {
  for (const application of applications) application.onForcedExit(signal);
  process.exit(EXIT_CODES[signal]);
}

/** Leaves the application's own code a moment first. */
export function exitSoon(code: number): void {
  setTimeout(() => void exit(Number(process.exitCode) || code), OTHERS_GRACE_MS).unref();
}

/** Ends the process, whatever timers or sockets are left, once what it has printed has been written. */
export async function exit(code?: number): Promise<never> {
  const pending = [process.stdout, process.stderr].filter((stream) => stream.writableLength > 0);
  await settlesWithin(
    OTHERS_GRACE_MS,
    Promise.all(pending.map((stream) => new Promise((resolve) => stream.write('', resolve)))),
  );
  process.exit(code ?? process.exitCode);
}
