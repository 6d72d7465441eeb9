import { VernalError, type Duration, type Tracer } from '@vernal/boot';
import type { Broker, StoredFailure } from './brokers/broker';
import { payloadOf, seal } from './jobs/envelope';
import { newJobId } from './jobs/job-id';
import { expectKnown, millis, queueName, shown, wholeNumber } from './jobs/options';
import { spanAttributes, type QueueActivity } from './jobs/queue-activity';
import type { Outbox } from './outbox/outbox';

/** Options of `QueueTemplate.send`. */
export interface SendOptions {
  /** How long after this call the job may start: milliseconds, a `Duration`, or text such as `10m`. */
  readonly delay?: number | Duration | string;
}

/** How many of a queue's jobs are in each state. */
export interface QueueCounts {
  readonly waiting: number;
  /** Those with a delay, and those that wait for their next attempt. */
  readonly delayed: number;
  readonly active: number;
  readonly failed: number;
  /** Those that have a row in the outbox. */
  readonly outbox: number;
}

/** A job that gets no further attempt unless it is retried. */
export interface FailedJob {
  readonly id: string;
  readonly queue: string;
  /** As it was sent. Of a job that cannot be read, what is stored. */
  readonly payload: unknown;
  /** The last error's name and message. */
  readonly reason: string;
  readonly attempts: number;
  readonly failedAt: Date;
}

/** Sends jobs to queues, and looks after those that have failed. */
export abstract class QueueTemplate {
  /**
   * Resolves with the job's id, once the job is stored. In a transaction it is stored as part of that, and is delivered
   * only if that commits.
   */
  abstract send(queue: string, payload?: unknown, options?: SendOptions): Promise<string>;
  abstract getCounts(queue: string): Promise<QueueCounts>;
  /** The oldest first, and 100 unless told otherwise. */
  abstract getFailed(
    queue: string,
    range?: { readonly offset?: number; readonly limit?: number },
  ): Promise<FailedJob[]>;
  /** Gives a failed job all its attempts again. Resolves with whether there was one of that id. */
  abstract retryFailed(queue: string, id: string): Promise<boolean>;
  /** The same for all that have failed by now. Resolves with their number. */
  abstract retryAllFailed(queue: string): Promise<number>;
  /** Resolves with whether there was a failed job of that id. */
  abstract removeFailed(queue: string, id: string): Promise<boolean>;
}

export class DefaultQueueTemplate extends QueueTemplate {
  constructor(
    private readonly broker: Broker,
    private readonly outbox: Outbox | undefined,
    private readonly tracer: Tracer,
    private readonly activity: QueueActivity,
  ) {
    super();
  }

  async send(queue: string, payload?: unknown, options?: SendOptions): Promise<string> {
    const dueAt = checked('send', queue, () => {
      if (options === undefined) return 0;
      expectKnown('its options', options, ['delay']);
      return options.delay === undefined ? 0 : Date.now() + millis('delay', options.delay);
    });
    const id = newJobId();
    const onSent = (): void => this.activity.sent(queue);
    await this.tracer.span(`send ${queue}`, { kind: 'producer', attributes: spanAttributes('send', queue, id) }, () => {
      const job = { id, queue, dueAt, envelope: seal(queue, payload, this.tracer.carrier()) };
      return this.outbox?.enlist(job, onSent) ?? this.broker.add(job).then(onSent);
    });
    return id;
  }

  async getCounts(queue: string): Promise<QueueCounts> {
    checked('getCounts', queue, () => undefined);
    // In the order that a job travels, so that one which is under way is not missed.
    const outbox = (await this.outbox?.counts())?.get(queue) ?? 0;
    return { ...(await this.broker.counts(queue)), outbox };
  }

  async getFailed(queue: string, range: { offset?: number; limit?: number } = {}): Promise<FailedJob[]> {
    const [offset, limit] = checked('getFailed', queue, () => {
      expectKnown('its options', range, ['offset', 'limit']);
      return [wholeNumber('offset', range.offset ?? 0, 0), wholeNumber('limit', range.limit ?? 100, 1)] as const;
    });
    return (await this.broker.failed(queue, offset, limit)).map((failure) => failedJob(queue, failure));
  }

  async retryFailed(queue: string, id: string): Promise<boolean> {
    checked('retryFailed', queue, () => expectId(id));
    return this.broker.retry(queue, id);
  }

  async retryAllFailed(queue: string): Promise<number> {
    checked('retryAllFailed', queue, () => undefined);
    let retried = 0;
    // One that fails again meanwhile goes to the end of the list, which the count keeps this from reaching.
    for (let left = (await this.broker.counts(queue)).failed; left > 0; left -= 100) {
      const failures = await this.broker.failed(queue, 0, Math.min(left, 100));
      retried += (await Promise.all(failures.map(({ id }) => this.broker.retry(queue, id)))).filter(Boolean).length;
    }
    return retried;
  }

  async removeFailed(queue: string, id: string): Promise<boolean> {
    checked('removeFailed', queue, () => expectId(id));
    return this.broker.remove(queue, id);
  }
}

export function failedJob(queue: string, { id, envelope, reason, attempts, failedAt }: StoredFailure): FailedJob {
  const job = { id, queue, reason, attempts, failedAt };
  try {
    return { ...job, payload: payloadOf(envelope) };
  } catch {
    return { ...job, payload: envelope };
  }
}

function expectId(id: unknown): void {
  if (typeof id !== 'string' || id === '') throw new Error(`${shown(id)} is no id of a job`);
}

function checked<T>(method: string, queue: unknown, check: () => T): T {
  try {
    queueName(queue);
    return check();
  } catch (error) {
    throw new VernalError({
      code: 'QUEUE_ARGUMENT_INVALID',
      description: `QueueTemplate.${method}() was called wrongly: ${(error as Error).message}.`,
      action: 'Correct the call. Attempts and back-off are options of the @QueueListener.',
    });
  }
}
