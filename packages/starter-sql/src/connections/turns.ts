/** Lets callers have something one at a time, first come first served. */
export class Turns {
  readonly #waiting = new Set<() => void>();
  #isTaken = false;

  constructor(
    private readonly timeout: number,
    private readonly timedOut: () => Error,
  ) {}

  /** Each success must be followed by one `pass()`. */
  take(): Promise<void> {
    if (!this.#isTaken) {
      this.#isTaken = true;
      return Promise.resolve();
    }
    return new Promise((resolve, reject) => {
      const wake = (): void => {
        clearTimeout(timer);
        resolve();
      };
      const timer = setTimeout(() => {
        this.#waiting.delete(wake);
        reject(this.timedOut());
      }, this.timeout);
      this.#waiting.add(wake);
    });
  }

  /** As `take()`, without the time limit, for work that must not be left undone. */
  takeWhenever(): Promise<void> {
    return this.#isTaken ? new Promise((resolve) => this.#waiting.add(resolve)) : this.take();
  }

  pass(): void {
    const [next] = this.#waiting;
    if (!next) this.#isTaken = false;
    else {
      this.#waiting.delete(next);
      next();
    }
  }

  async during<T>(work: () => Promise<T>): Promise<T> {
    await this.take();
    try {
      return await work();
    } finally {
      this.pass();
    }
  }
}
