import type { Driver, EntityMetadata, QueryRunner } from 'typeorm';

/** The types of a table's or a view's columns, by `keyOf` their names. Empty where there is no such table. */
export async function storedColumns(runner: QueryRunner, metadata: EntityMetadata): Promise<Map<string, string>> {
  const { driver } = runner.connection;
  const rows = (await (driver.options.type === 'postgres'
    ? runner.query(
        `select a.attname as name, case when t.typtype = 'e' then 'enum'
           else format_type(coalesce(nullif(t.typbasetype, 0), t.oid), null) end as type
         from pg_catalog.pg_attribute a join pg_catalog.pg_type t on t.oid = a.atttypid
         where a.attrelid = to_regclass($1) and a.attnum > 0 and not a.attisdropped`,
        [pathOf(driver, metadata)],
      )
    : runner.query('select name, type from pragma_table_xinfo(?)', [metadata.tableName]))) as Record<string, string>[];
  return new Map(rows.map(({ name, type }) => [keyOf(driver, name!), type!.toLowerCase()]));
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
