/** The usual states of a component. Any other upper-case word may be used beside them. */
export const Status = { UP: 'UP', DOWN: 'DOWN', OUT_OF_SERVICE: 'OUT_OF_SERVICE', UNKNOWN: 'UNKNOWN' } as const;
export type Status = keyof typeof Status | (string & {});

type Details = Readonly<Record<string, unknown>>;

/** A status with its details. It never changes: each `with…` method gives a new one. */
export class Health {
  private constructor(
    readonly status: Status,
    readonly details: Details,
  ) {}

  static status(status: Status, details: Details = {}): Health {
    return new Health(status, details);
  }

  static up(details?: Details): Health {
    return Health.status(Status.UP, details);
  }

  /** Takes details, or the error that shows the component to be down. */
  static down(reason?: Details | Error): Health {
    const down = Health.status(Status.DOWN);
    return isError(reason) ? down.withException(reason) : down.withDetails(reason ?? {});
  }

  static outOfService(details?: Details): Health {
    return Health.status(Status.OUT_OF_SERVICE, details);
  }

  static unknown(details?: Details): Health {
    return Health.status(Status.UNKNOWN, details);
  }

  withDetail(name: string, value: unknown): Health {
    return this.withDetails({ [name]: value });
  }

  withDetails(details: Details): Health {
    return new Health(this.status, { ...this.details, ...details });
  }

  /** Adds the detail `error`: the kind of what was thrown, and its message. */
  withException(error: unknown): Health {
    return this.withDetail('error', isError(error) ? `${error.name}: ${error.message}` : String(error));
  }

  /** Does nothing. It lets code that is written for Spring's builder run unchanged. */
  build(): Health {
    return this;
  }
}

// `instanceof` misses an error from another realm, such as one of Node's own under Jest.
function isError(value: unknown): value is Error {
  return value instanceof Error || Object.prototype.toString.call(value) === '[object Error]';
}
