import type { MeterRegistry } from '@vernal/starter-actuator';
import { until, type Broker } from './brokers/broker';
import type { QueueActivity } from './jobs/queue-activity';
import type { Outbox } from './outbox/outbox';
import type { QueueCounts } from './queue-template';

const OUTCOMES: Record<string, string> = { complete: 'completed', retry: 'retried', fail: 'failed' };
const BUCKETS = [0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 30, 120, 600];
/** A server that is slow must not hold up a scrape. */
const PATIENCE = 1000;

/** Counts the jobs of the queues that this process knows, for health and for metrics. */
export class QueueMonitor {
  constructor(
    private readonly broker: Broker,
    private readonly outbox: Outbox | undefined,
    private readonly activity: QueueActivity,
    meters: MeterRegistry,
  ) {
    const sent = meters.counter({ name: 'queue_jobs_sent_total', help: 'Jobs sent', labelNames: ['queue'] });
    const attempts = meters.histogram({
      name: 'queue_job_duration_seconds',
      help: 'Attempts at jobs',
      labelNames: ['queue', 'outcome'],
      buckets: BUCKETS,
    });
    activity.observers.push({
      sent: (queue) => sent.inc({ queue }),
      attempted: (queue, kind, millis) => attempts.observe({ queue, outcome: OUTCOMES[kind] }, millis / 1000),
    });
    const jobs = meters.gauge({
      name: 'queue_jobs',
      help: 'Jobs in each state, across all replicas',
      labelNames: ['queue', 'state'],
      collect: async () => {
        const known = await this.#countsAtHand();
        jobs.reset();
        for (const [queue, counts] of known)
          for (const [state, count] of Object.entries(counts)) jobs.set({ queue, state }, count);
      },
    });
  }

  async counts(): Promise<Map<string, QueueCounts>> {
    const outbox = (await this.outbox?.counts()) ?? new Map<string, number>();
    const countsOf = async (queue: string): Promise<[string, QueueCounts]> => [
      queue,
      { ...(await this.broker.counts(queue)), outbox: outbox.get(queue) ?? 0 },
    ];
    return new Map(await Promise.all([...new Set([...this.activity.queues, ...outbox.keys()])].map(countsOf)));
  }

  /** What cannot be asked is left out. The outbox is of most interest just when Redis is away. */
  async #countsAtHand(): Promise<Map<string, Partial<QueueCounts>>> {
    const known = new Map<string, Partial<QueueCounts>>();
    const note = (queue: string, counts: Partial<QueueCounts>): unknown =>
      known.set(queue, { ...known.get(queue), ...counts });
    const queues = [...this.activity.queues];
    const questions = [
      ...queues.map(async (queue) => note(queue, await this.broker.counts(queue))),
      this.outbox?.counts().then((rows) => {
        for (const queue of [...queues, ...rows.keys()]) note(queue, { outbox: rows.get(queue) ?? 0 });
      }),
    ];
    await until(
      AbortSignal.timeout(PATIENCE),
      Promise.allSettled(questions.filter((question) => question !== undefined)),
    );
    return known;
  }
}
