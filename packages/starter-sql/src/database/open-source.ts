import type { Logger } from '@vernal/boot';
import { withConnection, type DataSource } from '../connections/data-source';
import { locateDatabase, type DatabaseLocation } from '../connections/database-url';
import { PostgresSource } from '../connections/postgres/postgres-source';
import { warnOfUnnumberedKeys } from '../connections/sqlite/generated-keys';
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
  const { logger, migrations, init, timeZone } = target.settings;
  const source = createSource(target);
  try {
    await withConnection(source, () => Promise.resolve());
    logger?.info(`Connected to ${source.description}`);
    if (migrations) await withMigrator(target, source, (migrator) => migrate(migrator, migrations, logger));
    if (init) await runInitScripts(source, init, logger);
    if (logger && source instanceof SqliteSource)
      await withConnection(source, (connection) => warnOfUnnumberedKeys(connection, logger));
    if (logger && source instanceof PostgresSource && !timeZone)
      await withConnection(source, (connection) => source.zoneWarning.survey(connection));
    return source;
  } catch (error) {
    await source.close();
    throw error;
  }
}

/** Throws for the mistakes that need no connection to be found. */
export function checkOptions(settings: DatabaseSettings, logger: Logger): void {
  const { vendor } = locate({ ...settings, logger });
  limitsOf(settings);
  if (settings.timeZone) new TimeZone(settings.timeZone);
  if (settings.migrations) checkMigrations(settings.migrations, vendor, logger);
}

/** A schema that is asked for does not take an application away from the one that holds its data. */
export async function targetOf(settings: DatabaseSettings): Promise<Target> {
  const location = locate(settings);
  const { migrations, logger } = settings;
  if (location.vendor === 'sqlite' || !migrations) return { location, settings };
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
  const zone = settings.timeZone ? new TimeZone(settings.timeZone) : undefined;
  const common = { ...settings, limits: limitsOf(settings), zone };
  return location.vendor === 'sqlite' ? new SqliteSource(location.file, common) : new PostgresSource(location, common);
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
  const config = { ...location.config, user, password: password ?? location.config.password };
  return using(createSource({ location: { ...location, config }, settings }), work);
}

export function using<T>(source: DataSource, work: (source: DataSource) => Promise<T>): Promise<T> {
  return work(source).finally(() => source.close());
}

function locate(settings: DatabaseSettings): DatabaseLocation {
  const location = locateDatabase(settings, settings.workingDirectory ?? '.');
  const { migrations, properties = {}, logger } = settings;
  const unused = location.vendor === 'postgresql' ? location.unused : Object.keys(properties);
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
