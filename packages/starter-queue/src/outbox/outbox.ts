import { VernalError, type Logger } from '@vernal/boot';
import type { TransactionManager, TransactionStatus } from '@vernal/starter-sql';
import { detached, type Broker, type NewJob } from '../brokers/broker';
import type { Relay } from './relay';

const READ_ONLY = /^(25006|SQLITE_READONLY|ER_CANT_EXECUTE_IN_READ_ONLY_TRANSACTION)/;

/** Ties a job to the transaction that it is sent in. */
export class Outbox {
  #hasWarned = false;

  constructor(
    readonly relay: Relay | undefined,
    /** All that the application has, asked for late, since one of them may depend on the `QueueTemplate`. */
    private readonly managers: () => Iterable<TransactionManager>,
    private readonly broker: Broker,
    private readonly logger: Logger,
  ) {}

  /** Returns nothing outside a transaction. `onCommit` is called if the job is known to have been committed. */
  enlist(job: NewJob, onCommit: () => void): Promise<void> | undefined {
    const own = this.relay?.table.manager.currentStatus();
    if (own) return this.#write(job, own, this.relay!, onCommit);
    for (const manager of this.managers()) {
      const status = manager.currentStatus();
      if (status) return this.#sendAfterCommit(job, status, onCommit);
    }
    return undefined;
  }

  /** By queue. In a transaction, that one's own jobs count too. */
  counts(): Promise<Map<string, number>> {
    return this.relay?.table.counts() ?? Promise.resolve(new Map<string, number>());
  }

  #write(job: NewJob, status: TransactionStatus, relay: Relay, onCommit: () => void): Promise<void> {
    let isWritten = false;
    const written = relay.table.insert(job).then(
      () => void (isWritten = true),
      (error: unknown) => {
        throw READ_ONLY.test(String((error as { code?: string }).code)) ? readOnly(job.queue, error) : error;
      },
    );
    status.registerSynchronization({
      // The commit waits for a send that nobody has awaited. Its failure is the sender's to hear.
      beforeCommit: () => written.catch(() => undefined),
      afterCompletion: (committed, outcome) => {
        if (committed && isWritten) onCommit();
        if (outcome !== 'ROLLED_BACK') void relay.flush();
      },
    });
    return written;
  }

  #sendAfterCommit(job: NewJob, status: TransactionStatus, onCommit: () => void): Promise<void> {
    if (!this.#hasWarned) {
      this.logger.warn(
        `A job for "${job.queue}" was sent in a transaction whose database has no outbox. Such jobs are sent after the commit, and are lost if the process ends or Redis is away just then`,
      );
    }
    this.#hasWarned = true;
    const lost = (error?: unknown): void => this.logger.error(`The job ${job.id} of "${job.queue}" is lost`, error);
    status.registerSynchronization({
      // To throw would tell the caller that work has failed which has been committed.
      afterCommit: () => detached.runInAsyncScope(() => this.broker.add(job)).then(onCommit, lost),
      afterCompletion: (_committed, outcome) => {
        if (outcome === 'UNKNOWN') lost(new Error('It is not known whether its transaction has committed'));
      },
    });
    return Promise.resolve();
  }
}

function readOnly(queue: string, cause: unknown): VernalError {
  return new VernalError({
    code: 'QUEUE_TRANSACTION_READ_ONLY',
    description: `A job cannot be sent to "${queue}" in a read-only transaction, which cannot write to the outbox.`,
    action: 'Remove readOnly, or send the job after the transaction.',
    cause,
  });
}
