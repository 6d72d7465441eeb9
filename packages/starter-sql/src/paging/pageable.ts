import { VernalError } from '@vernal/boot';

/** One key of a page's order. */
export interface SortOrder {
  /** A column, such as `title` or `book.title`. */
  readonly column: string;
  readonly direction: 'asc' | 'desc';
}

/** What a request may ask of a list. */
export interface PageableOptions {
  /** The keys that `sort` may name: columns, or an object with the column of each key. */
  readonly sortable?: readonly string[] | Readonly<Record<string, string>>;
  /** The order where the request gives none, written as it would: `createdAt,desc`. */
  readonly sort?: string | readonly string[];
  /** By default 20. */
  readonly size?: number;
  /** By default 2,000. */
  readonly maxSize?: number;
}

interface Issue {
  readonly message: string;
  readonly path: readonly string[];
}

/** A Standard Schema, which a controller takes in `@RequestParam`. */
export interface PageableSchema {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (query: unknown) => { readonly value: Pageable } | { readonly issues: readonly Issue[] };
    readonly types?: { readonly input: unknown; readonly output: Pageable };
  };
}

/** The offset of a later page would not be a safe integer. */
const MOST_PAGES = 2 ** 31 - 1;
const DIRECTION = /^(asc|desc)$/i;

/** Which page of a list is wanted, and in what order. */
export class Pageable {
  private constructor(
    /** The first is 0. */
    readonly page: number,
    readonly size: number,
    readonly sort: readonly SortOrder[],
  ) {}

  /** For code that knows its columns. Each `sort` is like `title` or `createdAt,desc`. */
  static of(page: number, size: number, ...sort: string[]): Pageable {
    const issues = [...rangeIssues('page', page, 0, MOST_PAGES), ...rangeIssues('size', size, 1, 2 ** 21)];
    if (issues[0]) throw invalid(issues[0]);
    return new Pageable(page, size, sort.flatMap(ordersIn));
  }

  /** Reads `?page=0&size=20&sort=title,desc`. A request can sort only by the keys that are listed. */
  static schema({
    sortable = [],
    sort = [],
    maxSize = 2000,
    size = Math.min(20, maxSize),
  }: PageableOptions = {}): PageableSchema {
    const columns = new Map(isList(sortable) ? sortable.map((key) => [key, key]) : Object.entries(sortable));
    const toColumn = ({ column, direction }: SortOrder): SortOrder => ({
      column: columns.get(column) ?? column,
      direction,
    });
    const [flaw] = [...rangeIssues('maxSize', maxSize, 1, 2 ** 21), ...rangeIssues('size', size, 1, maxSize)];
    if (flaw) throw invalid(flaw);
    const usual = [sort].flat().flatMap(ordersIn);

    const validate: PageableSchema['~standard']['validate'] = (query) => {
      const given = (query ?? {}) as Record<string, unknown>;
      const [page, count] = [numberOf(given.page, 0), numberOf(given.size, size)];
      const texts = [given.sort ?? []].flat().map(String).filter(Boolean);
      const orders = texts.flatMap(ordersIn);
      const issues = [...rangeIssues('page', page, 0, MOST_PAGES), ...rangeIssues('size', count, 1, maxSize)];
      const keys = [...columns.keys()].join(', ');
      if (orders.some(({ column }) => !columns.has(column)) || texts.some((text) => ordersIn(text).length === 0))
        issues.push({ path: ['sort'], message: keys ? `must name ${keys}, with asc or desc` : 'is not offered' });
      if (issues.length > 0) return { issues };
      const distinct = orders.filter((order, i) => orders.findIndex(({ column }) => column === order.column) === i);
      return { value: new Pageable(page, count, (distinct.length > 0 ? distinct : usual).map(toColumn)) };
    };
    const described = (): object => ({
      type: 'object',
      properties: {
        page: { type: 'integer', minimum: 0, default: 0 },
        size: { type: 'integer', minimum: 1, maximum: maxSize, default: size },
        sort: {
          type: 'array',
          items: { type: 'string' },
          description: `key,asc or key,desc. Keys: ${[...columns.keys()].join(', ')}`,
        },
      },
    });
    const jsonSchema = { input: described, output: described };
    return { '~standard': { version: 1, vendor: 'vernal', validate, ...{ jsonSchema } } };
  }

  get offset(): number {
    return this.page * this.size;
  }
}

/** `title,author,desc` sorts by both, descending. */
function ordersIn(text: string): SortOrder[] {
  const orders: SortOrder[] = [];
  const keys: string[] = [];
  for (const word of [...text.split(',').map((part) => part.trim()), 'asc'].filter(Boolean)) {
    if (!DIRECTION.test(word)) keys.push(word);
    else orders.push(...keys.splice(0).map((column) => ({ column, direction: word.toLowerCase() as 'asc' | 'desc' })));
  }
  return orders;
}

function numberOf(given: unknown, fallback: number): number {
  if (given === undefined || given === '') return fallback;
  return typeof given === 'number' ? given : typeof given === 'string' && /^\d+$/.test(given) ? Number(given) : NaN;
}

function rangeIssues(name: string, value: number, least: number, most: number): Issue[] {
  if (Number.isInteger(value) && value >= least && value <= most) return [];
  return [{ path: [name], message: `must be a whole number from ${least} to ${most}` }];
}

function isList(value: unknown): value is readonly string[] {
  return Array.isArray(value);
}

function invalid({ path, message }: Issue): VernalError {
  return new VernalError({ code: 'PAGE_INVALID', description: `${path[0]} ${message}.`, action: 'Correct it.' });
}
