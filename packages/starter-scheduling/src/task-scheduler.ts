import { MultipleProblemsError, SmartLifecycle, type ApplicationContext } from '@vernal/boot';
import { findJobs, type Job } from './find-jobs';
import type { JobRunner } from './job-runner';
import { LockProvider } from './lock-provider';
import type { SchedulerClock } from './scheduler-clock';

/** A timer overflows after 24 days, and does not notice a machine that has slept or a clock that was set. */
const LONGEST_TIMER = 60_000;

/** Runs the `@Scheduled` methods of a context. It starts last and stops first, and then waits for running jobs. */
export class TaskScheduler extends SmartLifecycle {
  /** How to cancel each job's timer. Missing while the scheduler is stopped. */
  #timers: Map<Job, () => void> | undefined;

  constructor(
    private readonly context: ApplicationContext,
    private readonly clock: SchedulerClock,
    private readonly runner: JobRunner,
  ) {
    super();
  }

  async start(): Promise<void> {
    const { jobs, problems } = findJobs(this.context);
    if (problems.length > 1) throw new MultipleProblemsError('MULTIPLE_PROBLEMS', 'Several jobs are wrong.', problems);
    if (problems[0]) throw problems[0];
    if (jobs.some(({ lock }) => lock)) await (await this.context.getBeanAsync(LockProvider)).prepare?.();
    const beans = new Map<Job, unknown>();
    for (const job of jobs) beans.set(job, await this.context.getBeanAsync(job.beanName));

    this.#timers = new Map();
    for (const [job, bean] of beans) this.#plan(job, bean, job.trigger.first(this.clock.now()));
  }

  async stop(deadline: AbortSignal): Promise<void> {
    for (const cancel of this.#timers?.values() ?? []) cancel();
    this.#timers = undefined;
    const abort = (): void => this.runner.abortAll();
    if (deadline.aborted) abort();
    deadline.addEventListener('abort', abort);
    await this.idle();
    deadline.removeEventListener('abort', abort);
  }

  isRunning(): boolean {
    return this.#timers !== undefined;
  }

  /** Resolves when the jobs that are running now have ended. */
  idle(): Promise<void> {
    return this.runner.idle();
  }

  #plan(job: Job, bean: unknown, due: number | undefined): void {
    const timers = this.#timers;
    if (!timers || due === undefined) return;
    const setAt = this.clock.now();
    const wait = Math.min(Math.max(0, due - setAt), LONGEST_TIMER);
    const wake = (): void => {
      const now = this.clock.now();
      const setBack = job.trigger.isRelative ? Math.max(0, setAt + wait - now) : 0;
      // Node's timers may fire a millisecond early, which is no reason to move the schedule.
      if (now < due) return this.#plan(job, bean, setBack > 1000 ? due - setBack : due);
      void this.runner.run(job, bean, due).then(() => {
        if (this.#timers !== timers) return;
        const endedAt = this.clock.now();
        this.#plan(job, bean, job.trigger.next(job.trigger.isRelative ? Math.min(due, endedAt) : due, endedAt));
      });
    };
    timers.set(job, this.clock.after(wait, wake));
  }
}
