import { ApplicationContext, Component, VernalError } from '@vernal/boot';
import { Broker } from './brokers/broker';
import type { MemoryBroker } from './brokers/memory-broker';
import { payloadOf } from './jobs/envelope';
import { Outbox } from './outbox/outbox';
import { failedJob, type FailedJob } from './queue-template';

const MOST_ROUNDS = 1000;

/** For tests. While it is a bean, queues are in memory whatever the properties say, and jobs run only in `drain()`. */
@Component({ inject: [ApplicationContext] })
export class ManualQueues {
  constructor(private readonly context: ApplicationContext) {}

  /** The payloads of the jobs that have been sent, and committed if in a transaction, and have not ended. */
  async pending<Payload = unknown>(queue: string): Promise<Payload[]> {
    const jobs = (await this.#queues()).get(queue)?.pending ?? [];
    return jobs.map(({ envelope }) => payloadOf(envelope) as Payload);
  }

  /**
   * Runs jobs one by one, without their delays and back-off, until none is left that has a listener. Resolves with
   * those that have failed for good meanwhile.
   */
  async drain(): Promise<FailedJob[]> {
    const earlier = new Set([...(await this.#queues()).values()].flatMap(({ failed }) => [...failed.values()]));
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const queues = await this.#queues();
      let hasRun = false;
      for (const queue of queues.values()) hasRun = (await queue.runOnce()) || hasRun;
      if (hasRun) continue;
      return [...queues].flatMap(([name, { failed }]) =>
        [...failed.values()].filter((failure) => !earlier.has(failure)).map((failure) => failedJob(name, failure)),
      );
    }
    throw new VernalError({
      code: 'QUEUE_NEVER_EMPTY',
      description: `Jobs were still coming after ${MOST_ROUNDS} rounds of drain().`,
      action: 'Give the job that sends itself again, or that is tried so often, an end for this test.',
    });
  }

  async #queues(): Promise<MemoryBroker['queues']> {
    await this.context.getBeanProvider(Outbox).getIfAvailable()?.relay?.flush();
    return (this.context.getBean(Broker) as MemoryBroker).queues;
  }
}
