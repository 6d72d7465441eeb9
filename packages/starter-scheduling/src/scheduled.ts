import { createDecorator, type Duration, type DurationUnit } from '@vernal/boot';

/** Milliseconds, a `Duration`, or text such as `30s`, `PT1M`, `${poll.every:5s}` or `#{poller.pause}`. */
type Period = number | Duration | string;

/** When a job runs. Give one of `cron`, `fixedRate` and `fixedDelay`, or only `initialDelay` for a single run. */
export interface ScheduledOptions {
  /** Six fields with seconds first, five without, or a macro such as `@daily`. `-` switches the job off. */
  readonly cron?: string;
  /** The time zone of `cron`, such as `Europe/Berlin`. By default the machine's. */
  readonly zone?: string;
  /** From one start to the next. */
  readonly fixedRate?: Period;
  /** From one end to the next start. */
  readonly fixedDelay?: Period;
  /** Before the first run. */
  readonly initialDelay?: Period;
  /** Spring's spellings, for text. */
  readonly fixedRateString?: string;
  readonly fixedDelayString?: string;
  readonly initialDelayString?: string;
  /** The unit of periods that are bare numbers. */
  readonly timeUnit?: DurationUnit;
  /** Runs each tick on one replica only. Text names the lock, which is otherwise named `bean.method`. */
  readonly lock?: boolean | string;
}

/** What a scheduled method is given. */
export interface JobRun {
  /** When this run was due. */
  readonly scheduledAt: Date;
  /** Aborts when shutdown stops waiting for the run, or when its lock may have passed to another replica. */
  readonly signal: AbortSignal;
}

/** Runs a method of a singleton on a schedule. It may be repeated, and the method's runs never overlap. */
export const Scheduled = createDecorator({
  name: 'Scheduled',
  on: ['method'],
  needs: { starter: '@vernal/starter-scheduling' },
  attributes: (options: ScheduledOptions | string): ScheduledOptions =>
    typeof options === 'string' ? { cron: options } : { ...options },
});
