import type { Connection, DataSource } from '../connections/data-source';
import { invalidSetting } from '../errors/setting-error';
import { quoteName, type Vendor } from '../statements/tokens';
import { Tables } from '../stored/own-table';
import { postgresHome } from './history-schema';
import { defaultSchemaOf, expectSchema, names, ownTablesOf, type Home } from './home';
import type { Migration } from './migration-files';
import type { MigrationSettings } from './migration-options';

const SQLITE_TABLES = `
  select name from sqlite_schema where type in ('table', 'view') and name not glob 'sqlite_*'
    and name not glob '_litestream_*' and name not in (select value from json_each($1)) order by 1 limit 5`;

const MYSQL_TABLES = `
  select table_name as name from information_schema.tables where table_schema = $1 order by 1 limit 10`;

type Finder = (
  connection: Connection,
  source: DataSource,
  settings: MigrationSettings,
  migrations: readonly Migration[],
) => Promise<Home>;

const FINDERS: Record<Vendor, Finder> = { sqlite: sqliteHome, postgresql: postgresHome, mysql: mysqlHome };

/** Call it under the lock. It makes the schemas that the settings name. */
export const findHome: Finder = (connection, source, ...rest) => FINDERS[source.vendor](connection, source, ...rest);

function sqliteHome(connection: Connection, source: DataSource, settings: MigrationSettings): Promise<Home> {
  const tables = new Tables(connection, source);
  const existingTables = (): Promise<string[]> =>
    names(tables.send(SQLITE_TABLES, JSON.stringify(ownTablesOf(settings))));
  return Promise.resolve({ tables, claim: undefined, preamble: [], user: '', database: 'main', existingTables });
}

/** A schema is a database there, and nothing that a script does can change which one the next start looks in. */
async function mysqlHome(connection: Connection, source: DataSource, settings: MigrationSettings): Promise<Home> {
  const session = "select database() as current, substring_index(user(), '@', 1) as name";
  const { current, name: user } = (await connection.query<{ current: string | null; name: string }>(session)).rows[0]!;
  const schema = defaultSchemaOf(settings) ?? current;
  if (schema === null)
    throw invalidSetting(
      'spring.datasource.url',
      'names no database for the migrations',
      'Add its name, as in mysql://host:3306/shop.',
    );
  const tables = new Tables(connection, source, schema);
  const named = [...new Set([schema, ...(settings.schemas ?? [])])];
  for (const one of named) if (one !== current) await expectSchema(connection, source.vendor, one, settings);
  const existingTables = async (): Promise<string[]> => {
    const found: string[] = [];
    for (const one of named) found.push(...(await names(tables.send(MYSQL_TABLES, one))));
    return found.filter((name) => !ownTablesOf(settings).includes(name)).slice(0, 5);
  };
  const preamble = schema === current ? [] : [`use ${quoteName(schema, 'mysql')}`];
  return { tables, claim: undefined, preamble, user, database: current ?? schema, existingTables };
}
