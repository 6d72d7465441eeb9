import { ConversionError } from './conversion-error';

/** The suffixes of a duration, from nanoseconds to days. */
export type DurationUnit = 'ns' | 'us' | 'ms' | 's' | 'm' | 'h' | 'd';

const NANOS = { d: 864e11, h: 36e11, m: 6e10, s: 1e9, ms: 1e6, us: 1e3, ns: 1 } as const;
const AMOUNT = String.raw`\d+(?:\.\d+)?`;
const PART = new RegExp(String.raw`(${AMOUNT})\s*(ns|us|ms|s|m|h|d)\s*`, 'gy');
const BARE = new RegExp(`^${AMOUNT}$`);
const ISO = /^p(?:([+-]?\d+)d)?(?:t(?=.)(?:([+-]?\d+)h)?(?:([+-]?\d+)m)?(?:([+-]?\d+(?:[.,]\d+)?)s)?)?$/;
const EXPECTED = 'a duration, such as 500ms, 10s, 1h30m or PT5M';

/** An amount of time. */
export class Duration {
  static readonly ZERO: Duration = new Duration(0);

  private readonly millis: number;

  /** The same as {@link Duration.ofMillis}. */
  constructor(millis: number) {
    if (!(Math.abs(millis) <= Number.MAX_SAFE_INTEGER)) throw new ConversionError(EXPECTED);
    this.millis = millis || 0;
  }

  static of(amount: number, unit: DurationUnit): Duration {
    return new Duration(millisOf(amount, unit));
  }

  static ofMillis(millis: number): Duration {
    return new Duration(millis);
  }

  static ofSeconds(seconds: number): Duration {
    return Duration.of(seconds, 's');
  }

  static ofMinutes(minutes: number): Duration {
    return Duration.of(minutes, 'm');
  }

  static ofHours(hours: number): Duration {
    return Duration.of(hours, 'h');
  }

  static ofDays(days: number): Duration {
    return Duration.of(days, 'd');
  }

  /** Reads `500ms`, `10 s`, `1h30m` or `PT5M`. A number without a suffix counts in `defaultUnit`. */
  static parse(text: string, defaultUnit: DurationUnit = 'ms'): Duration {
    const signed = text.trim().toLowerCase().replace(/[µμ]/g, 'u');
    const body = signed.replace(/^[+-]/, '');
    const millis = BARE.test(body) ? millisOf(Number(body), defaultUnit) : (fromIso(body) ?? fromParts(body));
    if (millis === undefined) throw new ConversionError(EXPECTED);
    return new Duration(signed.startsWith('-') ? -millis : millis);
  }

  /** Has a fraction when the duration is finer than a millisecond. */
  toMillis(): number {
    return this.millis;
  }

  /** Whole seconds; the rest is dropped. So it is for minutes, hours and days. */
  toSeconds(): number {
    return this.#whole('s');
  }

  toMinutes(): number {
    return this.#whole('m');
  }

  toHours(): number {
    return this.#whole('h');
  }

  toDays(): number {
    return this.#whole('d');
  }

  isZero(): boolean {
    return this.millis === 0;
  }

  isNegative(): boolean {
    return this.millis < 0;
  }

  /** The form that {@link Duration.parse} reads, such as `1h30m`. */
  toString(): string {
    let text = '';
    let rest = Math.abs(this.millis);
    for (const unit of ['d', 'h', 'm', 's', 'ms'] as const) {
      const size = NANOS[unit] / 1e6;
      if (rest >= size) text += `${Math.floor(rest / size)}${unit}`;
      rest %= size;
    }
    const nanos = Math.round(rest * 1e6);
    if (nanos > 0) text += nanos % 1000 === 0 ? `${nanos / 1000}us` : `${nanos}ns`;
    return text ? `${this.millis < 0 ? '-' : ''}${text}` : '0s';
  }

  toJSON(): string {
    return this.toString();
  }

  #whole(unit: DurationUnit): number {
    return Math.trunc(this.millis / (NANOS[unit] / 1e6)) || 0;
  }
}

/** Rounds to nanoseconds, so that 1.1 s is 1100 ms and not a hair more. */
function millisOf(amount: number, unit: DurationUnit): number {
  const isWhole = Number.isInteger(amount) && NANOS[unit] >= 1e6;
  return isWhole ? amount * (NANOS[unit] / 1e6) : Math.round(amount * NANOS[unit]) / 1e6;
}

function fromIso(text: string): number | undefined {
  const amounts = text === 'p' ? undefined : ISO.exec(text)?.slice(1);
  const units = ['d', 'h', 'm', 's'] as const;
  return amounts?.reduce((sum, amount = '0', i) => sum + millisOf(Number(amount.replace(',', '.')), units[i]!), 0);
}

function fromParts(text: string): number | undefined {
  let millis = 0;
  let length = 0;
  let previous = Infinity;
  for (const [part, amount, suffix] of text.matchAll(PART)) {
    const unit = suffix as DurationUnit;
    if (NANOS[unit] >= previous) return undefined;
    previous = NANOS[unit];
    millis += millisOf(Number(amount), unit);
    length += part.length;
  }
  return length > 0 && length === text.length ? millis : undefined;
}
