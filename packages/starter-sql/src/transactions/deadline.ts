/** A time limit that also holds while synchronous work keeps its timer from firing. */
export class Deadline {
  readonly #timer: NodeJS.Timeout;
  #at: number;
  #error: Error | undefined;

  constructor(
    millis: number,
    /** Called once, when the time is found to be up. */
    private readonly pass: () => Error,
  ) {
    this.#at = performance.now() + millis;
    this.#timer = setTimeout(() => (this.#error ??= pass()), millis);
  }

  /** Missing while there is time. */
  get error(): Error | undefined {
    if (performance.now() >= this.#at) this.#error ??= this.pass();
    return this.#error;
  }

  clear(): void {
    clearTimeout(this.#timer);
    this.#at = Infinity;
  }
}
