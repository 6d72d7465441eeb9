import type { Logger } from '@vernal/boot';
import type { JobLock } from './lock-provider';
import type { SchedulerClock } from './scheduler-clock';

const NOT_RENEWED = 'could not renew its lock in time, so another replica may have it';

/** Keeps the lock of one run, and aborts the run as soon as another replica may have it. */
export class Lease {
  #cancelExpiry: (() => void) | undefined;
  #cancelBeat: (() => void) | undefined;
  #extending: Promise<void> | undefined;
  #isOver = false;

  constructor(
    private readonly job: string,
    private readonly millis: number,
    private readonly abort: AbortController,
    private readonly clock: SchedulerClock,
    private readonly logger: Logger,
  ) {}

  async take(acquire: (onLost: () => void) => Promise<JobLock | undefined>): Promise<JobLock | undefined> {
    const lock = await this.#renewedBy(() => acquire(() => this.#lose(NOT_RENEWED)));
    if (lock) this.#beat(lock);
    return lock;
  }

  /** It waits for an extension under way, which would undo a release. */
  async end(): Promise<void> {
    this.#stop();
    await this.#extending;
  }

  /** The time counts from the question, as the store may have begun the lease at any moment before its answer. */
  async #renewedBy<T>(ask: () => Promise<T>): Promise<T> {
    let [isGranted, hasPassed] = [false, false];
    const expire = (): void => this.#lose(NOT_RENEWED);
    const cancel = this.clock.after(this.millis, () => (isGranted ? expire() : (hasPassed = true)));
    try {
      const answer = await ask();
      isGranted = Boolean(answer) && !this.#isOver;
      if (!isGranted) return answer;
      this.#cancelExpiry?.();
      this.#cancelExpiry = cancel;
      if (hasPassed) expire();
      return answer;
    } finally {
      if (!isGranted) cancel();
    }
  }

  #beat(lock: JobLock): void {
    if (this.#isOver) return;
    this.#cancelBeat = this.clock.after(this.millis / 3, () => {
      this.#beat(lock);
      this.#extending ??= this.#extend(lock).finally(() => (this.#extending = undefined));
    });
  }

  async #extend(lock: JobLock): Promise<void> {
    try {
      if (!(await this.#renewedBy(() => lock.extend())))
        this.#lose('is still running, and has lost its lock to another replica');
    } catch (error) {
      this.logger.warn(`The lock of ${this.job} could not be extended`, error);
    }
  }

  #lose(how: string): void {
    if (this.#isOver) return;
    this.#stop();
    this.logger.error(`The job ${this.job} ${how}`);
    this.abort.abort(new Error('The lock may have passed to another replica'));
  }

  #stop(): void {
    this.#isOver = true;
    this.#cancelBeat?.();
    this.#cancelExpiry?.();
  }
}
