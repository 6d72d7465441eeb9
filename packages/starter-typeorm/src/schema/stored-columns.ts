import type { Driver, EntityMetadata, QueryRunner } from 'typeorm';

const ON_POSTGRES = `
  select a.attname as name, case when t.typtype = 'e' then 'enum'
    else format_type(coalesce(nullif(t.typbasetype, 0), t.oid), null) end as type
  from pg_catalog.pg_attribute a join pg_catalog.pg_type t on t.oid = a.atttypid
  where a.attrelid = to_regclass($1) and a.attnum > 0 and not a.attisdropped`;
const ON_MYSQL = `
  select column_name as name, data_type as type from information_schema.columns
  where table_schema = coalesce(?, database()) and table_name = ?`;

/** The types of a table's or a view's columns, by `keyOf` their names. Empty where there is no such table. */
export async function storedColumns(runner: QueryRunner, metadata: EntityMetadata): Promise<Map<string, string>> {
  const { driver } = runner.connection;
  const read = (sql: string, ...parameters: unknown[]): Promise<{ name: string; type: string }[]> =>
    runner.query(sql, parameters);
  const rows = await (driver.options.type === 'postgres'
    ? read(ON_POSTGRES, pathOf(driver, metadata))
    : isMysql(driver)
      ? read(ON_MYSQL, metadata.database, metadata.tableName)
      : read('select name, type from pragma_table_xinfo(?)', metadata.tableName));
  return new Map(rows.map(({ name, type }) => [keyOf(driver, name), type.toLowerCase()]));
}

export function isMysql({ options }: Driver): boolean {
  return options.type === 'mysql' || options.type === 'mariadb';
}

/** Only PostgreSQL tells quoted names apart by their case. */
export function keyOf(driver: Driver, name: string): string {
  return driver.options.type === 'postgres' ? name : name.toLowerCase();
}

/** A table's name as it is written in a statement. */
export function pathOf(driver: Driver, { tablePath }: EntityMetadata): string {
  return tablePath
    .split('.')
    .map((part) => driver.escape(part))
    .join('.');
}
