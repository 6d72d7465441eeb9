import { VernalError } from '@vernal/boot';
import { Page, type Pageable } from '@vernal/starter-sql';
import type { Driver, EntityMetadata, ObjectLiteral, SelectQueryBuilder } from 'typeorm';

type Query = SelectQueryBuilder<ObjectLiteral>;
type Column = EntityMetadata['columns'][number];

export async function readPage<Entity extends ObjectLiteral>(
  given: SelectQueryBuilder<Entity>,
  pageable: Pageable,
  driver: Driver,
): Promise<Page<Entity>> {
  if (typeof pageable?.offset !== 'number')
    throw invalid('A page was asked for without a Pageable.', 'Give Pageable.of(0, 20), or use find() for all rows.');
  const query = given.clone();
  const { skip, take, limit, offset, mainAlias, allOrderBys: own } = query.expressionMap;
  if ([skip, take, limit, offset].some((bound) => bound !== undefined))
    throw invalid('A query that is read in pages has a limit or an offset of its own.', 'Remove it.');
  const { name: alias, metadata } = mainAlias!;

  let count = 0;
  // With a join, TypeORM pages over a subquery, and can sort only by what that selects.
  const orderBy = (expression: string, direction: 'ASC' | 'DESC'): void => {
    const name = `vernal_sort_${count++}`;
    query.addSelect(expression, name).addOrderBy(name, direction);
  };
  const quoted = (table: string, { databaseName }: Column): string =>
    `${driver.escape(table)}.${driver.escape(databaseName)}`;

  query.orderBy();
  for (const { column: key, direction } of pageable.sort) {
    const [table, column] = columnFor(query, key, key, alias, metadata);
    const expression = column.query ? `(${column.query(driver.escape(table))})` : quoted(table, column);
    const order = direction === 'desc' ? 'DESC' : 'ASC';
    // Null counts as the largest value, as on PostgreSQL and in Database.page().
    if (driver.options.type === 'postgres' || (table === alias && !column.isNullable)) orderBy(expression, order);
    else {
      orderBy(`(${expression} IS NULL)`, order);
      orderBy(expression, order);
    }
  }
  Object.assign(query.expressionMap.orderBys, own);
  // Rows that tie would otherwise come twice, or on no page.
  for (const column of metadata.primaryColumns) orderBy(quoted(alias, column), 'ASC');
  // With a join, TypeORM finds a page's rows by their keys, and fails where `select` has left those out.
  const { selects, joinAttributes } = query.expressionMap;
  const isSelected = (name: string): boolean => selects.some(({ selection }) => [alias, name].includes(selection));
  const keys = metadata.primaryColumns.map(({ propertyPath }) => `${alias}.${propertyPath}`);
  if (joinAttributes.length > 0) query.addSelect(keys.filter((key) => !isSelected(key)));

  const [content, total] = await query.skip(pageable.offset).take(pageable.size).getManyAndCount();
  return new Page(content, pageable, total);
}

/** Follows a key such as `author.name`, and joins the tables on its way. */
function columnFor(query: Query, key: string, rest: string, table: string, metadata: EntityMetadata): [string, Column] {
  const column = metadata.columns.find(({ propertyPath }) => propertyPath === rest);
  // The order of a hidden column, such as a password's hash, would give its values away.
  if (column?.isSelect) return [table, column];
  const relations = metadata.relations.filter(({ isManyToOne, isOneToOne }) => isManyToOne || isOneToOne);
  const relation = relations.find(({ propertyPath }) => rest.startsWith(`${propertyPath}.`));
  if (!relation) {
    const keys = metadata.columns.filter(({ isSelect }) => isSelect).map(({ propertyPath }) => propertyPath);
    throw invalid(
      `A page cannot be sorted by ${JSON.stringify(key)}.`,
      `Name a property of ${metadata.name}, or of an entity that it has one of: ${keys.join(', ')}.`,
    );
  }
  const joined = `vernal_join_${query.expressionMap.joinAttributes.length}`;
  query.leftJoin(`${table}.${relation.propertyPath}`, joined);
  return columnFor(query, key, rest.slice(relation.propertyPath.length + 1), joined, relation.inverseEntityMetadata);
}

function invalid(description: string, action: string): VernalError {
  return new VernalError({ code: 'PAGE_INVALID', description, action });
}
