import type { Logger, Span, Tracer } from '@vernal/boot';
import type { Job } from './job';
import { Lease } from './lease';
import type { JobLock, LockProvider } from './lock-provider';
import type { SchedulerClock } from './scheduler-clock';

/** Runs single ticks: never two of one method at a time, under the job's lock if it has one, and without ever rejecting. */
export class JobRunner {
  readonly #running = new Map<string, { readonly ended: Promise<void>; readonly abort: AbortController }>();
  #locks: Promise<LockProvider> | undefined;

  constructor(
    private readonly clock: SchedulerClock,
    private readonly logger: Logger,
    private readonly findLocks: () => Promise<LockProvider>,
    private readonly lease: number,
    private readonly tracer?: Tracer,
  ) {}

  /** Makes the locks ready, once. After a failure the next call tries again. */
  prepare(): Promise<LockProvider> {
    const prepare = async (): Promise<LockProvider> => {
      const locks = await this.findLocks();
      await locks.prepare?.();
      return locks;
    };
    return (this.#locks ??= prepare().catch((error) => {
      this.#locks = undefined;
      throw error;
    }));
  }

  async run(job: Job, due: number): Promise<void> {
    if (this.#running.has(job.name)) {
      const isLast = job.trigger.next(due, due) === undefined;
      return this.logger[isLast ? 'warn' : 'debug'](
        `${job.name} is still running, and misses ${isLast ? 'its only' : 'a'} tick`,
      );
    }
    const abort = new AbortController();
    const invoke = async (span?: Span): Promise<void> => {
      try {
        await job.invoke({ scheduledAt: new Date(due), signal: abort.signal });
      } catch (error) {
        span?.fail(error);
        this.logger.error(`The job ${job.name} failed`, error);
      }
    };
    const { tracer } = this;
    const work = (): Promise<void> =>
      tracer ? tracer.receive(undefined, () => tracer.span(`task ${job.name}`, {}, invoke)) : invoke();
    const ended = job.lock ? this.#locked(job, due, abort, work) : work();
    this.#running.set(job.name, { ended, abort });
    await ended;
    this.#running.delete(job.name);
  }

  async idle(): Promise<void> {
    await Promise.all([...this.#running.values()].map(({ ended }) => ended));
  }

  abortAll(): void {
    for (const [name, { abort }] of this.#running) {
      this.logger.warn(`The job ${name} is still running, and shutdown can wait no longer`);
      abort.abort(new Error('The application is shutting down'));
    }
  }

  async #locked(job: Job, tick: number, abort: AbortController, work: () => Promise<void>): Promise<void> {
    const lease = new Lease(job.name, this.lease, abort, this.clock, this.logger);
    let lock: JobLock | undefined;
    try {
      const locks = await this.prepare();
      lock = await lease.take((onLost) => locks.acquire({ name: job.lock!, tick, lease: this.lease, onLost }));
    } catch (error) {
      return this.logger.error(`The job ${job.name} misses a tick, because its lock could not be asked for`, error);
    }
    if (!lock) return this.logger.debug(`${job.name} is left to another replica`);
    if (!abort.signal.aborted) await work();
    await lease.end();
    try {
      await lock.release(job.trigger.rest);
    } catch (error) {
      this.logger.warn(`The lock of ${job.name} could not be released, and will expire`, error);
    }
  }
}
