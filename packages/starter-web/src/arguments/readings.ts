// A query has only text, and JSON has no dates. These are the other things that such a value can mean.
import type { SchemaIssue } from '../http/schema';

const INTEGER = /^[+-]?\d{1,100}$/;
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const TIME = /^(\d{4}-\d\d-\d\d)(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d))?$/;
const BOOLEANS = new Map(
  Object.entries({ true: true, false: false, on: true, off: false, yes: true, no: false, 1: true, 0: false }),
);

function asNumber(text: string): number | undefined {
  const number = DECIMAL.test(text) ? Number(text) : NaN;
  return (INTEGER.test(text) ? Number.isSafeInteger(number) : Number.isFinite(number)) ? number : undefined;
}

/** A time without a zone is no instant, and `Date` would make March of the 30th of February. */
function asDate(text: string): Date | undefined {
  const day = TIME.exec(text)?.[1];
  const date = new Date(text);
  return day && !Number.isNaN(date.getTime()) && new Date(day).toJSON()?.startsWith(day) ? date : undefined;
}

const asBoolean = (text: string): boolean | undefined => BOOLEANS.get(text.toLowerCase());
const asBigInt = (text: string): bigint | undefined => (INTEGER.test(text) ? BigInt(text) : undefined);
const isText = (value: unknown): value is string => typeof value === 'string';

/** What Zod, Valibot and ArkType say that they wanted, as in `number`, `Date` or `an array`. */
function wantedBy({ expected }: SchemaIssue & { readonly expected?: unknown }): string | undefined {
  return isText(expected)
    ? /^(?:an? )?(number|int|boolean|date|bigint|array|tuple|string)\b/i.exec(expected)?.[1]!.toLowerCase()
    : undefined;
}

const READERS: Readonly<Record<string, (text: string) => unknown>> = {
  number: asNumber,
  int: asNumber,
  boolean: asBoolean,
  date: asDate,
  bigint: asBigInt,
};

/** What text can be besides. A schema that coerces takes anything, so one that says what it wants is offered only that. */
export function readingsOfText(value: unknown, issue: SchemaIssue, keys: readonly PropertyKey[]): unknown[] {
  const wanted = wantedBy(issue);
  if (Array.isArray(value)) {
    const numbers = value.map((item) => (isText(item) ? asNumber(item) : undefined));
    return wanted || numbers.includes(undefined) ? [] : [numbers];
  }
  const isItem = typeof keys.at(-1) === 'number';
  // A form also sends the fields that were left empty.
  if (value === '') return isItem ? [] : [undefined];
  if (wanted === 'array' || wanted === 'tuple') return value === undefined || isItem ? [] : [[value]];
  if (!isText(value)) return [];
  const scalar = wanted ? READERS[wanted]?.(value) : /^(true|false)$/.test(value) ? asBoolean(value) : asNumber(value);
  const scalars = scalar === undefined ? [] : [scalar];
  return wanted || isItem ? scalars : [...scalars, [value], ...scalars.map((item) => [item])];
}

/** The date, the bigint or the number that a value of JSON stands for. */
export function readingsOfJson(value: unknown, issue: SchemaIssue): unknown[] {
  const wanted = wantedBy(issue);
  if (typeof value === 'bigint') return wanted === 'number' && isExactNumber(value) ? [Number(value)] : [];
  // The parser leaves a long integer a number only if that is written with the same digits.
  const text = typeof value === 'number' ? String(value) : value;
  const found = isText(text) && (wanted === 'date' || wanted === 'bigint') ? READERS[wanted]!(text) : undefined;
  return found === undefined ? [] : [found];
}

/** Whether a number loses nothing of a long integer: it has that very value, or is written with its leading digits. */
export function isExactNumber(integer: bigint): boolean {
  const number = Number(integer);
  if (!Number.isFinite(number)) return false;
  const [digits, exponent] = number.toExponential().split('e') as [string, string];
  const decimals = digits.split('.')[1]?.length ?? 0;
  const written = BigInt(digits.replace('.', '')) * 10n ** BigInt(Number(exponent) - decimals);
  return BigInt(number) === integer || written === integer;
}
