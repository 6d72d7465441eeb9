import { ContextClosedEvent, Duration, type ApplicationContext, type Environment, type Logger } from '@vernal/context';
import { onIdleProcess, partsOf, settlesWithin } from '@vernal/context/internal';
import { ApplicationAvailability, AvailabilityChangeEvent, FirstListener } from '../availability/availability';
import type { LoggingSystem } from '../logging/logging-system';
import { exit, exitSoon, stopOnSignals } from './signals';
import { logUncaughtErrors } from './uncaught-errors';

/** Ends one application: readiness goes down, an optional wait, and then the context closes, all under a deadline. */
export class Shutdown {
  /** A signal has asked for it, so a start that ends now has not failed. */
  isSignalled = false;
  /** The exit code, once the start has failed. */
  failureCode: number | undefined;
  /** Whether a runner has yet to finish. Before the classes are read, there may be one. */
  owesRunners = (): boolean => true;
  #hasHooks = false;
  #context: ApplicationContext | undefined;
  #timeout = Duration.ofSeconds(60);
  #isReleased = false;
  readonly #unhooks: (() => void)[] = [];

  constructor(private readonly run: { readonly logging: LoggingSystem; readonly logger: Logger }) {}

  get timeoutMs(): number {
    return this.#timeout.toMillis();
  }

  /** Until this is called, a signal has nothing to clean up. */
  manage(context: ApplicationContext): void {
    const environment = context.getEnvironment();
    const delay = environment.getProperty('spring.lifecycle.shutdown-delay', Duration, Duration.ofMillis(0));
    this.readTimeout(environment);
    this.#context = context;
    context.addApplicationListener(
      new FirstListener(ContextClosedEvent, ({ source }) => source === context && refuseTraffic(context, delay)),
    );
    // A failed start has more to do after the close, and lets go by itself.
    partsOf(context).afterClose.push(() => this.failureCode === undefined && this.release());
  }

  readTimeout(environment: Environment): void {
    this.#timeout = environment.getProperty('spring.lifecycle.shutdown-timeout', Duration, this.#timeout);
  }

  hookSignals(): void {
    this.#hasHooks = true;
    this.#unhooks.push(stopOnSignals(this));
  }

  hookUncaughtErrors(): void {
    this.#unhooks.push(logUncaughtErrors(() => this.run.logging));
  }

  /** Closes the context when the process has nothing left to do. */
  hookIdleProcess(): void {
    if (!this.#hasHooks || this.#isReleased) return;
    const unhook = onIdleProcess(() => {
      unhook();
      void this.#close().then((inTime) => inTime || exit(1));
    });
    this.#unhooks.push(unhook);
  }

  /** Leaves no listener on `process`. */
  release(): void {
    this.#isReleased = true;
    for (const unhook of this.#unhooks.splice(0)) unhook();
  }

  /** Resolves to whether it ended before its deadline. */
  stop(signal: string): Promise<boolean> {
    this.isSignalled = true;
    this.run.logger.info(`Received ${signal}, shutting down`);
    return this.#close();
  }

  /** The code to end with in place of 0, if it has failed or was cut short. */
  exitCodeAfter(signal: string, ofSignal: number): number | undefined {
    if (this.failureCode !== undefined || !this.owesRunners()) return this.failureCode;
    this.run.logger.warn(`${signal} came before the start and its runners were done, so the exit code is ${ofSignal}`);
    return ofSignal;
  }

  onForcedExit(signal: string): void {
    this.run.logger.warn(`Received a second ${signal}, exiting without waiting for ${this.#pending()}`);
  }

  async #close(): Promise<boolean> {
    const inTime = await settlesWithin(this.timeoutMs, this.closeContext());
    if (!inTime) this.logMissedDeadline();
    return inTime;
  }

  async closeContext(): Promise<void> {
    await this.#context?.close();
  }

  /** Whatever hangs after a failed start would keep the process alive, also for a caller that catches the failure. */
  exitSoon(): void {
    if (this.#hasHooks) exitSoon(this.failureCode ?? 1);
  }

  logMissedDeadline(): void {
    this.run.logger.error(
      `The shutdown did not end within ${String(this.#timeout)} (spring.lifecycle.shutdown-timeout). It hung in ${this.#pending()}`,
    );
  }

  #pending(): string {
    return (this.#context && partsOf(this.#context).waits.describe().join('; ')) || 'the close';
  }
}

/** The wait lets a load balancer notice, while requests are still served. */
async function refuseTraffic(context: ApplicationContext, delay: Duration): Promise<void> {
  const { waits, logger } = partsOf(context);
  const wasReady = context.getBean(ApplicationAvailability).getReadinessState() === 'ACCEPTING_TRAFFIC';
  await AvailabilityChangeEvent.publish(context, 'REFUSING_TRAFFIC').catch((error: unknown) => {
    logger.error('A listener of AvailabilityChangeEvent failed', error);
  });
  if (!wasReady || delay.isZero()) return;
  await waits.track('spring.lifecycle.shutdown-delay', new Promise((resolve) => setTimeout(resolve, delay.toMillis())));
}
