// Shared by all applications, so that many failures add one listener.
const exitCodes = new Map<unknown, number>();

export function isReported(error: unknown): boolean {
  return exitCodes.has(error);
}

function exitIfReported(error: unknown): void {
  const code = exitCodes.get(error);
  if (code !== undefined) process.exit(code);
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

/** Such a process never makes an exception of the rejection, and would end a failed start with code 0. */
function survivesRejections(): boolean {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
  return process.listenerCount('unhandledRejection') > 0 || /--unhandled[-_]rejections[= ](warn|none)/.test(flags);
}
