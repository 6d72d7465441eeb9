import type { Logger } from '@vernal/core';
import { isPromise, type Container } from '@vernal/core/internal';
import { watchForIdleProcess } from './idle-process';

const REMINDER_MS = 10_000;

/** Knows what a context is waiting for, to say so when that takes long or can never end. */
export class Waits {
  /** Hears of a failure of watched work at once. The work rejects, and is undone, only after this has settled. */
  onFailure: ((error: unknown) => Promise<void>) | undefined;
  readonly #tracked = new Set<{ readonly description: string }>();
  #failure: { readonly error: unknown } | undefined;
  #giveUp: ((error: unknown) => void) | undefined;

  constructor(
    private readonly scheduler: Container['scheduler'],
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

  /** The watched work has failed, and is only letting what it began come to an end. That wait must not hide the error. */
  noteFailure(error: unknown): void {
    this.#failure = { error };
    void this.onFailure?.(error);
  }

  /** Ends the wait that follows {@link Waits.noteFailure}. Tells whether there was one. */
  abandonFailedWork(): boolean {
    if (this.#failure) this.#giveUp?.(this.#failure.error);
    return this.#failure !== undefined;
  }

  describe(): string[] {
    return [...this.scheduler.describeWaits(), ...[...this.#tracked].map(({ description }) => description)];
  }

  /** Says now and then what the work is waiting for, and rejects if that can never end. */
  watch<T>(what: string, work: Promise<T>, { reminds = true } = {}): Promise<T> {
    const remind = (): void => {
      const state = this.#failure ? 'has failed, but is' : 'is';
      const awaited = this.describe().join('; ') || 'a callback';
      this.logger.warn(`${what} ${state} still waiting for ${awaited}`, this.#failure?.error);
    };
    const reminder = reminds ? setInterval(remind, REMINDER_MS).unref() : undefined;
    const givenUp = new Promise<never>((_resolve, reject) => (this.#giveUp = reject));
    return watchForIdleProcess(what, Promise.race([work, givenUp]), () => this.describe())
      .catch(async (error: unknown) => {
        const first = this.#failure ?? { error };
        this.#failure = undefined;
        await this.onFailure?.(first.error);
        throw first.error;
      })
      .finally(() => clearInterval(reminder));
  }
}
