import type { Logger } from '@vernal/boot';

/** Says once that times without a zone depend on where the application runs. All in UTC, they do not. */
export class ZoneWarning {
  #serverZone = 'UTC';
  /** Only a column shows whether a `Date` that is sent keeps its zone. */
  #hasColumns = false;
  #isSettled = false;

  constructor(
    private readonly logger: Logger | undefined,
    /** The types of column that have no zone. */
    private readonly types: string,
    private readonly advice = 'Set it to the zone that the stored rows were written in, or to UTC for a new database',
  ) {}

  learn(serverZone: string, hasColumns: boolean): void {
    [this.#serverZone, this.#hasColumns] = [serverZone, hasColumns];
  }

  note(use: 'reads' | 'writes'): void {
    if (this.#isSettled || (use === 'writes' && !this.#hasColumns)) return;
    this.#isSettled = true;
    const own = new Intl.DateTimeFormat().resolvedOptions().timeZone;
    if ([own, this.#serverZone].every((zone) => /^(Etc\/)?(UTC|GMT)$/i.test(zone))) return;
    this.logger?.warn(
      `spring.datasource.time-zone is not set, so ${this.types} values follow this process's time zone (${own}), ` +
        `and current_timestamp the server's (${this.#serverZone}). ` +
        this.advice,
    );
  }
}
