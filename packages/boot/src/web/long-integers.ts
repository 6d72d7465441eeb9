import { UnreadableContentError } from './charsets';

/** 2^53 has 16 digits. */
const LONG = 16;
const TOKEN = /\\.|"|-?\d[\d.eE+-]{15,}/g;
const WHOLE = /^(-?\d+)(?:\.0+)?$/;
/** Reading digits takes more than linear time. */
const MOST_DIGITS = 1000;

/**
 * Takes what `JSON.parse` has made of a text, and puts a bigint in place of each integer whose digits it has changed.
 * A number that is written back as it came, such as 1e20 in full, is most likely JavaScript's own, and stays one.
 */
export function keepIntegers(value: unknown, json: string): unknown {
  if (!mayHaveLong(json)) return value;
  let isInText = false;
  let hasLoss = false;
  const quoted = json.replace(TOKEN, (token) => {
    if (token === '"') isInText = !isInText;
    const digits = isInText ? undefined : WHOLE.exec(token)?.[1];
    if (digits === undefined || Number.isSafeInteger(Number(digits)) || String(Number(digits)) === digits) return token;
    if (digits.length > MOST_DIGITS)
      throw new UnreadableContentError(400, `Expected numbers of at most ${MOST_DIGITS} digits`);
    hasLoss = true;
    return `"${digits}"`;
  });
  return hasLoss ? restored(value, JSON.parse(quoted)) : value;
}

/** Every body pays for this, so it looks at one character in 16. A regular expression costs more than the parse. */
function mayHaveLong(json: string): boolean {
  for (let at = LONG - 1; at < json.length; at += LONG) {
    if (!isDigit(json.charCodeAt(at))) continue;
    let start = at;
    while (start > 0 && isDigit(json.charCodeAt(start - 1))) start--;
    while (at < json.length && isDigit(json.charCodeAt(at))) at++;
    // The digits of a fraction, or of an id in quotes, are safe.
    if (at - start >= LONG && json[start - 1] !== '.' && json[start - 1] !== '"') return true;
  }
  return false;
}

const isDigit = (code: number): boolean => code >= 48 && code <= 57;

/** The two differ only where a number has been put in quotes. The first stays, since its parser may have left keys out. */
function restored(value: unknown, twin: unknown): unknown {
  if (typeof value === 'number' && typeof twin === 'string') return BigInt(twin);
  if (typeof value !== 'object' || value === null) return value;
  const holder = value as Record<string, unknown>;
  for (const key of Object.keys(holder)) holder[key] = restored(holder[key], (twin as typeof holder)[key]);
  return holder;
}
