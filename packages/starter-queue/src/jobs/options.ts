// Checks of what users write. Each throws a phrase, which the caller puts into an error that has the place.
import { Duration } from '@vernal/boot';

const TEN_YEARS = Duration.ofDays(3650).toMillis();

/** A name is part of Redis keys, and a label of metrics. */
export function queueName(name: unknown): string {
  if (typeof name === 'string' && /^\w[\w./-]{0,99}$/.test(name)) return name;
  throw new Error(`${shown(name)} is no name for a queue, which has up to 100 of a-z, A-Z, 0-9, _ . / and -`);
}

export function expectKnown(what: string, options: unknown, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options) || options instanceof Duration)
    throw new Error(`${what} must be an object with some of ${known.join(', ')}`);
  for (const key of Object.keys(options))
    if (!known.includes(key)) throw new Error(`"${key}" is not among ${what}, which are ${known.join(', ')}`);
}

export function wholeNumber(name: string, value: unknown, least: number): number {
  const number = typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value;
  if (Number.isSafeInteger(number) && (number as number) >= least) return number as number;
  throw new Error(`${name} is ${shown(value)}, and must be a whole number from ${least} up`);
}

export function millis(name: string, value: unknown, least = 0, most = TEN_YEARS): number {
  const amount = value instanceof Duration ? value.toMillis() : typeof value === 'string' ? parsed(value) : value;
  if (typeof amount === 'number' && amount >= least && amount <= most) return Math.ceil(amount);
  const range = `from ${least} ms to ${Duration.ofMillis(most).toDays()} d`;
  throw new Error(`${name} is ${shown(value)}, and must be a duration ${range}, such as 30s`);
}

function parsed(text: string): number {
  try {
    return Duration.parse(text).toMillis();
  } catch {
    return NaN;
  }
}

export function shown(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 120));
  if (value instanceof Duration) return `${value.toMillis()} ms`;
  if (typeof value === 'function') return 'a function';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}
