/** How long a caller waits for its turn. */
export interface Patience {
  readonly timeout: number;
  /** Asked each time that the timeout has passed. An error ends the wait, and without one it goes on. */
  readonly complaint: () => Error | undefined;
}

interface Waiter {
  readonly resolve: () => void;
  readonly reject: (error: Error) => void;
  timer?: NodeJS.Timeout;
}

/** Lets a number of callers have something at a time, first come first served. */
export class Turns {
  readonly #waiting = new Set<Waiter>();
  #closed: (() => Error) | undefined;

  constructor(
    private readonly patience: Patience,
    private free = 1,
  ) {}

  get isWanted(): boolean {
    return this.#waiting.size > 0;
  }

  /** Each success must be followed by one `pass()`. */
  take(): Promise<void> {
    return this.#take(this.patience);
  }

  /** As `take()`, without the time limit, for work that must not be left undone. */
  takeWhenever(): Promise<void> {
    return this.#take(undefined);
  }

  pass(): void {
    const [next] = this.#waiting;
    if (next) this.#leave(next).resolve();
    else this.free++;
  }

  async during<T>(work: () => Promise<T>): Promise<T> {
    await this.take();
    try {
      return await work();
    } finally {
      this.pass();
    }
  }

  /** Turns away those who wait, and all who come later. */
  close(error: () => Error): void {
    this.#closed = error;
    for (const waiter of this.#waiting) this.#leave(waiter).reject(error());
  }

  #take(patience: Patience | undefined): Promise<void> {
    if (this.#closed) return Promise.reject(this.#closed());
    if (this.free > 0) {
      this.free--;
      return Promise.resolve();
    }
    return new Promise((resolve, reject) => {
      const waiter: Waiter = { resolve, reject };
      this.#waiting.add(waiter);
      if (!patience) return;
      waiter.timer = setInterval(() => {
        const error = patience.complaint();
        if (error) this.#leave(waiter).reject(error);
      }, patience.timeout);
    });
  }

  #leave(waiter: Waiter): Waiter {
    clearInterval(waiter.timer);
    this.#waiting.delete(waiter);
    return waiter;
  }
}
