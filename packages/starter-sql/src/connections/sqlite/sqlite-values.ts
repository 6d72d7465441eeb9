import { types } from 'node:util';
import { invalidParameters, isPlainObject, narrowInteger } from '../data-source';

/**
 * libsql aborts the process on any value but these, binds every number as a float (5 becomes '5.0' in a text column),
 * stores NaN as null, and cuts text short at a NUL. The conversions are pg's, so that queries suit both databases.
 */
export function toSqlite(value: unknown, index: number): string | number | bigint | Uint8Array | null {
  if (value === null || value === undefined) return null;
  if (typeof value === 'string' && !value.includes('\0')) return value;
  if (typeof value === 'boolean') return value ? 1n : 0n;
  if (typeof value === 'number' && !Number.isNaN(value)) return Number.isSafeInteger(value) ? BigInt(value) : value;
  if (typeof value === 'bigint' && BigInt.asIntN(64, value) === value) return value;
  if (types.isDate(value) && !Number.isNaN(value.getTime())) return value.toISOString();
  if (ArrayBuffer.isView(value)) return Buffer.from(value.buffer, value.byteOffset, value.byteLength);
  if (isPlainObject(value)) return JSON.stringify(value);
  throw invalidParameters(
    `Parameter ${index + 1} of a query is ${kindOf(value)}, which SQLite cannot store.`,
    'Pass text, a number, a bigint, a boolean, a Date, a Buffer, a plain object or null. For a list, pass JSON.stringify(list).',
  );
}

function kindOf(value: NonNullable<unknown>): string {
  if (typeof value === 'string') return 'text with a NUL character';
  if (typeof value === 'number') return 'NaN';
  if (typeof value === 'bigint') return 'an integer of more than 64 bits';
  return types.isDate(value) ? 'an invalid date' : `of the type ${value.constructor.name}`;
}

/** Gives a column's values the types that pg would, going by the type that the column was declared with. */
export function fromSqlite(value: unknown, declaredType: string): unknown {
  if (typeof value === 'bigint') return declaredType.startsWith('bool') ? value !== 0n : narrowInteger(value);
  if (types.isArrayBuffer(value)) return Buffer.from(value);
  if (typeof value !== 'string') return value;
  if (declaredType.startsWith('timestamp')) return parseTimestamp(value);
  return declaredType.startsWith('json') ? parseJson(value) : value;
}

/** SQLite lets any text into any column. What does not fit the declared type is given as it is. */
function parseTimestamp(text: string): Date | string {
  if (!/^\d{4}-\d\d-\d\d/.test(text)) return text;
  // current_timestamp is in UTC, and does not say so.
  const date = new Date(/^\S{10}[ T][\d:.]+$/.test(text) ? `${text.replace(' ', 'T')}Z` : text);
  return Number.isNaN(date.getTime()) ? text : date;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}
