import { ConversionError } from './conversion-error';

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const INTEGER = /^([+-]?)(\d+|0x[\da-f]+)$/i;
const GROUP_SEPARATOR = /(?<=\d)_(?=\d)/g;

export function parseNumber(text: string): number {
  const digits = text.trim().replace(GROUP_SEPARATOR, '');
  const integer = INTEGER.exec(digits);
  if (!integer && !DECIMAL.test(digits)) {
    throw new ConversionError(
      /^[+-]?\d[\d.,'\s]*$/.test(digits)
        ? 'a number with a point for decimals and no other separator, such as 1500 or 1.5'
        : 'a number, such as 42 or 1.5',
    );
  }
  const number = integer ? Number(integer[2]) * (integer[1] === '-' ? -1 : 1) : Number(digits);
  const [mantissa = '', exponent] = integer ? [] : digits.split(/e/i);
  const tooLarge = exponent === undefined ? Math.abs(number) > Number.MAX_SAFE_INTEGER : !Number.isFinite(number);
  if (tooLarge || (number === 0 && /[1-9]/.test(mantissa))) {
    throw new ConversionError(`a number that can be held exactly (whole ones up to ${Number.MAX_SAFE_INTEGER})`);
  }
  return number;
}

export function parseBigInt(text: string): bigint {
  const integer = INTEGER.exec(text.trim().replace(GROUP_SEPARATOR, ''));
  if (!integer) throw new ConversionError('a whole number, such as 42');
  return integer[1] === '-' ? -BigInt(integer[2]!) : BigInt(integer[2]!);
}

export function parseBoolean(text: string): boolean {
  if (/^(true|on|yes|1)$/i.test(text.trim())) return true;
  if (/^(false|off|no|0)$/i.test(text.trim())) return false;
  throw new ConversionError('true or false (also on/off, yes/no, 1/0)');
}

export function parseUrl(text: string): URL {
  // "localhost:8080" is a valid URL whose scheme is "localhost", which nobody means.
  const hostAndPort = /^(?!tel:|sms:)[\w.-]+:\d+(\/|$)/i.test(text.trim());
  if (hostAndPort || !URL.canParse(text)) throw new ConversionError('an absolute URL, such as https://example.com/');
  return new URL(text);
}

export function parseRegExp(text: string): RegExp {
  try {
    return new RegExp(text);
  } catch {
    throw new ConversionError('a regular expression');
  }
}

const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d(?::?\d\d)?)?)?$/i;

/** Only ISO 8601, since 01/02/2031 is two different days. Without an offset it is UTC, on every machine alike. */
export function parseDate(text: string): Date {
  const [, day, time = '00:00', zone = 'Z'] = ISO_DATE.exec(text.trim()) ?? [];
  const offset = zone.length === 1 ? 'Z' : `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}`;
  const date = new Date(`${day}T${time}${offset}`);
  // Date rolls 30 February over into March.
  if (Number.isNaN(date.getTime()) || !new Date(day!).toISOString().startsWith(day!)) {
    throw new ConversionError('an ISO 8601 date, such as 2031-04-09 or 2031-04-09T06:30:00Z');
  }
  return date;
}
