/** Nobody waits for the answer of a request that was given up, so it does not get the whole time for a shutdown. */
const PATIENCE_MS = 5000;

/** Counts handlers and clean-ups that are under way, since they can outlast their sockets. */
export class PendingWork {
  #count = 0;
  #onIdle: (() => void) | undefined;

  begin(): void {
    this.#count++;
  }

  readonly end = (): void => {
    if (--this.#count === 0) this.#onIdle?.();
  };

  track(work: Promise<unknown>): void {
    this.begin();
    work.then(this.end, this.end);
  }

  async settled(): Promise<void> {
    if (this.#count === 0) return;
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => (timer = setTimeout((this.#onIdle = resolve), PATIENCE_MS)));
    clearTimeout(timer);
  }
}
