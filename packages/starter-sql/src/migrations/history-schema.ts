import type { Connection, DataSource } from '../connections/data-source';
import { invalidSetting } from '../errors/setting-error';
import { quoteName } from '../statements/tokens';
import { HISTORY, NOTES, type Note } from '../stored/history';
import { Tables } from '../stored/own-table';
import { FLYWAY_TABLE } from './flyway-history';
import { expectSchema, names, ownTablesOf, type Home } from './home';
import type { Migration } from './migration-files';
import type { MigrationSettings } from './migration-options';
import { appliedIn, NeighbourSchemas } from './neighbour-schemas';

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

/** The schema is chosen once, whatever a script does to the search path. */
export async function postgresHome(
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

function literal(text: string): string {
  return `E'${text.replace(/['\\]/g, '$&$&')}'`;
}
