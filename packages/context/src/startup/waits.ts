import { VernalError, type Logger } from '@vernal/core';
import { isPromise, type Container } from '@vernal/core/internal';
import { onIdleProcess } from './idle-process';

const REMINDER_MS = 10_000;

/** Knows what a context is waiting for, to say so when that takes long or can never end. */
export class Waits {
  readonly #tracked = new Set<{ readonly description: string }>();

  constructor(
    private readonly container: Container,
    private readonly logger: Logger,
  ) {}

  /** Notes the result of a callback for as long as it is a pending promise. */
  track<T>(description: string, result: T): T {
    if (!isPromise(result)) return result;
    const wait = { description };
    const forget = (): void => void this.#tracked.delete(wait);
    this.#tracked.add(wait);
    result.then(forget, forget);
    return result;
  }

  describe(): string[] {
    const { scheduler, callbacksUnderway } = this.container;
    // A bean that only waits for another one is not the cause.
    const beans = [...scheduler.waiting].flatMap(({ wait, current }) => (current && !wait ? [current.describe()] : []));
    const callbacks = [...callbacksUnderway].map(({ entry, name }) => `${entry.label}, in ${name}`);
    return [...beans, ...callbacks, ...[...this.#tracked].map(({ description }) => description)];
  }

  /** Rejects when nothing is left in the process that could settle the work, which would otherwise be a silent exit. */
  watch<T>(what: string, work: Promise<T>, { reminds = true } = {}): Promise<T> {
    const remind = (): void =>
      this.logger.warn(`${what} is still waiting for ${this.describe().join('; ') || 'a callback'}`);
    const reminder = reminds ? setInterval(remind, REMINDER_MS).unref() : undefined;
    let unwatch: () => void;
    const stuck = new Promise<never>((_resolve, reject) => {
      unwatch = onIdleProcess(() => reject(this.#neverSettles(what)));
    });
    return Promise.race([work, stuck]).finally(() => {
      clearInterval(reminder);
      unwatch();
    });
  }

  #neverSettles(what: string): VernalError {
    return new VernalError({
      code: 'PROMISE_NEVER_SETTLES',
      description: `${what} waits for a promise that can never settle: no timer, socket or other work is left to do it.`,
      details: [['Waits for', this.describe().join('\n')]],
      action: 'Look there for a promise with a path that calls neither resolve nor reject.',
    });
  }
}
