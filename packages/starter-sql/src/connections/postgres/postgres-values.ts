import { types as nodeTypes } from 'node:util';
import type pg from 'pg';
import { invalidSetting } from '../../errors/setting-error';
import { narrowInteger } from '../data-source';
import type { TimeZone } from '../time-zone';

type Parser = (text: string) => unknown;
/** pg's declarations lack this. */
interface Types {
  getTypeParser(oid: number): Parser;
  arrayParser: { create(text: string, parseItem: Parser): { parse(): unknown[] } };
}

const [INT8, NAME, TEXT, VARCHAR, JSON_, JSONB] = [20, 19, 25, 1043, 114, 3802];
const [DATE, TIMESTAMP, TIMESTAMPTZ, INTERVAL, NUMERIC] = [1082, 1114, 1184, 1186, 1700];
/** The arrays whose items pg converts otherwise than we do single values. */
const ITEM_TYPES = { 1016: INT8, 1182: DATE, 1115: TIMESTAMP, 1187: INTERVAL, 1231: NUMERIC, 1003: NAME };
const TIMESTAMPS = 1115;
const READABLE_INTERVAL = /^(-?infinity|([+-]?\d+ (year|mon|day)s? ?)*([+-]?\d+:\d\d:[\d.]+)?)$/;

/** Converts the values of one database. pg's own table of parsers is process-wide, so it is left alone. */
export class PostgresValues {
  readonly #types: Types;
  readonly #parsers = new Map<number, Parser>();
  /** Types whose text may begin with a brace, and which are known to be no arrays. */
  readonly #plain = new Set([NAME, TEXT, VARCHAR, JSON_, JSONB]);
  /** pg's own parsers. Only the zone is ours, or a column would mean one time here and another to the other library. */
  readonly asDriver = {
    getTypeParser: (oid: number): Parser =>
      oid === TIMESTAMP || oid === TIMESTAMPS ? this.getTypeParser(oid) : this.#types.getTypeParser(oid),
  };

  constructor(
    types: typeof pg.types,
    private readonly zone: TimeZone | undefined,
    /** Called without a `zone`, whenever the process's own stands in for it. */
    private readonly usesOwnZone: (use: 'reads' | 'writes') => void,
  ) {
    this.#types = types as unknown as Types;
    // pg gives count(*) as text, and a date as midnight in the machine's zone.
    this.#parsers.set(INT8, (text) => narrowInteger(BigInt(text)));
    this.#parsers.set(DATE, (text) => text);
    this.#parsers.set(TIMESTAMP, (text) => this.#timestamp(text));
    this.#parsers.set(INTERVAL, (text) => this.#types.getTypeParser(INTERVAL)(readableInterval(text)));
    for (const [array, item] of Object.entries(ITEM_TYPES)) this.#addArray(Number(array), item);
  }

  getTypeParser(oid: number): Parser {
    return this.#parsers.get(oid) ?? this.#types.getTypeParser(oid);
  }

  toParameter(value: unknown): unknown {
    if (Array.isArray(value)) return value.map((item) => this.toParameter(item));
    if (!nodeTypes.isDate(value) || Number.isNaN(value.getTime())) return value;
    if (this.zone) return inZone(value, this.zone);
    this.usesOwnZone('writes');
    return value;
  }

  /** The types of a result that may be arrays of an enum or a domain, whose numbers differ in each database. */
  unknownTypes({ fields, rows }: pg.QueryResult<Record<string, unknown>>): number[] {
    const looksLikeArray = (value: unknown): boolean => typeof value === 'string' && /^[{[].*\}$/s.test(value);
    return fields
      .filter(({ name, dataTypeID }) => !this.#plain.has(dataTypeID) && rows.some((row) => looksLikeArray(row[name])))
      .map(({ dataTypeID }) => dataTypeID);
  }

  /** Learns what `ARRAY_TYPES` has found, and converts the result that raised the question. */
  learn(found: readonly ArrayType[], { fields, rows }: pg.QueryResult<Record<string, unknown>>): void {
    for (const { oid, item } of found) {
      if (item === null) this.#plain.add(oid);
      else this.#addArray(oid, item);
    }
    for (const { name, dataTypeID } of fields) {
      if (!found.some(({ oid }) => oid === dataTypeID)) continue;
      for (const row of rows) if (typeof row[name] === 'string') row[name] = this.getTypeParser(dataTypeID)(row[name]);
    }
  }

  #addArray(oid: number, item: number): void {
    this.#parsers.set(oid, (text) => this.#types.arrayParser.create(text, this.getTypeParser(item)).parse());
  }

  #timestamp(text: string): unknown {
    if (!this.zone) {
      this.usesOwnZone('reads');
      return this.#types.getTypeParser(TIMESTAMP)(text);
    }
    const wallClock = this.#types.getTypeParser(TIMESTAMPTZ)(text.replace(/(?<=\d)( BC)?$/, '+00$1'));
    return nodeTypes.isDate(wallClock) && wallClock.getTime() < 8e15 ? this.zone.instant(wallClock) : wallClock;
  }
}

/** A pooler may send a query to a backend that has not had our `set IntervalStyle`, and pg would give an empty interval. */
function readableInterval(text: string): string {
  if (READABLE_INTERVAL.test(text)) return text;
  const action = 'Give the role the usual style: alter role … set intervalstyle = postgres.';
  throw invalidSetting('spring.datasource.url', 'leads through a pooler that does not keep the IntervalStyle', action);
}

export interface ArrayType {
  readonly oid: number;
  /** `null` where it is no array. */
  readonly item: number | null;
}

export const ARRAY_TYPES = `
  select a.oid, coalesce(nullif(i.typbasetype, 0), i.oid) as item from pg_catalog.pg_type a
  left join pg_catalog.pg_type i on i.typarray = a.oid and i.typdelim = ',' where a.oid = any($1)`;

/** A `timestamp` or a `date` keeps the clock's fields and drops the offset, which only a `timestamptz` reads. */
function inZone(date: Date, zone: TimeZone): string {
  const wallClock = zone.wallClock(date);
  const offset = wallClock.getTime() - date.getTime();
  const year = wallClock.getUTCFullYear();
  const rest = wallClock.toISOString().slice(-20, -1);
  const ahead = (offset < 0 ? '-' : '+') + new Date(Math.abs(offset)).toISOString().slice(11, 19).replace(/:00$/, '');
  return `${String(year < 1 ? 1 - year : year).padStart(4, '0')}${rest}${ahead}${year < 1 ? ' BC' : ''}`;
}
