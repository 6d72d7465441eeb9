import { AsyncLocalStorage } from 'node:async_hooks';
import { isThenable } from '../stores/store';

interface Frame {
  /** Emptied when the work has ended, which what it has left running may outlive. */
  marks: readonly object[];
  readonly outer: Frame | undefined;
}

/** Knows which loads and writing methods have called the running code. Advice also applies to calls through `this`. */
export class Callers {
  readonly #storage = new AsyncLocalStorage<Frame>();
  #running = 0;

  /** A thenable result is given as a promise. */
  within(marks: readonly object[], work: () => unknown): unknown {
    const frame: Frame = { marks, outer: this.#innermost() };
    const end = (): void => {
      frame.marks = [];
      // While it is enabled, a storage slows every `await` of the process.
      if (--this.#running === 0) this.#storage.disable();
    };
    this.#running++;
    let result: unknown;
    try {
      result = this.#storage.run(frame, () => {
        const returned = work();
        return isThenable(returned) ? Promise.resolve(returned) : returned;
      });
      return result instanceof Promise ? result.finally(end) : result;
    } finally {
      if (!(result instanceof Promise)) end();
    }
  }

  includes(mark: object): boolean {
    for (let frame = this.#innermost(); frame; frame = frame.outer) if (frame.marks.includes(mark)) return true;
    return false;
  }

  /** Ended frames are passed over, or work that starts itself again and again would keep them all. */
  #innermost(): Frame | undefined {
    let frame = this.#storage.getStore();
    while (frame?.marks.length === 0) frame = frame.outer;
    return frame;
  }
}
