import { createDecorator, type AbstractClass, type Duration, type StandardSchema } from '@vernal/boot';

/** Milliseconds, a `Duration`, or text such as `30s` or `${mail.pause:5s}`. */
type Period = number | Duration | string;

/** The wait before the second attempt is `delay`, and each later one is `multiplier` times the one before. */
export interface BackoffOptions {
  readonly delay?: Period;
  readonly multiplier?: number | string;
  readonly maxDelay?: Period;
}

/** What is left out comes from `spring.queue.listener.*`. Text may hold `${placeholders}`. */
export interface QueueListenerOptions {
  /** Validates the payload, and the method gets its output. A job that it refuses fails without a retry. */
  readonly schema?: StandardSchema;
  /** How many of the queue's jobs this process runs at once. */
  readonly concurrency?: number | string;
  /** How often a job is tried in all, before it is kept as failed. */
  readonly attempts?: number | string;
  /** A bare period is the same wait every time. */
  readonly backoff?: Period | BackoffOptions;
  /** Errors that fail the job at once. */
  readonly noRetryFor?: AbstractClass | readonly AbstractClass[];
}

/** What a listener is given after the payload. */
export interface QueueJob {
  /** What `send` returned. It is the same when a job is delivered again, so it serves to recognise one. */
  readonly id: string;
  readonly queue: string;
  /** From 1. */
  readonly attempt: number;
  /** Aborts when the job has gone back to the queue: shutdown could wait no longer, or its lock was lost. */
  readonly signal: AbortSignal;
}

export interface ListenerAttributes {
  readonly queue: string;
  readonly options: QueueListenerOptions;
}

/** Has a method of a singleton do the jobs of a queue. A job is done when the method's promise resolves. */
export const QueueListener = createDecorator({
  name: 'QueueListener',
  on: ['method'],
  needs: { starter: '@vernal/starter-queue' },
  attributes: (queue: string, options: QueueListenerOptions = {}): ListenerAttributes => ({ queue, options }),
});
