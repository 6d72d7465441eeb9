import { VernalError, type Logger } from '@vernal/boot';
import { Broker } from './broker';
import type { BrokerCounts, Consumer, NewJob, StoredFailure, Subscription } from './broker';
import { MemoryQueue } from './memory-queue';

/** Queues for one process, which end with it. */
export class MemoryBroker extends Broker {
  readonly type = 'memory';
  readonly isReachable = true;
  readonly queues = new Map<string, MemoryQueue>();
  #isClosed = false;

  constructor(
    private readonly logger: Logger,
    private readonly isManual = false,
  ) {
    super();
  }

  add(job: NewJob, onSafe?: () => void): Promise<void> {
    if (this.#isClosed) {
      const description = `The job ${job.id} could not be sent to "${job.queue}": the application has closed.`;
      const action = 'End background work in a Lifecycle bean or a @PreDestroy method.';
      return Promise.reject(new VernalError({ code: 'QUEUE_UNAVAILABLE', description, action }));
    }
    this.#queue(job.queue).add(job, onSafe);
    return Promise.resolve();
  }

  /** The outbox's other jobs are left for a process that listens. */
  servedQueues(): string[] | undefined {
    return this.isManual ? undefined : [...this.queues].flatMap(([name, queue]) => (queue.hasConsumer ? name : []));
  }

  subscribe(consumer: Consumer): Promise<Subscription> {
    return Promise.resolve(this.#queue(consumer.queue).subscribe(consumer));
  }

  counts(queue: string): Promise<BrokerCounts> {
    return Promise.resolve(this.queues.get(queue)?.counts ?? { waiting: 0, delayed: 0, active: 0, failed: 0 });
  }

  failed(queue: string, offset: number, limit: number): Promise<StoredFailure[]> {
    return Promise.resolve([...(this.queues.get(queue)?.failed.values() ?? [])].slice(offset, offset + limit));
  }

  retry(name: string, id: string): Promise<boolean> {
    const job = this.queues.get(name)?.failed.get(id)?.job;
    if (job) this.#queue(name).add({ ...job, dueAt: 0 });
    return this.remove(name, id);
  }

  remove(queue: string, id: string): Promise<boolean> {
    return Promise.resolve(this.queues.get(queue)?.failed.delete(id) ?? false);
  }

  check(): Promise<void> {
    return Promise.resolve();
  }

  close(): Promise<void> {
    this.#isClosed = true;
    for (const [name, queue] of this.queues) {
      const lost = queue.close();
      if (lost > 0 && !this.isManual)
        this.logger.warn(`The queue "${name}" is in memory, and loses ${lost} unfinished job${lost > 1 ? 's' : ''}`);
    }
    this.queues.clear();
    return Promise.resolve();
  }

  #queue(name: string): MemoryQueue {
    let queue = this.queues.get(name);
    if (!queue) this.queues.set(name, (queue = new MemoryQueue(this.isManual)));
    return queue;
  }
}
