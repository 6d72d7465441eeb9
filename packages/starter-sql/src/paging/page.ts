import { VernalError } from '@vernal/boot';
import { ExpressionWrapper, ReferenceNode, SelectAllNode, sql, type Kysely, type SelectQueryBuilder } from 'kysely';
import type { Pageable } from './pageable';

/** A part of a list. As JSON it has the fields that Spring's clients know. */
export class Page<T> {
  /** The first is 0. */
  readonly number: number;
  readonly size: number;
  readonly totalPages: number;
  readonly first: boolean;
  readonly last: boolean;

  constructor(
    readonly content: T[],
    { page, size }: Pick<Pageable, 'page' | 'size'>,
    readonly totalElements: number,
  ) {
    this.number = page;
    this.size = size;
    this.totalPages = Math.ceil(totalElements / size);
    this.first = page === 0;
    this.last = page + 1 >= this.totalPages;
  }

  map<U>(convert: (item: T) => U): Page<U> {
    const content = this.content.map((item) => convert(item));
    return new Page(content, { page: this.number, size: this.size }, this.totalElements);
  }
}

export async function readPage<Schema, Tables, Table extends keyof Tables, Row>(
  database: Kysely<Schema>,
  query: SelectQueryBuilder<Tables, Table, Row>,
  pageable: Pageable,
): Promise<Page<Row>> {
  const { orderBy, limit, offset } = query.toOperationNode();
  if (limit || offset) {
    const description = 'A query that is read in pages has a limit or an offset of its own.';
    throw new VernalError({ code: 'PAGE_INVALID', description, action: 'Remove it, or put it in a subquery.' });
  }
  const unordered = query.clearOrderBy();
  // Null counts as the largest value, as on PostgreSQL. The others would take it for the smallest.
  const requested = pageable.sort.reduce(
    (sorted, { column, direction }) =>
      sorted.orderBy(database.dynamic.ref(column), (by) =>
        direction === 'desc' ? by.desc().nullsFirst() : by.asc().nullsLast(),
      ),
    unordered,
  );
  const ordered = (orderBy?.items ?? []).reduce(
    (sorted, item) => sorted.orderBy(new ExpressionWrapper(item)),
    requested,
  );
  const content = (await ordered.limit(pageable.size).offset(pageable.offset).execute()) as Row[];

  // A page that is not full is the last, and so tells the count.
  if (content.length < pageable.size && (content.length > 0 || pageable.page === 0))
    return new Page(content, pageable, pageable.offset + content.length);
  const counted = onlyJoinsColumns(query) ? unordered.clearSelect().select(sql.lit(1).as('one')) : unordered;
  const { rows } = await sql<{ total: number }>`select count(*) as total from ${counted} as counted`.execute(database);
  return new Page(content, pageable, rows[0]!.total);
}

/** Then the columns do not matter to the count. MySQL refuses a subquery in which two have one name. */
function onlyJoinsColumns(query: Pick<SelectQueryBuilder<never, never, never>, 'toOperationNode'>): boolean {
  const {
    joins,
    selections = [],
    frontModifiers,
    distinctOn,
    groupBy,
    having,
    setOperations,
  } = query.toOperationNode();
  const isPlain = selections.every(({ selection }) => ReferenceNode.is(selection) || SelectAllNode.is(selection));
  return !!joins && isPlain && !(frontModifiers ?? distinctOn ?? groupBy ?? having ?? setOperations);
}
