/** The time that jobs go by. Register a bean of this type, such as a `ManualClock`, to replace the system's. */
export abstract class SchedulerClock {
  /** Milliseconds since 1970. */
  abstract now(): number;
  /** Calls back once, after a time. Returns the function that cancels that. */
  abstract after(millis: number, callback: () => void): () => void;
}

export class SystemClock extends SchedulerClock {
  now(): number {
    return Date.now();
  }

  after(millis: number, callback: () => void): () => void {
    const timer = setTimeout(callback, millis);
    return () => clearTimeout(timer);
  }
}
