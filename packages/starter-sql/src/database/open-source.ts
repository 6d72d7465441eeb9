import type { Logger } from '@vernal/boot';
import { withConnection, type DataSource, type SourceSettings } from '../connections/data-source';
import { locateDatabase, vendorNameOf, type DatabaseLocation } from '../connections/database-url';
import type { MysqlLocation } from '../connections/mysql/mysql-url';
import { PostgresSource } from '../connections/postgres/postgres-source';
import { SqliteSource } from '../connections/sqlite/sqlite-source';
import { TimeZone } from '../connections/time-zone';
import { invalidSetting } from '../errors/setting-error';
import { checkMigrations } from '../migrations/check-migrations';
import { schemaInUse } from '../migrations/history-schema';
import { migrate } from '../migrations/migrate';
import { readMigrations } from '../migrations/migration-files';
import type { MigrationSettings } from '../migrations/migration-options';
import { runInitScripts } from '../scripts/init-scripts';
import { limitsOf, type DatabaseSettings } from './database-options';

/** Everything that is needed to connect and to migrate. */
export interface Target {
  readonly location: DatabaseLocation;
  readonly settings: DatabaseSettings;
}

/** Connects, and brings the tables up to date. */
export async function openSource(given: DatabaseSettings): Promise<DataSource> {
  const target = await targetOf(given);
  const { logger, migrations, init } = target.settings;
  const source = createSource(target);
  try {
    await withConnection(source, () => Promise.resolve());
    logger?.info(`Connected to ${source.description}`);
    if (migrations) await withMigrator(target, source, (migrator) => migrate(migrator, migrations, logger));
    if (init) await runInitScripts(source, init, logger);
    await source.survey();
    return source;
  } catch (error) {
    await source.close();
    throw error;
  }
}

/** Throws for the mistakes that need no connection to be found. */
export function checkOptions(settings: DatabaseSettings, logger: Logger): void {
  const location = locate({ ...settings, logger });
  const common = sourceSettingsOf(settings);
  // It connects only when it is asked to. By then it has found its driver, and settled its time zone.
  if (location.vendor === 'mysql') mysqlSource(location, common);
  const { migrations } = withVendorFolder(settings, location);
  if (migrations) checkMigrations(migrations, location.vendor, logger);
}

/** A schema that is asked for does not take an application away from the one that holds its data. */
export async function targetOf(settings: DatabaseSettings): Promise<Target> {
  const location = locate(settings);
  const { migrations, logger } = settings;
  if (location.vendor !== 'postgresql' || !migrations)
    return { location, settings: withVendorFolder(settings, location) };
  const wanted = migrations.defaultSchema ?? migrations.schemas?.[0] ?? firstSchemaOf(location.searchPath);
  if (wanted === undefined) return { location, settings };

  const plain = {
    location: { ...location, searchPath: undefined },
    settings: { ...settings, migrations: { ...migrations, defaultSchema: undefined, schemas: undefined } },
  };
  const files = (): ReturnType<typeof readMigrations>['migrations'] =>
    readMigrations(migrations, 'postgresql').migrations;
  const inUse = await using(createSource(plain), (source) =>
    withConnection(source, (connection) => schemaInUse(connection, source, wanted, files)),
  );
  if (inUse === undefined) return { location, settings };
  logger?.warn(
    `The schema ${wanted} is configured and is not used, because these migrations have been applied to ${inUse}. ` +
      `Remove the setting, or move the tables to ${wanted}, with vernal_schema_history and vernal_format`,
  );
  return plain;
}

export function createSource({ location, settings }: Target): DataSource {
  const common = sourceSettingsOf(settings);
  switch (location.vendor) {
    case 'sqlite':
      return new SqliteSource(location.file, common);
    case 'postgresql':
      return new PostgresSource(location, common);
    case 'mysql':
      return mysqlSource(location, common);
  }
}

/** The same server, with other parts of the log-in. */
export function withLogin<T extends { readonly config: object }>(location: T, changes: Record<string, string>): T {
  return { ...location, config: { ...location.config, ...changes } };
}

/** Migrations use the application's connections, unless they have a URL or a user of their own. */
export function withMigrator<T>(
  { location, settings }: Target,
  source: DataSource,
  work: (source: DataSource) => Promise<T>,
): Promise<T> {
  const { url, user, password } = settings.migrations as MigrationSettings;
  const login = { username: user ?? settings.username, password: password ?? settings.password };
  if (url !== undefined) {
    const own = locateDatabase({ url, ...login }, settings.workingDirectory ?? '.', 'spring.flyway.url');
    if (own.vendor === 'sqlite' && !own.file)
      throw invalidSetting(
        'spring.flyway.url',
        'is a database in memory, which nothing else could reach',
        'Remove it.',
      );
    return using(createSource({ location: own, settings }), work);
  }
  if (user === undefined || location.vendor === 'sqlite') return work(source);
  const own = withLogin(location, password === undefined ? { user } : { user, password });
  return using(createSource({ location: own, settings }), work);
}

export function using<T>(source: DataSource, work: (source: DataSource) => Promise<T>): Promise<T> {
  return work(source).finally(() => source.close());
}

function sourceSettingsOf(settings: DatabaseSettings): SourceSettings {
  return {
    ...settings,
    limits: limitsOf(settings),
    zone: settings.timeZone ? new TimeZone(settings.timeZone) : undefined,
  };
}

/** An application on another database loads none of this. */
function mysqlSource(location: MysqlLocation, settings: SourceSettings): DataSource {
  const { MysqlSource } =
    require('../connections/mysql/mysql-source') as typeof import('../connections/mysql/mysql-source');
  return new MysqlSource(location, settings);
}

function withVendorFolder(settings: DatabaseSettings, location: DatabaseLocation): DatabaseSettings {
  const { migrations } = settings;
  return { ...settings, migrations: migrations && { ...migrations, vendorFolder: vendorNameOf(location) } };
}

function locate(settings: DatabaseSettings): DatabaseLocation {
  const location = locateDatabase(settings, settings.workingDirectory ?? '.');
  const { migrations, properties = {}, logger } = settings;
  const unused = location.vendor === 'sqlite' ? Object.keys(properties) : location.unused;
  if (unused.length > 0)
    logger?.warn(`These options of the database's URL have no effect: ${[...new Set(unused)].join(', ')}`);
  if (
    location.vendor === 'sqlite' &&
    [migrations?.defaultSchema ?? 'main', ...(migrations?.schemas ?? [])].some((name) => name !== 'main')
  )
    logger?.warn('spring.flyway.schemas and spring.flyway.default-schema have no effect, as SQLite has no schemas');
  return location;
}

function firstSchemaOf(searchPath = ''): string | undefined {
  const [, quoted, plain] = /^\s*(?:"((?:[^"]|"")+)"|([^\s,]+))/.exec(searchPath) ?? [];
  return quoted?.replaceAll('""', '"') ?? plain?.toLowerCase();
}
