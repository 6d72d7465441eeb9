import { invalidSetting } from '../errors/setting-error';

const DAY = 86_400_000;
const OFFSET = /^(?:GMT|UTC)?([+-])(\d\d?)(?::?([0-5]\d))?$/i;

/** The zone in which times without one are meant. */
export class TimeZone {
  /** As a server knows it. */
  readonly name: string;
  readonly #offsets: Intl.DateTimeFormat | undefined;

  /** With `fixed`, its clocks are always that many milliseconds ahead. */
  constructor(
    name: string,
    private readonly fixed?: number,
  ) {
    // Intl takes some milliseconds to wake, which the usual zone is spared.
    this.name = /^(Etc\/)?(UTC|GMT|Z)$/i.test(name) ? 'UTC' : name;
    if (this.name === 'UTC' || fixed !== undefined) return;
    try {
      // Later releases of Node take +02:00, whose sign PostgreSQL reads the other way round.
      if (!/^[A-Z]/i.test(name)) throw new RangeError();
      this.#offsets = new Intl.DateTimeFormat('en', { timeZone: name, timeZoneName: 'longOffset' });
    } catch {
      throw invalidSetting('spring.datasource.time-zone', `is "${name}"`, 'Give UTC, or a name like Europe/Berlin.');
    }
  }

  /** A name, or an offset as Java writes it, such as `GMT+8`. */
  static parse(text: string): TimeZone | undefined {
    const [, sign, hours, minutes = 0] = OFFSET.exec(text) ?? [];
    const offset = (sign === '-' ? -60_000 : 60_000) * (Number(hours) * 60 + Number(minutes));
    if (sign) return Number(hours) > 18 ? undefined : new TimeZone(offset ? offsetText(offset) : 'UTC', offset);
    try {
      return new TimeZone(text);
    } catch {
      return undefined;
    }
  }

  get isFixed(): boolean {
    return this.#offsets === undefined;
  }

  /** What the zone's clocks are ahead of UTC, in milliseconds. */
  offsetAt(instant: number): number {
    if (!this.#offsets) return this.fixed ?? 0;
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([+-])(\d+):(\d+)(?::(\d+))?/.exec(this.#offsets.format(instant)) ?? [];
    return (sign === '-' ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
  }

  /** A date whose UTC fields are what the zone's clocks show. */
  wallClock(date: Date): Date {
    return new Date(date.getTime() + this.offsetAt(date.getTime()));
  }

  /** The reverse. As in JavaScript's own zone, a time that comes twice is the first, and a skipped one moves on. */
  instant(wallClock: Date): Date {
    const wall = wallClock.getTime();
    const [before, after] = [this.offsetAt(wall - DAY), this.offsetAt(wall + DAY)];
    const offset = [before, after].find((candidate) => this.offsetAt(wall - candidate) === candidate) ?? before;
    return new Date(wall - offset);
  }
}

/** Such as `+08:00`. */
export function offsetText(millis: number): string {
  return (millis < 0 ? '-' : '+') + new Date(Math.abs(millis)).toISOString().slice(11, 16);
}
