import { inspect } from 'node:util';
import { VernalError, type Logger, type StandardSchema, type Tracer } from '@vernal/boot';
import type { Consumer, Delivery, Verdict } from '../brokers/broker';
import { ENVELOPE_FORMAT, isNewer, payloadOf, type Envelope } from '../jobs/envelope';
import { spanAttributes, type QueueActivity } from '../jobs/queue-activity';
import type { Invoke } from './find-listeners';
import { waitAfter, type ListenerSettings } from './listener-settings';
import type { QueueJob } from './queue-listener';

const COMPLETE: Verdict = { kind: 'complete' };
/** How long a job of a newer format is put aside, for a newer replica to take it. */
const POSTPONEMENT = 5000;

/** Makes one attempt at a job, and decides what becomes of it. So the listener's rules hold whoever has sent it. */
export class JobHandler implements Consumer {
  readonly queue: string;
  readonly concurrency: number;
  #hasMetNewer = false;

  constructor(
    private readonly settings: ListenerSettings,
    private readonly invoke: Invoke,
    private readonly tracer: Tracer,
    private readonly activity: QueueActivity,
    private readonly logger: Logger,
  ) {
    this.queue = settings.queue;
    this.concurrency = settings.concurrency;
  }

  handle(delivery: Delivery): Promise<Verdict> {
    const { envelope } = delivery;
    if (isNewer(envelope)) return Promise.resolve(this.#postpone(envelope.vernal));
    return this.tracer.receive((envelope as Envelope | null | undefined)?.trace, () => this.#attempt(delivery));
  }

  async #attempt(delivery: Delivery): Promise<Verdict> {
    const { queue, schema } = this.settings;
    const began = performance.now();
    let verdict = COMPLETE;
    // Another attempt would not make a payload any better.
    let isAccepted = false;
    const call = (payload: unknown): unknown => {
      isAccepted = true;
      return this.invoke(payload, new RunningJob(queue, delivery));
    };
    try {
      await this.tracer.span(
        `process ${queue}`,
        { kind: 'consumer', attributes: spanAttributes('process', queue, delivery.id) },
        () => {
          const payload = payloadOf(delivery.envelope);
          return schema ? validated(schema, payload).then(call) : call(payload);
        },
      );
    } catch (error) {
      verdict = this.#judge(delivery, error, isAccepted || !isRefusal(error));
    }
    if (!delivery.isWithdrawn) this.activity.attempted(queue, verdict.kind, performance.now() - began);
    return verdict;
  }

  #judge({ id, attempt, isWithdrawn }: Delivery, error: unknown, mayPass: boolean): Verdict {
    const { queue, attempts, backoff, noRetryFor } = this.settings;
    const reason = reasonOf(error);
    const what = `The job ${id} of "${queue}"`;
    if (isWithdrawn) {
      this.logger.debug(`${what} failed after it had gone back to the queue`, error);
      return { kind: 'postpone', delay: 0 };
    }
    if (mayPass && attempt < attempts && !noRetryFor.some((type) => error instanceof type)) {
      const delay = waitAfter(attempt, backoff);
      this.logger.warn(`${what} failed in attempt ${attempt} of ${attempts}, and is tried again in ${delay} ms`, error);
      return { kind: 'retry', delay, reason };
    }
    this.logger.error(`${what} failed in attempt ${attempt}, and is kept as failed`, error);
    return { kind: 'fail', reason };
  }

  #postpone(format: number): Verdict {
    if (!this.#hasMetNewer) {
      this.logger.warn(
        `"${this.queue}" has jobs of format ${format}, and this release of Vernal knows formats up to ${ENVELOPE_FORMAT}. They are kept for a newer one`,
      );
    }
    this.#hasMetNewer = true;
    return { kind: 'postpone', delay: POSTPONEMENT };
  }
}

class RunningJob implements QueueJob {
  readonly id: string;
  readonly attempt: number;
  readonly #delivery: Delivery;

  constructor(
    readonly queue: string,
    delivery: Delivery,
  ) {
    this.id = delivery.id;
    this.attempt = delivery.attempt;
    this.#delivery = delivery;
  }

  get signal(): AbortSignal {
    return this.#delivery.signal;
  }
}

async function validated(schema: StandardSchema, payload: unknown): Promise<unknown> {
  const result = await schema['~standard'].validate(payload);
  if (!result.issues) return (result as { value?: unknown }).value;
  const complaints = result.issues.slice(0, 10).map(({ message, path = [] }) => {
    const steps = [...path].map((step) => String(typeof step === 'object' ? step.key : step));
    return `${['payload', ...steps].join('.')}: ${message}`;
  });
  throw new VernalError({
    code: 'QUEUE_PAYLOAD_INVALID',
    description: `The job does not satisfy the listener's schema (${complaints.join('; ')}).`,
    action: 'Correct the sender and remove the job, or correct the schema and retry it.',
  });
}

/** A schema that throws, as one that asks a database may, has not refused the payload. */
function isRefusal(error: unknown): boolean {
  return error instanceof VernalError && ['QUEUE_PAYLOAD_INVALID', 'QUEUE_JOB_UNREADABLE'].includes(error.code);
}

function reasonOf(error: unknown): string {
  if (error instanceof VernalError) return `${error.code}: ${error.description}`;
  const { name, message } = (error ?? {}) as Partial<Error>;
  if (typeof name === 'string' && typeof message === 'string') return `${name}: ${message}`;
  // BullMQ drops an empty reason, and takes one of its own words for an order.
  return typeof error === 'string' && !/^(bullmq:|$)/.test(error) ? error : inspect(error, { depth: 0 });
}
