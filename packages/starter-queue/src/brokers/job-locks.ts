import type { Job } from 'bullmq';
import type { Delivery } from './broker';

interface Lock {
  readonly job: Job;
  /** By then it has surely run out, since it is counted from the server's answer. */
  endsAt: number;
  isRenewing: boolean;
}

/**
 * Renews the locks of running jobs. BullMQ's own renewal goes by the job's id, so a delivery that has lost its lock ends
 * that of the next one too. Nor does it notice a lock that runs out while the server is out of reach.
 */
export class JobLocks {
  readonly #locks = new Map<Delivery, Lock>();
  readonly #timer: NodeJS.Timeout;

  constructor(
    private readonly lease: number,
    private readonly onLost: (delivery: Delivery) => void,
    private readonly onError: (error: Error) => void,
  ) {
    this.#timer = setInterval(() => this.#review(), lease / 4).unref();
  }

  hold(delivery: Delivery, job: Job): void {
    this.#locks.set(delivery, { job, endsAt: performance.now() + this.lease, isRenewing: false });
  }

  release(delivery: Delivery): void {
    this.#locks.delete(delivery);
  }

  close(): void {
    clearInterval(this.#timer);
  }

  #review(): void {
    for (const [delivery, lock] of this.#locks) {
      if (performance.now() >= lock.endsAt) this.#lose(delivery);
      else if (!lock.isRenewing) void this.#renew(delivery, lock);
    }
  }

  async #renew(delivery: Delivery, lock: Lock): Promise<void> {
    lock.isRenewing = true;
    try {
      if (await lock.job.extendLock(lock.job.token!, this.lease)) lock.endsAt = performance.now() + this.lease;
      else this.#lose(delivery);
    } catch (error) {
      this.onError(error as Error);
    }
    lock.isRenewing = false;
  }

  #lose(delivery: Delivery): void {
    if (this.#locks.delete(delivery)) this.onLost(delivery);
  }
}
