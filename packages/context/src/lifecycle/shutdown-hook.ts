import { onIdleProcess } from '../startup/idle-process';

/** Windows never sends SIGTERM. There, Ctrl-Break is SIGBREAK, and a console that is being closed sends SIGHUP. */
export function shutdownSignals(platform = process.platform): NodeJS.Signals[] {
  return platform === 'win32' ? ['SIGINT', 'SIGTERM', 'SIGBREAK', 'SIGHUP'] : ['SIGINT', 'SIGTERM'];
}

// The process has one exit, so its contexts share one set of listeners.
const hooks = new Set<() => Promise<void>>();

/** Calls `close` on a signal and when the event loop runs dry. Returns the function that takes that back. */
export function closeOnExit(close: () => Promise<void>): () => void {
  // Ours comes first, since a `once` listener before it would be gone by the time that it looks for others.
  if (hooks.size === 0) for (const signal of shutdownSignals()) process.prependListener(signal, onSignal);
  hooks.add(close);
  const unwatch = onIdleProcess(() => void close());
  return () => {
    unwatch();
    if (hooks.delete(close) && hooks.size === 0) stopListening();
  };
}

function stopListening(): void {
  for (const signal of shutdownSignals()) process.off(signal, onSignal);
}

function onSignal(signal: NodeJS.Signals): void {
  // A second signal then ends the process at once.
  stopListening();
  void closeAll(process.listenerCount(signal) === 0);
}

/** The newest first: it may be a child of an older one. Where others listen for the signal, the exit is theirs. */
async function closeAll(thenExit: boolean): Promise<void> {
  for (const close of [...hooks].reverse()) await close();
  if (thenExit) process.exit();
}
