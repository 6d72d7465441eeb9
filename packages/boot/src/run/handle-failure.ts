import { messageOf, VernalError, type ApplicationContext } from '@vernal/context';
import { partsOf } from '@vernal/context/internal';
import { hasMethod, isObject } from '@vernal/core/internal';
import { causeChain, type FailureAnalyzer } from '../failure/failure-analyzer';
import { failureReport, type ReportOptions } from '../failure/failure-report';
import { endsWithin } from '../shutdown/ends-within';
import { exitCodeOfFailure } from '../shutdown/exit-codes';
import { exitQuietlyIfUncaught } from '../shutdown/uncaught-errors';
import type { RunState } from './run-state';
import { logConditions } from './startup-log';

const FLUSH_MS = 2000;

interface FirstFailure {
  readonly error: Error;
  readonly reported: Promise<void>;
  /** In epoch milliseconds. */
  readonly deadline: number;
}

/**
 * Ends a start that has failed: one report before all else, then the listeners and the close, under one deadline.
 * Nothing that goes wrong here may hide the failure.
 */
export class Failure {
  #first: FirstFailure | undefined;
  #refreshing: Promise<unknown> | undefined;
  #hasRefreshed = false;
  #hasAbandonedWork = false;

  constructor(private readonly run: RunState) {}

  /** Rejects as soon as the refresh fails. By itself that rejects only when it has undone its work, which may hang. */
  watchRefresh(context: ApplicationContext): Promise<void> {
    const { waits, lifecycle } = partsOf(context);
    return new Promise((resolve, reject) => {
      waits.onFailure = async (thrown) => {
        // A close has ended the refresh, which then says so itself.
        if (lifecycle.isCancelled && !this.#first) return;
        const { error, reported } = this.#begin(thrown);
        reject(error);
        await reported;
      };
      this.#refreshing = (this.run.launch.stopAt === 'checked' ? context.check() : context.refresh())
        .then(() => void (this.#hasRefreshed = true))
        .then(resolve, reject)
        .finally(() => (waits.onFailure = undefined));
    });
  }

  /** Gives the error that `run()` rejects with. */
  async handle(thrown: unknown): Promise<Error> {
    const { launch, shutdown, logging } = this.run;
    const wasStopped = shutdown.isSignalled && !this.#first;
    const { error, reported, deadline } = this.#begin(thrown, wasStopped);
    await reported;

    const timeLeft = (): number => deadline - Date.now();
    const ending = wasStopped ? shutdown.closeContext() : this.#windDown(error, timeLeft);
    const inTime = await endsWithin(timeLeft(), ending);
    if (!inTime) shutdown.logMissedDeadline();
    if (!inTime || this.#hasAbandonedWork) shutdown.exitSoon();
    shutdown.release();
    const flushing = this.#attempt('Flushing the log', () => logging.flush());
    await endsWithin(FLUSH_MS, flushing);
    if (!launch.failsQuietly) exitQuietlyIfUncaught(error, shutdown.failureCode ?? 0);
    return error;
  }

  #begin(thrown: unknown, wasStopped = false): FirstFailure {
    if (this.#first) return this.#first;
    const { shutdown } = this.run;
    // Node wraps a rejection that is no error, and would then print it as a new failure.
    const isError = isObject(thrown) && Object.hasOwn(thrown, 'stack');
    const error = isError
      ? (thrown as Error)
      : new VernalError({ code: 'START_FAILED', description: messageOf(thrown), cause: thrown });
    if (!wasStopped) shutdown.failureCode = 1;
    const reported = this.#attempt('The report', () =>
      wasStopped ? this.#noteLateFailure(error) : this.#report(error),
    );
    return (this.#first = { error, reported, deadline: Date.now() + shutdown.timeoutMs });
  }

  /** Each step that may hang gets half of the time that is left, so that the later ones still get theirs. */
  async #windDown(error: Error, timeLeft: () => number): Promise<void> {
    const { context, shutdown, listeners, logger } = this.run;
    const abandon = (what: string): void => {
      logger.warn(`Closing without waiting any longer for ${what}`);
      this.#hasAbandonedWork = true;
    };
    if (!(await endsWithin(timeLeft() / 2, this.#refreshing))) {
      const { waits } = partsOf(context!);
      if (waits.abandonFailedWork()) abandon(waits.describe().join('; '));
      await endsWithin(timeLeft() / 2, this.#refreshing);
    }

    const tellListeners = async (): Promise<void> => {
      const living = this.#hasRefreshed ? context : undefined;
      shutdown.failureCode =
        (await this.#attempt('Finding the exit code', () => exitCodeOfFailure(error, living))) ?? 1;
      for (const listener of listeners.filter((each) => hasMethod(each, 'failed')))
        await this.#attempt('A listener of the failure', () => listener.failed!(context, error));
    };
    if (!(await endsWithin(timeLeft() / 2, tellListeners()))) abandon('a listener of the failure');
    await this.#refreshing;
    await shutdown.closeContext();
  }

  async #report(error: Error): Promise<void> {
    const { run } = this;
    const { logger, launch } = run;
    if (launch.failsQuietly) return launch.takeReport?.(await this.#explain(error));
    for (const warning of run.warnings.splice(0)) logger.warn(warning);
    logConditions(run);
    const text = `APPLICATION FAILED TO START\n\n${await this.#explain(error)}\n`;
    if (logger.isEnabled('error')) logger.error(text);
    else console.error(text);
  }

  /** After a signal the start has not failed. But what a bean or a runner threw meanwhile is not to be lost. */
  #noteLateFailure(error: Error): void {
    const thrown = causeChain(error).find((link) => !(link instanceof VernalError));
    if (thrown !== undefined) this.run.logger.warn('The start met an error during the shutdown', thrown);
  }

  async #explain(error: Error): Promise<string> {
    const { run } = this;
    const options: ReportOptions = { debug: run.logger.isEnabled('debug') || run.launch.args.includes('--debug') };
    try {
      options.surroundings = { starters: run.starters, root: run.resourceLoader.applicationRoot };
      options.analyzers = await run.factories.load<FailureAnalyzer>('FailureAnalyzer', ['analyze'], [run.environment]);
    } catch {
      // The manifests, or an analyzer, may be what failed. The report makes do with what came before.
    }
    return failureReport(error, options);
  }

  async #attempt<T>(what: string, work: () => T): Promise<Awaited<T> | undefined> {
    try {
      return await work();
    } catch (another) {
      this.run.logger.warn(`${what} failed too`, another);
      return undefined;
    }
  }
}
