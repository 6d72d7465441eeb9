import { VernalError, type Logger } from '@vernal/boot';
import type { RedisConnection, RedisConnectionFactory } from '@vernal/starter-redis';
import type { Queue } from 'bullmq';
import { Broker, detached } from './broker';
import type { BrokerCounts, Consumer, NewJob, StoredFailure, Subscription } from './broker';
import { gatherWrites } from './redis-savings';
import { watchDurability } from './redis-durability';
import { RedisSubscription, type WorkerSettings } from './redis-subscription';

/** BullMQ's codes for a job that does not exist, and for one that is in another state. */
const GONE = [-1, -3];
const UNTRIED = {
  progress: 0,
  attemptsMade: 0,
  attemptsStarted: 0,
  stalledCounter: 0,
  failedReason: '',
  returnvalue: 'null',
};

/** Queues in Redis, through BullMQ. */
export class RedisBroker extends Broker {
  readonly type = 'redis';
  readonly #queues = new Map<string, Queue>();
  readonly #subscriptions = new Set<RedisSubscription>();

  private constructor(
    private readonly connection: RedisConnection,
    private readonly connections: RedisConnectionFactory,
    private readonly settings: WorkerSettings,
    private readonly logger: Logger,
  ) {
    super();
  }

  static async open(connections: RedisConnectionFactory, settings: WorkerSettings, logger: Logger): Promise<Broker> {
    const connection = await connections.createConnection({ name: 'queue' });
    await watchDurability(connection, logger);
    // A script may touch only the keys of one slot.
    const needsTag = connection.isCluster && !/\{.+\}/.test(settings.prefix);
    const prefix = needsTag ? `{${settings.prefix}}` : settings.prefix;
    return new RedisBroker(connection, connections, { ...settings, prefix }, logger);
  }

  get isReachable(): boolean {
    return this.connection.status === 'ready';
  }

  async add({ id, queue, envelope, dueAt }: NewJob, onSafe?: () => void): Promise<void> {
    const timestamp = Date.now();
    const opts = dueAt > timestamp ? { delay: dueAt - timestamp } : {};
    const job = { id, name: queue, data: JSON.stringify(envelope), opts, timestamp, ...UNTRIED };
    gatherWrites(this.connection);
    try {
      // Queue.add() does the same by way of a Job object, for which there is no use here.
      await this.#queue(queue).getBackend().addJob(job, id);
    } catch (error) {
      const advice = 'Send it again later, or in a transaction, whose jobs wait in the outbox until Redis is back.';
      throw this.#unavailable(`The job ${id} could not be sent to "${queue}"`, error, advice);
    }
    onSafe?.();
  }

  servedQueues(): undefined {
    return undefined;
  }

  async subscribe(consumer: Consumer): Promise<Subscription> {
    const subscription = await RedisSubscription.open(consumer, this.connections, this.settings, this.logger);
    this.#subscriptions.add(subscription);
    return { stop: (deadline) => subscription.stop(deadline).finally(() => this.#subscriptions.delete(subscription)) };
  }

  counts(name: string): Promise<BrokerCounts> {
    return this.#ask(name, async (queue) => {
      const counts = await queue.getJobCounts('waiting', 'delayed', 'active', 'failed');
      return { waiting: counts.waiting!, delayed: counts.delayed!, active: counts.active!, failed: counts.failed! };
    });
  }

  failed(name: string, offset: number, limit: number): Promise<StoredFailure[]> {
    return this.#ask(name, async (queue) =>
      (await queue.getJobs(['failed'], offset, offset + limit - 1, true)).map((job) => ({
        id: job.id!,
        envelope: job.data as unknown,
        reason: job.failedReason,
        attempts: job.attemptsMade,
        failedAt: new Date(job.finishedOn ?? Date.now()),
      })),
    );
  }

  retry(name: string, id: string): Promise<boolean> {
    return this.#ask(name, async (queue) => {
      const job = (await isFailed(queue, id)) ? await queue.getJob(id) : undefined;
      try {
        await job?.retry('failed', { resetAttemptsMade: true, resetAttemptsStarted: true });
        return job !== undefined;
      } catch (error) {
        if (GONE.includes((error as { code: number }).code)) return false;
        throw error;
      }
    });
  }

  remove(name: string, id: string): Promise<boolean> {
    return this.#ask(name, async (queue) => (await isFailed(queue, id)) && (await queue.remove(id)) === 1);
  }

  async check(): Promise<void> {
    await this.connection.ping().catch((error: unknown) => {
      throw this.#unavailable('The queues cannot be reached', error);
    });
  }

  async close(): Promise<void> {
    // A stop that has run out of time is still handing its jobs back.
    await Promise.all([...this.#subscriptions].map((subscription) => subscription.stop(AbortSignal.abort())));
    await Promise.all([...this.#queues.values()].map((queue) => queue.close()));
  }

  #queue(name: string): Queue {
    let queue = this.#queues.get(name);
    if (queue) return queue;
    const bullmq = require('bullmq') as typeof import('bullmq');
    const { connection } = this;
    // So that it asks the server nothing as it begins: BullMQ would remember a failure of that for good.
    const quiet = { skipWaitingForReady: true, skipVersionCheck: true, skipMetasUpdate: true };
    queue = detached.runInAsyncScope(
      () => new bullmq.Queue(name, { connection, prefix: this.settings.prefix, ...quiet }),
    );
    // These are the connection's, which reports them itself.
    queue.on('error', () => {});
    this.#queues.set(name, queue);
    return queue;
  }

  async #ask<T>(name: string, question: (queue: Queue) => Promise<T>): Promise<T> {
    try {
      return await question(this.#queue(name));
    } catch (error) {
      throw this.#unavailable(`The queue "${name}" cannot be reached`, error);
    }
  }

  /** Without its cause, which holds the command and so the payload. */
  #unavailable(what: string, error: unknown, action = 'Try again when Redis is back.'): VernalError {
    const reason = this.isReachable ? (error as Error).message.replace(/\.$/, '') : 'there is no connection to Redis';
    return new VernalError({ code: 'QUEUE_UNAVAILABLE', description: `${what}: ${reason}.`, action });
  }
}

/** Asked first, since an id becomes part of a key, and may be any text. */
function isFailed(queue: Queue, id: string): Promise<boolean> {
  return queue.getBackend().isJobInState('failed', id);
}
