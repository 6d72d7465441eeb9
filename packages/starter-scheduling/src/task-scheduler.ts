import { AsyncResource } from 'node:async_hooks';
import { MultipleProblemsError, SmartLifecycle, type ApplicationContext } from '@vernal/boot';
import { findJobs } from './find-jobs';
import { invalidSchedule, scheduleOf, type Job } from './job';
import type { JobRunner } from './job-runner';
import type { JobRun, ScheduledOptions } from './scheduled';
import type { SchedulerClock } from './scheduler-clock';

/** A timer overflows after 24 days, and does not notice a machine that has slept or a clock that was set. */
const LONGEST_TIMER = 60_000;

/** Runs the `@Scheduled` methods of a context. It starts last and stops first, and then waits for running jobs. */
export class TaskScheduler extends SmartLifecycle {
  /** How to cancel each job's timer. Missing while the scheduler is stopped. */
  #timers: Map<Job, () => void> | undefined;
  readonly #added = new Set<Job>();
  readonly #outside = new AsyncResource('TaskScheduler');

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
    if ([...jobs, ...this.#added].some(({ lock }) => lock)) await this.runner.prepare();
    const bound: Job[] = [];
    for (const job of jobs) {
      const bean = await this.context.getBeanAsync(job.beanName);
      bound.push({ ...job, invoke: (run) => job.invokeOn(bean, run) });
    }

    this.#timers = new Map();
    for (const job of [...bound, ...this.#added]) this.#begin(job);
  }

  /**
   * Adds a job, which runs as a `@Scheduled` method would, but not before the scheduler has started. Its name is also
   * that of its lock. Returns the function that removes it, and that lets a run which is under way end.
   */
  schedule(name: string, options: ScheduledOptions | string, task: (run: JobRun) => unknown): () => void {
    const request = {
      name,
      label: `The job "${name}"`,
      options: typeof options === 'string' ? { cron: options } : options,
    };
    if (typeof name !== 'string' || !name || typeof task !== 'function')
      throw invalidSchedule(request, new Error('it takes a name, a schedule and a function'));
    const schedule = scheduleOf(this.context, request);
    if (!schedule) return () => undefined;
    const job = { ...schedule, invoke: task };
    this.#added.add(job);
    // A timer inherits what is ambient, and the job must not run in the transaction or the request that adds it.
    this.#outside.runInAsyncScope(() => this.#begin(job));
    return () => {
      this.#added.delete(job);
      this.#timers?.get(job)?.();
      this.#timers?.delete(job);
    };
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

  #begin(job: Job): void {
    this.#plan(job, job.trigger.first(this.clock.now()));
  }

  #plan(job: Job, due: number | undefined): void {
    const timers = this.#timers;
    if (!timers) return;
    if (due === undefined) {
      timers.delete(job);
      this.#added.delete(job);
      return;
    }
    const setAt = this.clock.now();
    const wait = Math.min(Math.max(0, due - setAt), LONGEST_TIMER);
    const wake = (): void => {
      const now = this.clock.now();
      const setBack = job.trigger.isRelative ? Math.max(0, setAt + wait - now) : 0;
      // Node's timers may fire a millisecond early, which is no reason to move the schedule.
      if (now < due) return this.#plan(job, setBack > 1000 ? due - setBack : due);
      void this.runner.run(job, due).then(() => {
        if (this.#timers !== timers || !timers.has(job)) return;
        const endedAt = this.clock.now();
        this.#plan(job, job.trigger.next(job.trigger.isRelative ? Math.min(due, endedAt) : due, endedAt));
      });
    };
    timers.set(job, this.clock.after(wait, wake));
  }
}
