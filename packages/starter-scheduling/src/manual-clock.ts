import { Duration } from '@vernal/boot';
import { SchedulerClock } from './scheduler-clock';

/** A clock for tests, which moves only when it is told to. */
export class ManualClock extends SchedulerClock {
  readonly #timers = new Set<{ readonly due: number; readonly callback: () => void }>();
  #now: number;

  constructor(start: Date | string | number = 0) {
    super();
    this.#now = new Date(start).getTime();
  }

  now(): number {
    return this.#now;
  }

  after(millis: number, callback: () => void): () => void {
    const timer = { due: this.#now + millis, callback };
    this.#timers.add(timer);
    return () => void this.#timers.delete(timer);
  }

  /** Moves on, and starts the jobs that fall due on the way. To wait for one that does I/O, await `TaskScheduler.idle()`. */
  async advance(by: number | string | Duration): Promise<void> {
    const end = this.#now + (typeof by === 'object' ? by : Duration.parse(String(by))).toMillis();
    for (;;) {
      await new Promise((resolve) => setImmediate(resolve));
      const [next] = [...this.#timers].filter(({ due }) => due <= end).sort((a, b) => a.due - b.due);
      if (!next) break;
      this.#timers.delete(next);
      this.#now = Math.max(this.#now, next.due);
      next.callback();
    }
    this.#now = end;
  }
}
