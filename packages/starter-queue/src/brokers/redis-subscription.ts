import { setTimeout as pause } from 'node:timers/promises';
import type { Logger } from '@vernal/boot';
import type { RedisConnection, RedisConnectionFactory } from '@vernal/starter-redis';
import type * as Bull from 'bullmq';
import { Delivery, SHUTDOWN, until, type Consumer, type Subscription, type Verdict } from './broker';
import { gatherWrites, skipTelemetry } from './redis-savings';

export interface WorkerSettings {
  readonly prefix: string;
  /** In milliseconds. */
  readonly lockLease: number;
  readonly maxStalls: number;
}

/** How long Redis gets to take a stopping worker's last answers. */
const GRACE = 2000;
/** After a failed command. */
const PAUSE = 1000;
/** Well above the 10 seconds for which BullMQ blocks. */
const SILENCE = 30_000;
const QUIET_PERIOD = 60_000;
const HAND_BACK = { kind: 'postpone', delay: 0 } as const;

/** A BullMQ worker, which carries out a consumer's verdicts. */
export class RedisSubscription implements Subscription {
  readonly #bull = require('bullmq') as typeof Bull;
  readonly #worker: Bull.Worker & { abandon(): Promise<unknown> };
  /** How to end the wait for each attempt that is under way. */
  readonly #running = new Map<Delivery, (verdict: Verdict) => void>();
  #whenIdle: (() => void) | undefined;
  #stopped: Promise<void> | undefined;
  #warnedAt = -Infinity;

  private constructor(
    private readonly consumer: Consumer,
    private readonly connection: RedisConnection,
    { prefix, lockLease, maxStalls }: WorkerSettings,
    private readonly logger: Logger,
  ) {
    const { queue, concurrency } = consumer;
    this.#worker = new (workerClass(this.#bull))(queue, (job: Bull.Job, token?: string) => this.#process(job, token), {
      connection,
      prefix,
      concurrency,
      lockDuration: lockLease,
      stalledInterval: Math.ceil(lockLease / 3),
      maxStalledCount: maxStalls,
      runRetryDelay: PAUSE,
      removeOnComplete: { count: 0 },
    });
    skipTelemetry(this.#worker);
    this.#worker
      .on('error', (error) => this.#report(error))
      .on('stalled', (id) => logger.warn(`The job ${id} of "${queue}" has lost its worker, and goes back to the queue`))
      .on('failed', (job) => {
        if (job?.deferredFailure)
          logger.error(`The job ${job.id} of "${queue}" has lost ${job.stalledCounter} workers, and is kept as failed`);
      })
      .on('lockRenewalFailed', (ids) => {
        for (const delivery of this.#running.keys())
          if (ids.includes(delivery.id)) delivery.withdraw("The job's lock is lost, and another worker may run it");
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
    await this.#worker.abandon();
    this.connection.disconnect();
  }

  #process(job: Bull.Job, token: string | undefined): Promise<void> {
    // A job that was being fetched as the stop began does not start.
    if (this.#stopped) return this.#giveUp(job, token, HAND_BACK);
    const delivery = new Delivery(job.id!, job.attemptsMade + 1, job.data);
    return new Promise((resolve) => {
      const end = (verdict: Verdict): void => {
        if (!this.#running.delete(delivery)) return;
        gatherWrites(this.connection);
        resolve(verdict.kind === 'complete' ? undefined : this.#giveUp(job, token, verdict));
        if (this.#running.size === 0) this.#whenIdle?.();
      };
      this.#running.set(delivery, end);
      void this.consumer.handle(delivery).then(end);
    });
  }

  /** BullMQ hears of any end but success through an error. */
  async #giveUp(
    job: Bull.Job,
    token: string | undefined,
    verdict: Exclude<Verdict, { kind: 'complete' }>,
  ): Promise<never> {
    if (verdict.kind === 'postpone') {
      const moved = verdict.delay > 0 ? job.moveToDelayed(Date.now() + verdict.delay, token) : job.moveToWait(token);
      await moved.catch((error: Error) => this.#report(error));
      throw new this.#bull.WaitingError();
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

type WorkerClass = new (
  name: string,
  processor: Bull.Processor,
  options: Bull.WorkerOptions,
) => Bull.Worker & { abandon(): Promise<unknown> };

function workerClass({ Worker }: typeof Bull): WorkerClass {
  return class extends Worker {
    /** Ends the timers and the connection that a `close()` which waits for the server would leave. */
    abandon(): Promise<unknown> {
      return Promise.allSettled([this.lockManager.close(), this.getBackend().close(true)]);
    }

    /** BullMQ asks again at once when a server that is full or read-only refuses. */
    protected override async moveToActive(token: string, name?: string): Promise<Bull.Job> {
      try {
        return await super.moveToActive(token, name);
      } catch (error) {
        if (!this.closing) await pause(PAUSE, undefined, { ref: false });
        throw error;
      }
    }
  };
}
