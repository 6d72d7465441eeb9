import type { Logger } from '@vernal/boot';
import type { Job } from './find-jobs';
import type { JobLock, LockProvider } from './lock-provider';
import type { SchedulerClock } from './scheduler-clock';

/** Runs single ticks: never two of one method at a time, under the job's lock if it has one, and without ever rejecting. */
export class JobRunner {
  readonly #running = new Map<string, { readonly ended: Promise<void>; readonly abort: AbortController }>();

  constructor(
    private readonly clock: SchedulerClock,
    private readonly logger: Logger,
    private readonly locks: () => LockProvider,
    private readonly lease: number,
  ) {}

  async run(job: Job, bean: unknown, due: number): Promise<void> {
    if (this.#running.has(job.name)) return this.logger.debug(`${job.name} is still running, and misses a tick`);
    const abort = new AbortController();
    const work = async (): Promise<void> => {
      try {
        await job.invoke(bean, { scheduledAt: new Date(due), signal: abort.signal });
      } catch (error) {
        this.logger.error(`The job ${job.name} failed`, error);
      }
    };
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
    let lock: JobLock | undefined;
    try {
      lock = await this.locks().acquire({ name: job.lock!, tick, lease: this.lease });
    } catch (error) {
      return this.logger.error(`The job ${job.name} misses a tick, because its lock could not be asked for`, error);
    }
    if (!lock) return this.logger.debug(`${job.name} is left to another replica`);
    const stopExtending = this.#keepExtending(job, lock, abort);
    await work();
    await stopExtending();
    try {
      await lock.release(job.trigger.rest);
    } catch (error) {
      this.logger.warn(`The lock of ${job.name} could not be released, and will expire`, error);
    }
  }

  /** Returns the function that ends this. It waits for an extension under way, which would undo a release. */
  #keepExtending(job: Job, lock: JobLock, abort: AbortController): () => Promise<void> {
    let extending: Promise<void> | undefined;
    const extend = async (): Promise<void> => {
      try {
        if (await lock.extend()) return;
        cancel();
        this.logger.error(`The job ${job.name} is still running, and has lost its lock to another replica`);
        abort.abort(new Error('The lock has passed to another replica'));
      } catch (error) {
        this.logger.warn(`The lock of ${job.name} could not be extended`, error);
      }
    };
    const beat = (): void => {
      cancel = this.clock.after(this.lease / 3, beat);
      extending ??= extend().finally(() => (extending = undefined));
    };
    let cancel = this.clock.after(this.lease / 3, beat);
    return async () => {
      cancel();
      await extending;
    };
  }
}
