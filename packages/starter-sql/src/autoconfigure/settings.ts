import fs from 'node:fs';
import { VernalError, type Environment, type Logger, type ResourceLoader } from '@vernal/boot';
import { locateDatabase, vendorNameOf, type DatabaseLocation } from '../connections/database-url';
import type { DatabaseSettings } from '../database/database-options';
import { classifyLike } from '../errors/data-access-errors';
import { invalidSetting, SettingError } from '../errors/setting-error';
import type { MigrationSettings } from '../migrations/migration-options';
import type { InitOptions } from '../scripts/init-scripts';
import { quoteName } from '../statements/tokens';
import { reportOtherKeys } from './other-keys';
import {
  DEFAULT_LOCATION,
  type SqlInitProperties,
  type SqlMigrationProperties,
  type SqlProperties,
} from './properties';

/** What the properties ask of the database. */
export function settingsOf(
  properties: SqlProperties,
  environment: Environment,
  resources: ResourceLoader,
  logger: Logger,
): DatabaseSettings {
  const [{ url, username, password, timeZone, hikari }, flyway, init] = properties;
  const { workingDirectory } = resources;
  const location = locateDatabase({ url }, workingDirectory);
  reportOtherKeys(properties, environment, location.vendor, logger);
  const isolation =
    location.vendor === 'mysql' && environment.getProperty('spring.datasource.hikari.transaction-isolation');
  const migrations = flyway.enabled ? migrationSettings(flyway, resources, vendorNameOf(location)) : undefined;
  return {
    ...{ url, username, password, timeZone, workingDirectory, migrations },
    maximumPoolSize: hikari.maximumPoolSize,
    connectionTimeout: hikari.connectionTimeout?.toMillis(),
    idleTimeout: hikari.idleTimeout?.toMillis(),
    // To HikariCP a negative one is none.
    maxLifetime: hikari.maxLifetime && Math.max(hikari.maxLifetime.toMillis(), 0),
    connectionInitSql: hikari.connectionInitSql,
    properties: {
      ...hikari.dataSourceProperties,
      ...(hikari.schema && { currentSchema: quoteName(hikari.schema) }),
      ...(isolation && { transactionIsolation: isolation }),
    },
    init: initOptions(init, resources, location, !!migrations?.folders.length, logger),
  };
}

/** Gives a mistake in a property the place where that is set. */
export function atItsLine<T>(error: T, environment: Environment): T | VernalError {
  if (!(error instanceof VernalError)) return error;
  // What is wrong with the database as a whole would otherwise be placed in the starter's own code.
  const isOfDatabase =
    !error.place && /^(DATABASE|MIGRATION)_/.test(error.code) && !environment.containsProperty('spring.flyway.url');
  const key = error instanceof SettingError ? error.key : isOfDatabase && 'spring.datasource.url';
  if (!key) return error;
  const { code, description, action, cause } = error;
  const origin = environment.getOrigin(key) ?? environment.getOrigin(`${key}[0]`);
  const details = [...error.details, ['Origin', origin?.place ? undefined : origin?.description] as const];
  return classifyLike(new VernalError({ code, description, action, details, place: origin?.place, cause }), error);
}

function migrationSettings(
  properties: SqlMigrationProperties,
  resources: ResourceLoader,
  vendor: string,
): MigrationSettings {
  const folders = properties.locations.flatMap((location) => {
    const { path } = resources.getResource(location.replace(/^filesystem:/, 'file:').replaceAll('{vendor}', vendor));
    if (fs.statSync(path, { throwIfNoEntry: false })?.isDirectory()) return path;
    if (location === DEFAULT_LOCATION || location.includes('{vendor}')) return [];
    throw invalidSetting(
      'spring.flyway.locations',
      `names ${path}, which is not a folder`,
      'Correct it, or create the folder.',
    );
  });
  const ignored = properties.ignoreMigrationPatterns.filter(Boolean).flatMap((pattern) => {
    const [, kind, state] =
      /^(\*|versioned|repeatable):(\*|missing|future|ignored|pending)$/.exec(pattern.toLowerCase()) ?? [];
    // The file of a repeatable migration may always go, and a pending one is there to be applied.
    if (state) return kind === 'repeatable' ? [] : state;
    throw invalidSetting(
      'spring.flyway.ignore-migration-patterns',
      `has "${pattern}"`,
      'Use *:missing, *:future or *:ignored.',
    );
  });
  const ignores = (state: string): boolean => ignored.includes(state) || ignored.includes('*');
  return {
    ...properties,
    folders,
    // An empty value, as from a variable that is not set, is none.
    defaultSchema: properties.defaultSchema || undefined,
    encoding: properties.encoding || undefined,
    url: properties.url || undefined,
    user: properties.user || undefined,
    ignoreMissing: ignores('missing'),
    ignoreFuture: ignores('future'),
    ignoreLate: ignores('ignored'),
  };
}

function initOptions(
  properties: SqlInitProperties,
  resources: ResourceLoader,
  location: DatabaseLocation,
  hasMigrations: boolean,
  logger: Logger,
): InitOptions | undefined {
  const { mode, schemaLocations, dataLocations, platform, continueOnError, separator, encoding } = properties;
  if (mode === 'never') return undefined;
  const runs = mode === 'always' || (location.vendor === 'sqlite' && location.file === undefined);
  const filesOf = (kind: string, key: string, given: readonly string[] | undefined): string[] =>
    (given ?? [`optional:classpath:${kind}-${platform}.sql`, `optional:classpath:${kind}.sql`]).flatMap((pattern) => {
      const found = resources.getResources(pattern.replace(/^optional:/, '')).map(({ path }) => path);
      if (found.length > 0 || pattern.startsWith('optional:') || !runs) return found;
      throw invalidSetting(
        `spring.sql.init.${key}`,
        `names ${pattern}, where there is no file`,
        'Correct it, or put optional: in front.',
      );
    });
  const files = [
    ...filesOf('schema', 'schema-locations', schemaLocations),
    ...filesOf('data', 'data-locations', dataLocations),
  ];
  if (files.length > 0 && !runs && !mode)
    logger.warn(
      `${files.join(' and ')} will not run, as the database is not in memory. Set spring.sql.init.mode to always or embedded`,
    );
  if (files.length === 0 || !runs) return undefined;
  // Beside migrations, a schema.sql that no property mentions may be a mere dump, which must not keep an application from starting.
  const isUnasked = hasMigrations && !mode && !schemaLocations && !dataLocations;
  return {
    files,
    encoding,
    separator,
    onError: continueOnError ? 'skip-statement' : isUnasked ? 'skip-script' : 'stop',
  };
}
