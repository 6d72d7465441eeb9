import { Duration, VernalError, type Environment } from '@vernal/context';
import { messageOf, nearMatches } from '@vernal/core';
import { classOf } from '@vernal/core/internal';

/** What is wrong with a use of a decorator. Whoever knows the use adds its name and its place. */
export class OptionError extends Error {
  constructor(
    flaw: string,
    readonly action: string,
  ) {
    super(flaw);
  }
}

/** Reads the options of one use. */
export function explained<T>(use: Pick<VernalError, 'code' | 'place'> & { subject: string }, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof OptionError)) throw error;
    const { code, subject, place } = use;
    throw new VernalError({ code, description: `${subject} ${error.message}.`, place, action: error.action });
  }
}

export function refuseUnknown(options: object, known: readonly string[]): void {
  if (classOf(options) || Array.isArray(options))
    throw new OptionError('has an argument that it cannot use', `Give { ${known.join(', ')} }.`);
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  // Spring has a twin of each number for placeholders.
  const [near] = nearMatches(unknown.replace(/String$/, ''), known);
  throw new OptionError(`has no option "${unknown}"`, near ? `Did you mean ${near}?` : `Use ${known.join(', ')}.`);
}

interface Range {
  readonly parse: (text: string) => number;
  readonly accepts: (value: number) => boolean;
  readonly expected: string;
}

/** A timer overflows beyond this. */
export const LONGEST_WAIT = 2 ** 31 - 1;

export const TIME: Range = {
  parse: (text) => Duration.parse(text).toMillis(),
  accepts: (millis) => millis >= 0 && millis <= LONGEST_WAIT,
  expected: "milliseconds, or text such as '2s', of up to 24 days",
};

export function numbers(expected: string, accepts: Range['accepts']): Range {
  return { parse: (text) => (text.trim() === '' ? NaN : Number(text)), accepts, expected };
}

/** Text may hold placeholders. */
export function readNumber(name: string, given: unknown, range: Range, environment: Environment): number {
  let value = given instanceof Duration && range === TIME ? given.toMillis() : given;
  let reason = '';
  try {
    if (typeof given === 'string') value = range.parse(environment.resolveRequiredPlaceholders(given));
  } catch (error) {
    reason = `: ${(error instanceof VernalError ? error.description : messageOf(error)).replace(/\.$/, '')}`;
  }
  if (typeof value === 'number' && range.accepts(value)) return value;
  throw new OptionError(`cannot have the ${name} ${String(given)}${reason}`, `Give ${range.expected}.`);
}
