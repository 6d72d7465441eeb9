import type { Connection, DataSource } from '../connections/data-source';
import { invalidSetting } from '../errors/setting-error';
import { quoteName, type Vendor } from '../statements/tokens';
import { HISTORY, NOTES, type Note } from '../stored/history';
import { Tables } from '../stored/own-table';
import { FLYWAY_TABLE } from './flyway-history';
import type { Migration } from './migration-files';
import type { MigrationSettings } from './migration-options';
import { appliedIn, NeighbourSchemas } from './neighbour-schemas';

/** Where a database keeps its history. */
export interface Home {
  readonly tables: Tables;
  /** Names who asks, and by which search path. A note of this name finds the history again if that path comes to mean another schema. */
  readonly claim: string | undefined;
  /** The statements that give a script its default schema. */
  readonly preamble: readonly string[];
  readonly user: string;
  readonly database: string;
  readonly neighbours?: NeighbourSchemas;
  /** Some of the tables that scripts could reach. */
  existingTables(): Promise<string[]>;
}

interface Session {
  readonly path: string[];
  readonly setting: string;
  /** The connection has chosen it, and not the database or the role, which a migration can alter. */
  readonly isOwnPath: boolean;
  readonly user: string;
  readonly database: string;
  readonly withHistory: string[];
}

const SESSION = `
  select current_schemas(false)::text[] as path, setting, source in ('client', 'session') as "isOwnPath",
    current_user as user, current_database() as database,
    array(select n.nspname::text from pg_catalog.pg_class c join pg_catalog.pg_namespace n on n.oid = c.relnamespace
      where c.relname = '${HISTORY.name}' and has_schema_privilege(n.oid, 'usage') and has_table_privilege(c.oid, 'select')
      order by 1) as "withHistory"
  from pg_catalog.pg_settings where name = 'search_path'`;

/** What an extension has brought, such as PostGIS's own table, is nobody's data. */
const POSTGRES_TABLES = `
  select n.nspname || '.' || c.relname as name from pg_catalog.pg_class c
  join pg_catalog.pg_namespace n on n.oid = c.relnamespace and n.nspname = any($1)
  where c.relkind in ('r', 'p', 'v', 'm', 'f') and not (n.nspname = $2 and c.relname = any($3))
    and not exists (select from pg_catalog.pg_depend d where d.objid = c.oid and d.deptype = 'e') order by 1 limit 5`;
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

export function defaultSchemaOf({ defaultSchema, schemas }: MigrationSettings): string | undefined {
  return defaultSchema ?? schemas?.[0];
}

function ownTablesOf({ table = FLYWAY_TABLE }: MigrationSettings): string[] {
  return [HISTORY.name, NOTES.name, 'vernal_format', 'vernal_job_lock', 'vernal_queue_outbox', table];
}

async function names(rows: Promise<{ name: string }[]>): Promise<string[]> {
  return (await rows).map(({ name }) => name);
}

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

async function postgresHome(
  connection: Connection,
  source: DataSource,
  settings: MigrationSettings,
  migrations: readonly Migration[],
): Promise<Home> {
  const { schemas = [], defaultSchema = schemas[0], table = FLYWAY_TABLE } = settings;
  const session = await sessionOf(connection);
  const { path, setting, isOwnPath, user, database } = session;
  const named = [...new Set(defaultSchema === undefined ? [] : [defaultSchema, ...schemas])];
  for (const schema of named) await expectSchema(connection, source.vendor, schema, settings);
  const claim = `${user} ${defaultSchema ?? (isOwnPath ? setting : '')}`.trim();
  const schema = defaultSchema ?? (await usualSchema(connection, source, session, claim, migrations));
  const tables = new Tables(connection, source, schema);
  // Where nobody has chosen a schema, a script reaches whatever is on the path.
  const reached = named.length > 0 ? named : isOwnPath ? [schema] : path;
  const first = `select set_config('search_path', ${literal(`${quoteName(schema)}, `)} || current_setting('search_path'), false)`;
  return {
    tables,
    claim,
    preamble: defaultSchema === undefined ? [] : [first],
    user,
    database,
    neighbours: new NeighbourSchemas(
      connection,
      source,
      { schema, path, isChosen: named.length > 0 || isOwnPath },
      table,
    ),
    existingTables: () => names(tables.send(POSTGRES_TABLES, reached, schema, ownTablesOf(settings))),
  };
}

/**
 * The schema that has these migrations' history although `wanted` was asked for. Format 1 was also written by a
 * release that read no such setting, and its users' data is where its history is.
 */
export async function schemaInUse(
  connection: Connection,
  source: DataSource,
  wanted: string,
  migrations: () => readonly Migration[],
): Promise<string | undefined> {
  const { path, withHistory } = await sessionOf(connection);
  const [schema] = path;
  if (schema === undefined || withHistory.includes(wanted) || !withHistory.includes(schema)) return undefined;
  const tables = new Tables(connection, source, schema);
  if ((await homeNotes(tables)).some(({ value }) => value === 'made')) return undefined;
  return (await appliedIn(tables, migrations())).length > 0 ? schema : undefined;
}

async function sessionOf(connection: Connection): Promise<Session> {
  return (await connection.query<Session>(SESSION)).rows[0]!;
}

async function usualSchema(
  connection: Connection,
  source: DataSource,
  session: Session,
  claim: string,
  migrations: readonly Migration[],
): Promise<string> {
  const [current] = session.path;
  if (current !== undefined && session.withHistory.includes(current)) return current;
  for (const schema of session.withHistory) {
    if (session.isOwnPath && !session.path.includes(schema)) continue;
    if ((await homeNotes(new Tables(connection, source, schema))).some(({ name }) => name === claim)) return schema;
  }
  // Format 1 has no such note, and one of its migrations may have put another schema in front.
  for (const schema of session.isOwnPath ? [] : session.path.filter((one) => session.withHistory.includes(one)))
    if ((await appliedIn(new Tables(connection, source, schema), migrations)).length > 0) return schema;
  if (current !== undefined) return current;
  throw invalidSetting(
    'spring.datasource.url',
    `leads to the search path ${session.setting}, of whose schemas none exists`,
    'Create the schema, or name it in spring.flyway.schemas to have it made.',
  );
}

async function homeNotes(tables: Tables): Promise<Note[]> {
  return (await tables.has(NOTES.name))
    ? tables.send(`select * from ${tables.name(NOTES.name)} where kind = 'home'`)
    : [];
}

async function expectSchema(
  connection: Connection,
  vendor: Vendor,
  schema: string,
  { createSchemas = true }: MigrationSettings,
): Promise<void> {
  const found =
    vendor === 'mysql'
      ? 'select 1 from information_schema.schemata where schema_name = ?'
      : 'select 1 from pg_catalog.pg_namespace where nspname = $1';
  if ((await connection.query(found, [schema])).rows.length > 0) return;
  if (!createSchemas)
    throw invalidSetting('spring.flyway.create-schemas', `is false, and there is no schema ${schema}`, 'Create it.');
  await connection.query(`create schema ${quoteName(schema, vendor)}`);
}

function literal(text: string): string {
  return `E'${text.replace(/['\\]/g, '$&$&')}'`;
}
