import { setTimeout as pause } from 'node:timers/promises';
import type { RedisConnection } from '@vernal/starter-redis';
import type * as Bull from 'bullmq';
import { parseEnvelope } from '../jobs/envelope';
import { rememberReadiness, skipTelemetry } from './redis-savings';

export interface WorkerSettings {
  readonly prefix: string;
  /** In milliseconds. */
  readonly lockLease: number;
  readonly maxStalls: number;
}

/** After a failed command. */
const PAUSE = 500;
/** For how long one command waits for a job, in milliseconds. */
export const LONGEST_BLOCK = 5000;

/** BullMQ's worker, made to outlast a server that refuses for a while. Its user renews the locks. */
export function newWorker(
  { queue, concurrency }: { readonly queue: string; readonly concurrency: number },
  processor: Bull.Processor,
  connection: RedisConnection,
  { prefix, lockLease, maxStalls }: WorkerSettings,
): Bull.Worker {
  const worker = new (workerClass(lockLease))(queue, processor, {
    connection,
    prefix,
    concurrency,
    lockDuration: lockLease,
    skipLockRenewal: true,
    stalledInterval: Math.ceil(lockLease / 3),
    maxStalledCount: maxStalls,
    runRetryDelay: PAUSE,
    removeOnComplete: { count: 0 },
    // The check writes to the console, and a worker whose one INFO has failed never takes a job.
    skipVersionCheck: true,
  });
  skipTelemetry(worker);
  rememberReadiness(worker);
  boundWaits(worker);
  allowShortWaits(worker, connection).catch(() => {});
  return worker;
}

/**
 * A wait that is overdue has BullMQ connect again, and await that. A cluster's `connect()` never settles if it has asked
 * a frozen node whether it is ready, and the worker would take no job again.
 */
function boundWaits(worker: Bull.Worker): void {
  const hidden = worker as unknown as { waitForJob(blockUntil: number): Promise<number> };
  const wait = hidden.waitForJob.bind(worker);
  hidden.waitForJob = (blockUntil) =>
    new Promise((resolve, reject) => {
      // With 0 it looks for a job at once.
      const timer = setTimeout(resolve, LONGEST_BLOCK + 2000, 0).unref();
      void wait(blockUntil)
        .then(resolve, reject)
        .finally(() => clearTimeout(timer));
    });
}

/** Without its check BullMQ takes the server for Redis 5, and rounds each delay up to whole seconds. */
async function allowShortWaits(worker: Bull.Worker, connection: RedisConnection): Promise<void> {
  const [info] = await Promise.all([connection.info('server').catch(() => ''), worker.waitUntilReady()]);
  worker.getBackend().blockingConnection!.capabilities.canDoubleTimeout = !/^redis_version:5\./m.test(info);
}

function workerClass(lockLease: number): typeof Bull.Worker<unknown, unknown> {
  const { ConnectionClosedError, Worker } = require('bullmq') as typeof Bull;
  type Rest = [job: Bull.Job, token: string, fetchesNext?: () => boolean];

  return class extends Worker<unknown, unknown> {
    /** A wait that an outage has interrupted would open its connection again after the close, and hold the process. */
    override close(force?: boolean): Promise<void> {
      const connect = (): Promise<never> => Promise.reject(new ConnectionClosedError('Connection is closed.'));
      this.getBackend().blockingClient!.then(
        (client) => Object.assign(client, { connect }),
        () => {},
      );
      return super.close(force);
    }

    protected override getBlockTimeout(blockUntil: number): number {
      return Math.min(super.getBlockTimeout(blockUntil), LONGEST_BLOCK / 1000);
    }

    /** BullMQ would throw, and the job would lose one worker after another for ever. */
    protected override createJob(stored: Bull.JobJson, id: string): Bull.Job {
      try {
        return super.createJob(stored, id);
      } catch {
        return super.createJob({ ...stored, data: JSON.stringify(parseEnvelope(stored.data)) }, id);
      }
    }

    /**
     * BullMQ makes seven promises to find that a job does not repeat. Its callers take the job as well as a promise,
     * and nothing listens for the `active` event that is left out.
     */
    protected override nextJobFromJobData(stored?: Bull.JobJson, id?: string, token?: string): Promise<Bull.Job> {
      const job = stored && this.createJob(stored, id!);
      if (!job || job.repeatJobKey) return super.nextJobFromJobData(stored, id, token);
      (this as unknown as { drained: boolean }).drained = false;
      return Object.assign(job, { token }) as never;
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

    protected override handleCompleted(result: unknown, ...rest: Rest): Promise<Bull.Job> {
      return this.#insist(() => super.handleCompleted(result, ...rest));
    }

    protected override handleFailed(error: Error, ...rest: Rest): Promise<Bull.Job> {
      return this.#insist(() => super.handleFailed(error, ...rest));
    }

    /**
     * Reports a job's end for as long as its lock can last. BullMQ takes a refusal, as in a failover, for the job's own
     * failure: one that has succeeded would be kept as failed.
     */
    #insist(report: () => Promise<Bull.Job>, giveUpAt?: number): Promise<Bull.Job> {
      return report().catch(async (error: Error & { code?: unknown }) => {
        // The script has run, and has found the job gone or in other hands.
        if (typeof error.code === 'number') throw error;
        this.emit('error', error);
        giveUpAt ??= performance.now() + lockLease;
        await pause(PAUSE, undefined, { ref: false });
        return performance.now() < giveUpAt ? this.#insist(report, giveUpAt) : (undefined as never);
      });
    }
  };
}
