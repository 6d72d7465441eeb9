import { types } from 'node:util';
import { VernalError } from '@vernal/boot';
import type { FieldPacket } from 'mysql2';
import { classify, DataAccessError } from '../../errors/data-access-errors';
import { invalidParameters, isPlainObject, narrowInteger } from '../data-source';
import type { DriverMode } from '../driver-mode';
import type { Row } from './mysql-client';
import { loadDriver } from './mysql-driver';
import type { ValueOptions } from './mysql-url';
import type { SessionZone } from './session-zone';

type Converter = (value: never) => unknown;

const [TINY, FLOAT, TIMESTAMP, BIGINT, DATE, DATETIME, BIT, JSON_, DECIMAL] = [1, 4, 7, 8, 10, 12, 16, 245, 246];
/** The flag that a result of the type `bit` has unless it is read from a table. */
const COMPUTED = 128;

/** Converts the values of one database, to what they would be on PostgreSQL. */
export class MysqlValues {
  readonly #typed = loadDriver().TypedParameter;

  constructor(
    private readonly options: ValueOptions,
    private readonly zone: SessionZone,
  ) {}

  /** Left to itself, mysql2 binds every number as a float, and sums of money or of large integers would be inexact. */
  toParameter(value: unknown, index: number): unknown {
    if (value === null || value === undefined) return null;
    if (typeof value === 'string' || ArrayBuffer.isView(value)) return value;
    if (typeof value === 'boolean' || Number.isSafeInteger(value)) return this.#typed.BIGINT(Number(value));
    if (typeof value === 'number' && Number.isFinite(value))
      return String(value).includes('e') ? value : this.#typed.NEWDECIMAL(String(value));
    if (typeof value === 'bigint')
      return BigInt.asIntN(64, value) === value ? this.#typed.BIGINT(value) : this.#typed.NEWDECIMAL(String(value));
    if (types.isDate(value) && !Number.isNaN(value.getTime())) {
      const wall = this.zone.wallClock(value);
      if (wall.getUTCFullYear() >= 0 && wall.getUTCFullYear() <= 9999) return wall;
    }
    if (isPlainObject(value)) return JSON.stringify(value);
    throw invalidParameters(
      `Parameter ${index + 1} of a query is ${kindOf(value)}, which MySQL cannot store.`,
      'Pass text, a number, a bigint, a boolean, a Date, a Buffer, a plain object or null. For a list, pass JSON.stringify(list).',
    );
  }

  /** The function that converts a row of these columns, in place. */
  readerOf(fields: readonly FieldPacket[], mode?: DriverMode): (row: Row) => Row {
    // Of two columns with one name, a row has the last.
    const converters = new Map<string, Converter>();
    for (const field of fields) {
      const converter = mode ? this.#driverConverterOf(field) : this.#converterOf(field);
      if (converter) converters.set(field.name, converter);
      else converters.delete(field.name);
    }
    return (row) => {
      for (const [name, convert] of converters) if (row[name] !== null) row[name] = convert(row[name] as never);
      return row;
    };
  }

  /** As mysql2 gives them with `bigNumberStrings`. The zone is ours, or a column would mean two different times. */
  #driverConverterOf(field: FieldPacket): Converter | undefined {
    if (field.columnType === BIGINT) return String;
    return [TINY, BIT, DECIMAL].includes(field.columnType!) ? undefined : this.#converterOf(field);
  }

  #converterOf(field: FieldPacket): Converter | undefined {
    const { columnType: type, columnLength: length } = field;
    if (type === JSON_ || field.extendedFormat === 'json') return parseJson;
    if (type === BIGINT) return toInteger;
    // The sum of integers is a decimal here, and an integer elsewhere.
    if (type === DECIMAL) return field.decimals === 0 && !field.orgName ? toInteger : undefined;
    if (type === TINY) return length === 1 && this.options.hasBooleans ? toBoolean : undefined;
    if (type === BIT)
      return length === 1 ? (bits: Buffer) => (bits.at(-1)! & 1) === 1 : (bits: Buffer) => fromBits(field, bits);
    if (type === FLOAT) return shortestFloat;
    if (type === DATE) return (text: string) => (text === '0000-00-00' ? this.#zero(field, text) : text);
    if (type === DATETIME || type === TIMESTAMP) return (text: string) => this.#time(field, text);
    return undefined;
  }

  #time(field: FieldPacket, stored: string): Date | null {
    const text = stored.startsWith('0000-00-00') ? this.#zero(field, stored) : stored;
    if (text === null) return null;
    const wall = new Date(`${text.replace(' ', 'T')}Z`);
    // JavaScript would take February 31 for a day in March.
    if (wall.getUTCDate() === Number(text.slice(8, 10))) return this.zone.instant(wall, field.columnType === TIMESTAMP);
    throw unreadable(field, 'a day that does not exist', 'Correct the row, or select the column as text with cast().');
  }

  #zero(field: FieldPacket, text: string): string | null {
    const { zeroDates } = this.options;
    if (zeroDates !== 'refuse') return zeroDates === 'null' ? null : `0001-01-01${text.slice(10)}`;
    throw unreadable(
      field,
      'the zero date',
      'Add zeroDateTimeBehavior=CONVERT_TO_NULL to the URL, or correct the row.',
    );
  }
}

function toInteger(value: number | string): number | bigint {
  return typeof value === 'string' ? narrowInteger(BigInt(value)) : value;
}

/** `boolean` is only another name for `tinyint(1)`, in which many a table keeps a small number. That is not lost. */
function toBoolean(value: number): boolean | number {
  return value === 0 || value === 1 ? value === 1 : value;
}

/** For some expressions the server sends the bits, and for others their digits, without saying which. */
function fromBits(field: FieldPacket, bits: Buffer): number | bigint {
  if (Number(field.flags) & COMPUTED) throw unreadable(field, 'bits that were computed', 'Add + 0 to the expression.');
  return narrowInteger(BigInt(`0x0${bits.toString('hex')}`));
}

/** 1.1, and not the 1.100000023841858 that its four bytes make as a double. */
function shortestFloat(value: number): number {
  for (let digits = 6; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === Math.fround(value)) return short;
  }
  return Number(value.toPrecision(9));
}

/** MariaDB keeps JSON as text, whose check can be switched off. */
function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

function kindOf(value: NonNullable<unknown>): string {
  if (typeof value === 'number') return String(value);
  if (types.isDate(value)) return 'a date that is invalid or outside the years 0 to 9999';
  return `of the type ${value.constructor.name}`;
}

function unreadable({ orgTable, name }: FieldPacket, what: string, action: string): VernalError {
  const description = `The column ${orgTable ? `${orgTable}.` : ''}${name} holds ${what}.`;
  return classify(new VernalError({ code: 'SQL_VALUE_UNREADABLE', description, action }), DataAccessError);
}
