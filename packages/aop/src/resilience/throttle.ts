import { VernalError } from '@vernal/context';

/** A call under `@ConcurrencyLimit` was not made. */
export class InvocationRejectedError extends VernalError {
  constructor(method: string, reason: string, action: string) {
    super({ code: 'INVOCATION_REJECTED', description: `${method} was not called: ${reason}.`, action });
  }
}

/** A call that has been let in. */
export interface Holder {
  /** The calls that share its place, the innermost last. It leaves the list as it ends. */
  readonly place: Holder[];
  readonly throttle: Throttle;
}

interface Waiter {
  readonly method: string;
  readonly callers: readonly Holder[];
  readonly admit: (holder: Holder) => void;
  readonly refuse: (error: Error) => void;
}

export const isUnderWay = (holder: Holder): boolean => holder.place.includes(holder);

/**
 * A number of places, given out in the order of asking. A call lends its place to the calls that it makes, one at a
 * time. So a call from within never waits for its own caller, and a fan-out from within still keeps to the limit.
 */
export class Throttle {
  #taken = 0;
  readonly #waiting = new Set<Waiter>();
  /** Those of the waiters that could borrow a place. */
  readonly #nested = new Set<Waiter>();

  /** It is in `busy` while a call waits. */
  constructor(
    readonly limit: number,
    private readonly busy: Set<Throttle>,
  ) {}

  tryEnter(callers: readonly Holder[]): Holder | undefined {
    const lender = callers.find((caller) => caller.throttle === this && caller.place.at(-1) === caller);
    if (lender) return this.#seat(lender.place);
    return this.#taken < this.limit ? this.force() : undefined;
  }

  /** Takes a place, even one beyond the limit. */
  force(): Holder {
    this.#taken++;
    return this.#seat([]);
  }

  wait(method: string, callers: readonly Holder[]): Promise<Holder> {
    return new Promise((admit, refuse) => {
      const waiter = { method, callers, admit, refuse };
      this.#waiting.add(waiter);
      if (callers.some(({ throttle }) => throttle === this)) this.#nested.add(waiter);
      this.busy.add(this);
    });
  }

  leave(holder: Holder): void {
    const { place } = holder;
    place.splice(place.indexOf(holder), 1);
    const next = this.#nextFor(place);
    if (next) this.#take(next).admit(this.#seat(place));
    else if (place.length === 0) this.#taken--;
  }

  rejectWaiting(): void {
    const action = 'Await such calls before the close. Work that must not be lost belongs in a queue.';
    for (const waiter of this.#waiting)
      this.#take(waiter).refuse(
        new InvocationRejectedError(waiter.method, 'the application ended as it waited', action),
      );
  }

  #nextFor(place: readonly Holder[]): Waiter | undefined {
    const lender = place.at(-1);
    if (!lender) return this.#taken > this.limit ? undefined : this.#waiting.values().next().value;
    for (const waiter of this.#nested) if (waiter.callers.includes(lender)) return waiter;
    return undefined;
  }

  #take(waiter: Waiter): Waiter {
    this.#waiting.delete(waiter);
    this.#nested.delete(waiter);
    if (this.#waiting.size === 0) this.busy.delete(this);
    return waiter;
  }

  #seat(place: Holder[]): Holder {
    const holder = { place, throttle: this };
    place.push(holder);
    return holder;
  }
}
