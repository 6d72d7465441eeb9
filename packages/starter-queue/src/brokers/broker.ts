import { AsyncResource } from 'node:async_hooks';

export interface NewJob {
  readonly id: string;
  readonly queue: string;
  readonly envelope: unknown;
  /** Not before this time, or 0. */
  readonly dueAt: number;
}

/** One attempt at a job. */
export class Delivery {
  // Made on demand: few listeners ask for the signal, and it costs more than the rest of a delivery.
  #controller: AbortController | undefined;
  /** The job has gone back to its queue, so what becomes of this attempt does not count. */
  isWithdrawn = false;

  constructor(
    readonly id: string,
    readonly attempt: number,
    readonly envelope: unknown,
  ) {}

  get signal(): AbortSignal {
    return (this.#controller ??= new AbortController()).signal;
  }

  withdraw(reason: string): void {
    this.isWithdrawn = true;
    (this.#controller ??= new AbortController()).abort(new Error(reason));
  }
}

/** What is to become of a job. To postpone it uses no attempt up. */
export type Verdict =
  | { readonly kind: 'complete' }
  | { readonly kind: 'retry'; readonly delay: number; readonly reason: string }
  | { readonly kind: 'fail'; readonly reason: string }
  | { readonly kind: 'postpone'; readonly delay: number };

export interface Consumer {
  readonly queue: string;
  readonly concurrency: number;
  /** Never rejects. */
  handle(delivery: Delivery): Promise<Verdict>;
}

export interface Subscription {
  /** Takes no more jobs, and waits for those that run. At the deadline it hands them back. */
  stop(deadline: AbortSignal): Promise<void>;
}

export interface BrokerCounts {
  readonly waiting: number;
  readonly delayed: number;
  readonly active: number;
  readonly failed: number;
}

export interface StoredFailure {
  readonly id: string;
  readonly envelope: unknown;
  readonly reason: string;
  readonly attempts: number;
  readonly failedAt: Date;
}

/** Holds jobs and hands them out. What an attempt's result means is the consumer's business. */
export abstract class Broker {
  abstract readonly type: 'memory' | 'redis';
  /** As far as is known without asking. */
  abstract readonly isReachable: boolean;

  /**
   * Adding a job that it holds already does nothing. It calls `onSafe` once the job needs no copy elsewhere: when it
   * is stored for good, or else when it has ended.
   */
  abstract add(job: NewJob, onSafe?: () => void): Promise<void>;
  /** The only queues whose jobs it could ever hand out, if there is such a limit. */
  abstract servedQueues(): string[] | undefined;
  abstract subscribe(consumer: Consumer): Promise<Subscription>;
  abstract counts(queue: string): Promise<BrokerCounts>;
  /** The oldest first. */
  abstract failed(queue: string, offset: number, limit: number): Promise<StoredFailure[]>;
  /** Each returns whether there was such a failed job. */
  abstract retry(queue: string, id: string): Promise<boolean>;
  abstract remove(queue: string, id: string): Promise<boolean>;
  /** Rejects unless jobs could be added now. */
  abstract check(): Promise<void>;
  abstract close(): Promise<void>;
}

/** Made as the package loads, so that what runs in it is in no sender's transaction, request or trace. */
export const detached = new AsyncResource('vernal.queue');

export const SHUTDOWN = 'The application is shutting down, and the job has been handed back';

/** Resolves when the work has settled, or at the deadline if that comes first. */
export function until(deadline: AbortSignal, work: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      deadline.removeEventListener('abort', end);
      resolve();
    };
    work.then(end, end);
    if (deadline.aborted) end();
    else deadline.addEventListener('abort', end);
  });
}
