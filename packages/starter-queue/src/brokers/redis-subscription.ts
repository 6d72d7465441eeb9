import type { Logger } from '@vernal/boot';
import type { RedisConnection, RedisConnectionFactory } from '@vernal/starter-redis';
import type * as Bull from 'bullmq';
import { Delivery, SHUTDOWN, until, type Consumer, type Subscription, type Verdict } from './broker';
import { LONGEST_BLOCK, newWorker, type WorkerSettings } from './bull-worker';
import { JobLocks } from './job-locks';
import { gatherWrites } from './redis-savings';

/** How long Redis gets to take a stopping worker's last answers. */
const GRACE = 2000;
/** After that a connection is made anew. In a cluster nothing else tells that a frozen node has been replaced. */
const SILENCE = LONGEST_BLOCK + 3000;
const QUIET_PERIOD = 60_000;
const HAND_BACK = { kind: 'postpone', delay: 0 } as const;

/** A BullMQ worker, which carries out a consumer's verdicts. */
export class RedisSubscription implements Subscription {
  readonly #worker: Bull.Worker;
  readonly #locks: JobLocks;
  /** How to end the wait for each attempt that is under way. */
  readonly #running = new Map<Delivery, (verdict: Verdict) => void>();
  #whenIdle: (() => void) | undefined;
  #stopped: Promise<void> | undefined;
  #warnedAt = -Infinity;

  private constructor(
    private readonly consumer: Consumer,
    private readonly connection: RedisConnection,
    settings: WorkerSettings,
    private readonly logger: Logger,
  ) {
    const { queue } = consumer;
    const onLost = (delivery: Delivery): void => {
      logger.warn(`The job ${delivery.id} of "${queue}" has lost its lock while it runs, and may run a second time`);
      delivery.withdraw("The job's lock is lost, and another worker may run it");
    };
    this.#locks = new JobLocks(settings.lockLease, onLost, (error) => this.#report(error));
    this.#worker = newWorker(consumer, (job: Bull.Job) => this.#process(job), connection, settings)
      .on('error', (error) => this.#report(error))
      .on('stalled', (id) => logger.warn(`The job ${id} of "${queue}" has lost its worker, and goes back to the queue`))
      .on('failed', (job) => {
        if (job?.deferredFailure)
          logger.error(`The job ${job.id} of "${queue}" has lost ${job.stalledCounter} workers, and is kept as failed`);
      });
  }

  static async open(
    consumer: Consumer,
    connections: RedisConnectionFactory,
    settings: WorkerSettings,
    logger: Logger,
  ): Promise<RedisSubscription> {
    const name = `queue-${consumer.queue}`;
    const connection = await connections.createConnection({
      name,
      blocking: true,
      overrides: { socketTimeout: SILENCE },
    });
    // BullMQ copies the connection. It would connect a lazy copy itself, and never recover if that failed once.
    connection.options.lazyConnect = false;
    gatherWrites(connection);
    return new RedisSubscription(consumer, connection, settings, logger);
  }

  stop(deadline: AbortSignal): Promise<void> {
    return (this.#stopped ??= this.#stop(deadline));
  }

  async #stop(deadline: AbortSignal): Promise<void> {
    void this.#worker.pause(true);
    const closed = this.#worker.close();
    if (this.#running.size > 0) await until(deadline, new Promise<void>((resolve) => (this.#whenIdle = resolve)));
    for (const [delivery, end] of this.#running) {
      this.logger.warn(`The job ${delivery.id} of "${this.consumer.queue}" is still running, and is handed back`);
      delivery.withdraw(SHUTDOWN);
      end(HAND_BACK);
    }
    // BullMQ would wait for a missing server for ever. What that has not heard of comes back when its lock expires.
    if (this.connection.status === 'ready') await until(AbortSignal.timeout(GRACE), closed);
    this.#locks.close();
    await this.#worker
      .getBackend()
      .close(true)
      .catch(() => {});
    this.connection.disconnect();
  }

  #process(job: Bull.Job): Promise<void> {
    // A job that was being fetched as the stop began does not start.
    if (this.#stopped) return this.#giveUp(job, HAND_BACK);
    const delivery = new Delivery(job.id!, job.attemptsMade + 1, job.data);
    return new Promise((resolve) => {
      const end = (verdict: Verdict): void => {
        if (!this.#running.delete(delivery)) return;
        this.#locks.release(delivery);
        resolve(verdict.kind === 'complete' ? undefined : this.#giveUp(job, verdict));
        if (this.#running.size === 0) this.#whenIdle?.();
      };
      this.#running.set(delivery, end);
      this.#locks.hold(delivery, job);
      // A listener that obeys its signal may return with its work half done.
      void this.consumer.handle(delivery).then((verdict) => end(delivery.isWithdrawn ? HAND_BACK : verdict));
    });
  }

  /** BullMQ hears of any end but success through an error. */
  async #giveUp(job: Bull.Job, verdict: Exclude<Verdict, { kind: 'complete' }>): Promise<never> {
    if (verdict.kind === 'postpone') {
      const { token } = job;
      const moved = verdict.delay > 0 ? job.moveToDelayed(Date.now() + verdict.delay, token) : job.moveToWait(token);
      await moved.catch((error: Error) => this.#report(error));
      throw new (require('bullmq') as typeof Bull).WaitingError();
    }
    // BullMQ decides by the options that the sender gave, in this copy of the job. Here the listener has decided.
    job.opts.attempts = verdict.kind === 'retry' ? Number.MAX_SAFE_INTEGER : 0;
    job.opts.backoff = { type: 'fixed', delay: verdict.kind === 'retry' ? verdict.delay : 0 };
    // Not the listener's own error, whose name BullMQ might take for an order. Its stack is in the log.
    throw Object.assign(new Error(verdict.reason), { stack: undefined });
  }

  /** The connection reports an outage itself. Only the message is logged, since an error holds its command. */
  #report({ message }: Error): void {
    const isNews = this.connection.status === 'ready' && performance.now() - this.#warnedAt > QUIET_PERIOD;
    if (isNews) this.#warnedAt = performance.now();
    this.logger[isNews ? 'warn' : 'debug'](`The worker of "${this.consumer.queue}" has trouble: ${message}`);
  }
}
