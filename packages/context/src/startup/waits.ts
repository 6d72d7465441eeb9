import type { Logger } from '@vernal/core';
import { isPromise, type Container } from '@vernal/core/internal';
import { watchForIdleProcess } from './idle-process';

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

  /** Says now and then what the work is waiting for, and rejects if that can never end. */
  watch<T>(what: string, work: Promise<T>, { reminds = true } = {}): Promise<T> {
    const remind = (): void =>
      this.logger.warn(`${what} is still waiting for ${this.describe().join('; ') || 'a callback'}`);
    const reminder = reminds ? setInterval(remind, REMINDER_MS).unref() : undefined;
    return watchForIdleProcess(what, work, () => this.describe()).finally(() => clearInterval(reminder));
  }
}
