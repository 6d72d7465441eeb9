import { VernalError, type Logger } from '@vernal/boot';
import type { RedisConnection, RedisConnectionFactory } from '@vernal/starter-redis';
import type { JobJson, Queue } from 'bullmq';
import { parseEnvelope } from '../jobs/envelope';
import { Broker, detached } from './broker';
import type { BrokerCounts, Consumer, NewJob, StoredFailure, Subscription } from './broker';
import type { WorkerSettings } from './bull-worker';
import { gatherWrites } from './redis-savings';
import { watchDurability } from './redis-durability';
import { RedisSubscription } from './redis-subscription';
import { Replicas } from './replicas';

/** BullMQ's codes for a job that does not exist, and for one that is in another state. */
const GONE = [-1, -3];

/** Queues in Redis, through BullMQ. */
export class RedisBroker extends Broker {
  readonly type = 'redis';
  readonly #queues = new Map<string, Queue>();
  readonly #subscriptions = new Set<RedisSubscription>();
  readonly #replicas: Replicas;

  private constructor(
    private readonly connection: RedisConnection,
    private readonly connections: RedisConnectionFactory,
    private readonly settings: WorkerSettings,
    private readonly logger: Logger,
  ) {
    super();
    this.#replicas = new Replicas(connection, `${settings.prefix}:replicas`, logger);
  }

  static async open(connections: RedisConnectionFactory, settings: WorkerSettings, logger: Logger): Promise<Broker> {
    const connection = await connections.createConnection({ name: 'queue' });
    gatherWrites(connection);
    await watchDurability(connection, logger);
    // A script may touch only the keys of one slot.
    const needsTag = connection.isCluster && !/\{.+\}/.test(settings.prefix);
    const prefix = needsTag ? `{${settings.prefix}}` : settings.prefix;
    return new RedisBroker(connection, connections, { ...settings, prefix }, logger);
  }

  get isReachable(): boolean {
    return this.connection.status === 'ready';
  }

  async add(job: NewJob, onSafe?: () => void): Promise<void> {
    try {
      await (onSafe ? this.#replicas.reachedBy(() => this.#write(job)) : this.#write(job));
    } catch (error) {
      const advice = 'Send it again later, or in a transaction, whose jobs wait in the outbox until Redis is back.';
      throw this.#unavailable(`The job ${job.id} could not be sent to "${job.queue}"`, error, advice);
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
      const counts = await queue.getJobCounts('waiting', 'prioritized', 'delayed', 'active', 'failed');
      // Another program may have given its jobs a priority.
      const waiting = counts.waiting! + counts.prioritized!;
      return { waiting, delayed: counts.delayed!, active: counts.active!, failed: counts.failed! };
    });
  }

  failed(name: string, offset: number, limit: number): Promise<StoredFailure[]> {
    return this.#ask(name, async (queue) => {
      // Not getJobs(), which fails as a whole for one job that it cannot parse.
      const read = async (id: string): Promise<StoredFailure[]> => {
        const job = await queue.getBackend().getJobData(id);
        if (!job?.finishedOn) return [];
        const { data, failedReason: reason = '', attemptsMade: attempts, finishedOn } = job;
        return [{ id, envelope: parseEnvelope(data), reason, attempts, failedAt: new Date(finishedOn) }];
      };
      const ids = await queue.getRanges(['failed'], offset, offset + limit - 1, true);
      return (await Promise.all(ids.map(read))).flat();
    });
  }

  retry(name: string, id: string): Promise<boolean> {
    return this.#ask(name, async (queue) => {
      if (!(await isFailed(queue, id))) return false;
      // BullMQ keeps the count of lost workers, so the next one lost would fail the job again.
      await this.connection.hdel(queue.toKey(id), 'stc');
      const job = new (require('bullmq') as typeof import('bullmq')).Job(queue, name, undefined, {}, id);
      try {
        await job.retry('failed', { resetAttemptsMade: true, resetAttemptsStarted: true });
        return true;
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

  #write({ id, queue, envelope, dueAt }: NewJob): Promise<unknown> {
    const timestamp = Date.now();
    const opts = dueAt > timestamp ? { delay: dueAt - timestamp } : {};
    const job = { id, name: queue, data: JSON.stringify(envelope), opts, timestamp } as JobJson;
    // Queue.add() does the same by way of a Job object, for which there is no use here. No other field is read.
    return this.#queue(queue).getBackend().addJob(job, id);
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
    const said = error instanceof VernalError ? error.description : (error as Error).message;
    // That one says that the command may have been carried out.
    const isTelling = this.isReachable || (error as VernalError).code === 'REDIS_NO_ANSWER';
    // Redis repeats the arguments of a command that it does not know.
    const reason = isTelling
      ? said.replace(/, with args beginning with.*|\.$/s, '')
      : 'there is no connection to Redis';
    return new VernalError({ code: 'QUEUE_UNAVAILABLE', description: `${what}: ${reason}.`, action });
  }
}

/** Asked first, since an id becomes part of a key, and may be any text. */
function isFailed(queue: Queue, id: string): Promise<boolean> {
  return queue.getBackend().isJobInState('failed', id);
}
