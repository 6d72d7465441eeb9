import type { FailureAnalyzer } from '../failure/failure-analyzer';
import { failureReport } from '../failure/failure-report';
import { exitQuietlyIfUncaught } from '../failure/quiet-exit';
import { exitCodeOfFailure } from '../shutdown/exit-codes';
import { tell } from './run-listeners';
import type { RunState } from './run-state';
import { logConditions } from './startup-log';

/** Tells the listeners, prints one report and closes the context. Nothing that goes wrong here may hide the failure. */
export async function handleFailure(run: RunState, error: unknown): Promise<void> {
  const { launch, context, shutdown } = run;
  const attempt = async <T>(what: string, work: () => T): Promise<Awaited<T> | undefined> => {
    try {
      return await work();
    } catch (another) {
      run.logger.warn(`${what} failed too`, another);
      return undefined;
    }
  };

  let exitCode = 0;
  if (!shutdown.isSignalled) {
    exitCode = (await attempt('Finding the exit code', () => exitCodeOfFailure(error, context))) ?? 1;
    for (const listener of run.listeners)
      await attempt('A listener of the failure', () => tell([listener], 'failed', context, error));
    if (!launch.failsQuietly) await report(run, error);
    else launch.takeReport?.(await explain(run, error));
  }
  await shutdown.close();
  shutdown.release();
  await attempt('Flushing the log', () => run.logging.flush());
  if (!launch.failsQuietly) exitQuietlyIfUncaught(error, exitCode);
}

async function report(run: RunState, error: unknown): Promise<void> {
  const { logger } = run;
  for (const warning of run.notes.warnings.splice(0)) logger.warn(warning);
  logConditions(run);
  const text = `APPLICATION FAILED TO START\n\n${await explain(run, error)}\n`;
  if (logger.isEnabled('error')) logger.error(text);
  else console.error(text);
}

async function explain(run: RunState, error: unknown): Promise<string> {
  const { logger, environment } = run;
  // The manifests may be what failed.
  const analyzers = await Promise.resolve()
    .then(() => run.factories.load<FailureAnalyzer>('FailureAnalyzer', ['analyze'], [environment]))
    .catch(() => []);
  const debug = logger.isEnabled('debug') || run.launch.args.includes('--debug');
  return failureReport(error, { analyzers, debug });
}
