import { Delivery, detached, SHUTDOWN, until } from './broker';
import type { BrokerCounts, Consumer, NewJob, StoredFailure, Subscription, Verdict } from './broker';

interface Entry {
  readonly job: NewJob;
  attempts: number;
  onSafe?: () => void;
}

/** A timer overflows after 24 days, and does not notice a machine that has slept. */
const LONGEST_TIMER = 60_000;

/** One queue in the process's memory. */
export class MemoryQueue {
  readonly failed = new Map<string, StoredFailure & { readonly job: NewJob }>();
  /** All that have not ended. */
  readonly #entries = new Map<string, Entry>();
  /** The waiting ones are two stacks, since `shift()` copies a long array. */
  #front: Entry[] = [];
  #back: Entry[] = [];
  readonly #delayed = new Map<Entry, NodeJS.Timeout>();
  readonly #active = new Map<Entry, { readonly delivery: Delivery; readonly ended: Promise<void> }>();
  #consumer: Consumer | undefined;
  #turn: NodeJS.Immediate | undefined;

  /** A manual one runs nothing but through `runOnce`. */
  constructor(private readonly isManual: boolean) {}

  get hasConsumer(): boolean {
    return this.#consumer !== undefined;
  }

  get pending(): NewJob[] {
    return [...this.#entries.values()].map(({ job }) => job);
  }

  get counts(): BrokerCounts {
    const waiting = this.#front.length + this.#back.length;
    return { waiting, delayed: this.#delayed.size, active: this.#active.size, failed: this.failed.size };
  }

  add(job: NewJob, onSafe?: () => void): void {
    if (this.#entries.has(job.id)) return;
    const entry = { job, attempts: 0, onSafe };
    this.#entries.set(job.id, entry);
    this.#place(entry, job.dueAt);
  }

  subscribe(consumer: Consumer): Subscription {
    this.#consumer = consumer;
    this.#plan();
    return {
      stop: async (deadline) => {
        this.#consumer = undefined;
        await until(deadline, this.#idle());
        for (const [entry, { delivery }] of this.#active) {
          delivery.withdraw(SHUTDOWN);
          this.#front.push(entry);
        }
        this.#active.clear();
      },
    };
  }

  /** Gives each job that is there now one attempt, whatever its delay. Returns whether there was any. */
  async runOnce(): Promise<boolean> {
    if (!this.#consumer) return false;
    for (const [entry, timer] of this.#delayed) {
      clearTimeout(timer);
      this.#back.push(entry);
    }
    this.#delayed.clear();
    const { waiting } = this.counts;
    for (let left = waiting; left > 0; left--) {
      detached.runInAsyncScope(() => this.#startNext());
      await this.#idle();
    }
    return waiting > 0;
  }

  /** Returns how many jobs are lost, for want of a copy in the outbox. */
  close(): number {
    for (const timer of this.#delayed.values()) clearTimeout(timer);
    clearImmediate(this.#turn);
    return [...this.#entries.values()].filter(({ onSafe }) => !onSafe).length + this.failed.size;
  }

  #idle(): Promise<unknown> {
    return Promise.all([...this.#active.values()].map(({ ended }) => ended));
  }

  #place(entry: Entry, dueAt: number): void {
    const wait = Math.min(dueAt - Date.now(), LONGEST_TIMER);
    if (wait > 0) {
      const timer = detached.runInAsyncScope(() => setTimeout(() => this.#place(entry, dueAt), wait));
      // A running listener keeps the process alive. Without one there is nothing to wait for.
      this.#delayed.set(entry, timer.unref());
      return;
    }
    this.#delayed.delete(entry);
    this.#back.push(entry);
    this.#plan();
  }

  /** Jobs start in a turn of their own, so that a long queue does not keep I/O waiting. */
  #plan(): void {
    if (this.isManual || this.#turn || !this.#consumer) return;
    const fill = (): void => {
      this.#turn = undefined;
      while (this.#active.size < (this.#consumer?.concurrency ?? 0) && this.#startNext());
    };
    this.#turn = detached.runInAsyncScope(() => setImmediate(fill));
  }

  #startNext(): boolean {
    if (this.#front.length === 0) [this.#front, this.#back] = [this.#back.reverse(), []];
    const consumer = this.#consumer;
    const entry = consumer && this.#front.pop();
    if (!entry) return false;
    const delivery = new Delivery(entry.job.id, entry.attempts + 1, entry.job.envelope);
    const ended = Promise.resolve()
      .then(() => consumer.handle(delivery))
      .then((verdict) => (delivery.isWithdrawn ? undefined : this.#settle(entry, verdict)));
    this.#active.set(entry, { delivery, ended });
    return true;
  }

  #settle(entry: Entry, verdict: Verdict): void {
    this.#active.delete(entry);
    this.#plan();
    if (verdict.kind !== 'postpone') entry.attempts++;
    if (verdict.kind === 'retry' || verdict.kind === 'postpone') return this.#place(entry, Date.now() + verdict.delay);
    const { job, attempts } = entry;
    if (verdict.kind === 'fail')
      this.failed.set(job.id, { ...job, job, attempts, reason: verdict.reason, failedAt: new Date() });
    this.#entries.delete(job.id);
    entry.onSafe?.();
  }
}
