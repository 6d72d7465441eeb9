import { isThenable, type Answer, type Lease } from '../stores/store';
import type { Key } from '../values/keys';
import { Entry, type Snapshot, type Subject } from '../values/snapshot';
import type { Region } from './region';
import type { TransactionId } from './transactions';

/** A call that a miss would make. */
export interface Load {
  readonly args: readonly unknown[];
  proceed(): unknown;
}

/** A load that is under way. */
interface Flight {
  readonly lease: Lease;
  /** Without an entry if the value was not to be cached, and cannot be copied. */
  outcome?: Promise<{ readonly value: unknown; readonly entry: Entry | undefined }>;
}

type Flights = Map<Key, Flight>;

/** Answers the calls of one method from one cache, and makes one call for concurrent misses. */
export class ReadThrough {
  readonly #flights: Flights = new Map();
  /** A transaction shares loads only with itself: it sees its own data, and may hold the connection that others wait for. */
  readonly #flightsIn = new WeakMap<TransactionId, Flights>();
  /** The reads that the store has yet to answer. */
  readonly #reads = new Set<Promise<unknown>>();

  constructor(
    private readonly region: Region,
    private readonly subject: Subject,
    /** Of a method that is not declared async, only a call can tell. */
    private givesPromise: boolean | undefined,
    private readonly unless?: (result: unknown, args: readonly unknown[]) => boolean,
  ) {}

  read(key: Key, load: Load): unknown {
    const { region } = this;
    if (region.isOutdated(key)) return this.#bypass(load);
    const found = region.store.getOrLease(key);
    if (found instanceof Entry) return this.#hit(found, load);
    return typeof found === 'string' ? this.#miss(key, found, load) : this.#readLater(key, found, load);
  }

  async #readLater(key: Key, answer: Promise<Entry | Lease>, load: Load): Promise<unknown> {
    this.#reads.add(answer);
    let found: Entry | Lease;
    try {
      found = await answer;
    } finally {
      this.#reads.delete(answer);
    }
    return found instanceof Entry ? this.#hit(found, load) : this.#miss(key, found, load);
  }

  #hit(entry: Entry, load: Load): unknown {
    if (this.givesPromise === undefined && entry.wasPromised) return this.#bypass(load);
    this.region.statistics.hits++;
    return this.givesPromise === true ? Promise.resolve(entry.copy()) : entry.copy();
  }

  #bypass(load: Load): unknown {
    this.region.statistics.misses++;
    const result = load.proceed();
    this.givesPromise ||= isThenable(result);
    return result;
  }

  #miss(key: Key, lease: Lease, load: Load): unknown {
    const { transactions, callers } = this.region.surroundings;
    const transaction = transactions.current();
    const flights = this.#flightsOf(transaction?.id);
    const other = flights.get(key);
    // A load that calls its own method again would wait for itself.
    if (other?.lease === lease) return callers.includes(other) ? this.#bypass(load) : this.#join(other, load);

    this.region.statistics.misses++;
    const flight: Flight = { lease };
    const fill = this.region.filler(key, lease, transaction);
    let result: unknown;
    try {
      result = this.givesPromise === false ? load.proceed() : callers.within([flight], () => load.proceed());
      this.givesPromise ||= isThenable(result);
      if (!isThenable(result)) {
        void fill(this.#toKeep(result, false, load));
        return result;
      }
    } catch (error) {
      void fill(undefined);
      throw error;
    }

    // The flight lasts until the store has answered, since callers that it has given this lease may still be on their way.
    const land = (value: Snapshot | undefined): Answer<void> => {
      const leave = (): void => void (flights.get(key) === flight && flights.delete(key));
      // In a transaction the store hears nothing until the commit, so it is the reads that are waited for.
      const filled = fill(value) ?? (transaction && this.#reads.size > 0 ? Promise.allSettled(this.#reads) : undefined);
      return filled ? filled.then(leave) : leave();
    };
    flights.set(key, flight);
    flight.outcome = this.#await(result, load, land);
    return flight.outcome.then(({ value }) => value);
  }

  async #await(
    result: PromiseLike<unknown>,
    load: Load,
    land: (value: Snapshot | undefined) => Answer<void>,
  ): NonNullable<Flight['outcome']> {
    let kept: Snapshot | undefined;
    try {
      const value = await result;
      kept = this.#toKeep(value, true, load);
      return { value, entry: kept?.entry ?? this.#toShare(value) };
    } finally {
      await land(kept);
    }
  }

  async #join(flight: Flight, load: Load): Promise<unknown> {
    this.region.statistics.misses++;
    const { value, entry } = await flight.outcome!;
    return entry ? entry.copy() : Object(value) === value ? load.proceed() : value;
  }

  #toKeep(value: unknown, wasPromised: boolean, { args }: Load): Snapshot | undefined {
    return this.unless?.(value, args) ? undefined : this.region.snapshot(value, wasPromised, this.subject);
  }

  #toShare(value: unknown): Entry | undefined {
    try {
      return this.region.snapshot(value, true, this.subject)?.entry;
    } catch {
      return undefined;
    }
  }

  #flightsOf(transaction: TransactionId | undefined): Flights {
    if (!transaction) return this.#flights;
    if (!this.#flightsIn.has(transaction)) this.#flightsIn.set(transaction, new Map());
    return this.#flightsIn.get(transaction)!;
  }
}
