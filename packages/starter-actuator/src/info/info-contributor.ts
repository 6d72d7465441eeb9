/** Collects what `/actuator/info` shows. A later detail replaces an earlier one of the same name. */
export class InfoBuilder {
  readonly #details = new Map<string, unknown>();

  withDetail(name: string, value: unknown): this {
    this.#details.set(name, value);
    return this;
  }

  withDetails(details: Readonly<Record<string, unknown>>): this {
    for (const [name, value] of Object.entries(details)) this.withDetail(name, value);
    return this;
  }

  build(): Record<string, unknown> {
    return Object.fromEntries(this.#details);
  }
}

/** A bean that adds to `/actuator/info` on each request. Extend it or name it in `@Implements`. */
export abstract class InfoContributor {
  declare private readonly extendInfoContributor: never;

  /** A promise is awaited. */
  abstract contribute(builder: InfoBuilder): unknown;
}
