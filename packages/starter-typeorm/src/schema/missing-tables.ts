import type { Logger } from '@vernal/boot';
import type { DataSource, EntityMetadata } from 'typeorm';
import { isMysql, pathOf } from './stored-columns';

const MOST_SHOWN = 10;

/** Where nothing makes or checks the tables, the first query would be the first to tell. It takes one query. */
export async function warnOfMissingTables(source: DataSource, logger: Logger): Promise<void> {
  const tables = [...new Map(source.entityMetadatas.map((one) => [one.tablePath, one])).values()];
  // A user who may not look into a schema gets an error, which is no reason to stop.
  const missing = tables.length === 0 ? [] : await missingOf(source, tables).catch(() => []);
  if (missing.length === 0) return;
  const names = missing.map(({ tablePath }) => tablePath).sort();
  const more = names.length > MOST_SHOWN ? ` and ${names.length - MOST_SHOWN} more` : '';
  const [noun, them] = names.length === 1 ? ['table', 'it'] : ['tables', 'them'];
  logger.warn(
    `The database lacks the ${noun} ${names.slice(0, MOST_SHOWN).join(', ')}${more}, so queries of ${them} will fail. ` +
      'Add a migration in resources/db/migration, or while you develop set spring.jpa.hibernate.ddl-auto=update',
  );
}

async function missingOf(source: DataSource, tables: EntityMetadata[]): Promise<EntityMetadata[]> {
  const { driver } = source;
  const names = async (sql: string, ...parameters: unknown[]): Promise<Set<string>> =>
    new Set((await source.query<{ name: string }[]>(sql, parameters)).map(({ name }) => name));
  if (driver.options.type === 'postgres') {
    const paths = tables.map((table) => pathOf(driver, table));
    const found = await names('select name from unnest($1::text[]) name where to_regclass(name) is not null', paths);
    return tables.filter((_, i) => !found.has(paths[i]!));
  }
  // An entity may name another database, which is not looked into.
  const own = tables.filter(({ database }) => !database || database === driver.database);
  const found = await names(
    isMysql(driver)
      ? 'select table_name as name from information_schema.tables where table_schema = database()'
      : 'select name from pragma_table_list',
  );
  const lower = new Set([...found].map((name) => name.toLowerCase()));
  return own.filter(({ tableName }) => !lower.has(tableName.toLowerCase()));
}
