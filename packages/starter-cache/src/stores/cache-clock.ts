import { Duration, VernalError } from '@vernal/boot';

/** A bean of this type replaces the time by which entries expire in memory. Redis goes by its own. */
export abstract class CacheClock {
  /** In milliseconds, from any beginning. */
  abstract now(): number;
}

/** For tests: a clock that moves only when it is told to. */
export class ManualCacheClock extends CacheClock {
  #now = 0;

  now(): number {
    return this.#now;
  }

  /** By milliseconds, a `Duration`, or text such as `10m`. */
  advance(by: Duration | number | string): void {
    const millis = typeof by === 'number' ? by : (typeof by === 'string' ? Duration.parse(by) : by).toMillis();
    if (!(millis >= 0))
      throw new VernalError({
        code: 'CACHE_INVALID',
        description: `A clock cannot advance by ${millis} ms.`,
        action: "Give it a time such as '10m'.",
      });
    this.#now += millis;
  }
}
