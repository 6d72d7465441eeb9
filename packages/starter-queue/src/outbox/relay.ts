import { SmartLifecycle, type Logger } from '@vernal/boot';
import { detached, until, type Broker } from '../brokers/broker';
import { parseEnvelope } from '../jobs/envelope';
import type { OutboxRow, OutboxTable } from './outbox-table';

const BATCH = 100;
/** For how long a backlog may hold up a shutdown. */
const LAST_CALL = 3000;
/** A database that is down is asked only at every fifth poll, since each failed query is logged. */
const POLLS_SKIPPED = 4;

/** In milliseconds. */
export interface RelayTimes {
  readonly pollInterval: number;
  readonly lockLease: number;
}

/**
 * Moves committed jobs from the outbox to the broker: at once after a commit in this process, and otherwise when it
 * polls. A row is deleted only when the broker has said that its job is safe, so a crash can repeat a job and not lose it.
 */
export class Relay extends SmartLifecycle {
  /** Rows whose jobs the broker has, and those among them that can go. */
  readonly #held = new Set<string>();
  readonly #safe = new Set<string>();
  #renewedAt = 0;
  #timer: NodeJS.Timeout | undefined;
  #work: Promise<void> | undefined;
  #isWanted = false;
  #failing: 'database' | 'broker' | undefined;
  #stopBy = Infinity;

  constructor(
    readonly table: OutboxTable,
    private readonly broker: Broker,
    private readonly times: RelayTimes,
    private readonly logger: Logger,
  ) {
    super();
  }

  /** It stops after whatever may commit a last job: listeners, the web server, scheduled jobs and async calls. */
  override getPhase(): number {
    return -1;
  }

  isRunning(): boolean {
    return this.#timer !== undefined;
  }

  async start(): Promise<void> {
    const newer = await this.table.countNewer();
    if (newer > 0)
      this.logger.warn(`The outbox has rows of a newer format (${newer}), which are kept for a newer release`);
    const interval = Math.min(this.times.pollInterval, this.times.lockLease / 3);
    let skipped = 0;
    const poll = (): void => {
      skipped = this.#failing === 'database' && skipped < POLLS_SKIPPED ? skipped + 1 : 0;
      if (skipped === 0) void this.flush();
    };
    this.#stopBy = Infinity;
    this.#timer = detached.runInAsyncScope(() => setInterval(poll, interval).unref());
    void this.flush();
  }

  async stop(deadline: AbortSignal): Promise<void> {
    const last = this.flush();
    this.#stopBy = performance.now() + LAST_CALL;
    clearInterval(this.#timer);
    this.#timer = undefined;
    const letGo = async (): Promise<void> => {
      await last;
      await this.#deleteSafe();
      await this.table.holdUntil([...this.#held], 0);
    };
    const failed = (error: unknown): void => this.logger.warn('The claims on the outbox are left to expire', error);
    await until(deadline, detached.runInAsyncScope(letGo).catch(failed));
  }

  /** Resolves when it has tried to relay all that was committed before the call. It never rejects. */
  flush(): Promise<void> {
    if (!this.isRunning()) return Promise.resolve();
    this.#isWanted = true;
    return (this.#work ??= detached.runInAsyncScope(() => this.#run()));
  }

  async #run(): Promise<void> {
    try {
      while (this.#isWanted) {
        this.#isWanted = false;
        await this.#renew();
        await this.#relayBatch();
        this.#recover('database');
      }
    } catch (error) {
      this.#report('database', error);
    } finally {
      this.#work = undefined;
    }
  }

  async #relayBatch(): Promise<void> {
    const queues = this.broker.servedQueues();
    if (!this.broker.isReachable || queues?.length === 0) return this.#deleteSafe();
    const { rows, isFull } = await this.table.claim(queues, BATCH, this.times.lockLease);
    const fresh = rows.filter(({ id }) => !this.#held.has(id));
    const results = await Promise.allSettled(fresh.map((row) => this.#handOver(row)));
    await this.#deleteSafe();

    const refused = fresh.filter((_, index) => results[index]!.status === 'rejected').map(({ id }) => id);
    const failure = results.find((result) => result.status === 'rejected');
    if (failure) {
      this.#report('broker', failure.reason);
      // They rest, so that a row which can never be relayed does not keep the later ones waiting.
      await this.table.holdUntil(refused, Date.now() + this.times.pollInterval * 2);
    } else if (fresh.length > 0) this.#recover('broker');
    // A broker that refuses everything is not asked in a loop.
    if (isFull && performance.now() < this.#stopBy && refused.length < BATCH) this.#isWanted = true;
  }

  async #handOver({ id, queue, envelope, due_at }: OutboxRow): Promise<void> {
    let isAdded = false;
    const onSafe = (): void => {
      this.#safe.add(id);
      if (isAdded) void this.flush();
    };
    await this.broker.add({ id, queue, envelope: parseEnvelope(envelope), dueAt: Number(due_at) }, onSafe);
    this.#held.add(id);
    isAdded = true;
  }

  async #deleteSafe(): Promise<void> {
    const ids = [...this.#safe];
    await this.table.delete(ids);
    for (const id of ids) for (const set of [this.#safe, this.#held]) set.delete(id);
  }

  async #renew(): Promise<void> {
    const now = Date.now();
    if (Math.abs(now - this.#renewedAt) < this.times.lockLease / 4) return;
    await this.table.holdUntil([...this.#held], now + this.times.lockLease);
    this.#renewedAt = now;
  }

  #report(part: 'database' | 'broker', error: unknown): void {
    this.logger[this.#failing ? 'debug' : 'warn']('The outbox cannot be relayed for now, and keeps its jobs', error);
    this.#failing = part;
  }

  #recover(part: 'database' | 'broker'): void {
    if (this.#failing !== part) return;
    this.#failing = undefined;
    this.logger.info('The outbox is being relayed again');
  }
}
