import fs from 'node:fs';
import { ConfigurationProperties, Duration, Property, Role, VernalError, type ResourceLoader } from '@vernal/boot';
import { locateDatabase } from '../connections/database-url';
import type { DatabaseOptions } from '../database/database';
import type { MigrationOptions } from '../migrations/migrate';

class PoolProperties {
  @Property({ type: Number }) maximumPoolSize?: number;
  @Property({ type: Duration }) connectionTimeout?: Duration;
  @Property({ type: Duration }) idleTimeout?: Duration;
}

@ConfigurationProperties('spring.datasource')
@Role('infrastructure')
export class SqlDataSourceProperties {
  enabled = true;
  @Property({ type: String, secret: true }) url?: string;
  @Property({ type: String }) username?: string;
  @Property({ type: String, secret: true }) password?: string;
  /** Named after the pool that Spring Boot uses, so that its configuration files carry over. */
  hikari = new PoolProperties();
}

const DEFAULT_LOCATION = 'classpath:db/migration';

@ConfigurationProperties('spring.flyway')
@Role('infrastructure')
export class SqlMigrationProperties {
  enabled = true;
  locations = [DEFAULT_LOCATION];
  outOfOrder = false;
  ignoreMigrationPatterns = ['*:future'];
}

export function databaseOptions(
  { url, username, password, hikari }: SqlDataSourceProperties,
  migrations: SqlMigrationProperties,
  resources: ResourceLoader,
): DatabaseOptions {
  const { workingDirectory } = resources;
  const { vendor } = locateDatabase({ url }, workingDirectory);
  return {
    url,
    username,
    password,
    workingDirectory,
    maximumPoolSize: hikari.maximumPoolSize,
    connectionTimeout: hikari.connectionTimeout?.toMillis(),
    idleTimeout: hikari.idleTimeout?.toMillis(),
    migrations: migrations.enabled ? migrationOptions(migrations, resources, vendor) : undefined,
  };
}

function migrationOptions(
  { locations, outOfOrder, ignoreMigrationPatterns }: SqlMigrationProperties,
  resources: ResourceLoader,
  vendor: string,
): MigrationOptions {
  const folders = locations.flatMap((location) => {
    const { path } = resources.getResource(location.replace(/^filesystem:/, 'file:').replaceAll('{vendor}', vendor));
    if (fs.statSync(path, { throwIfNoEntry: false })?.isDirectory()) return path;
    if (location === DEFAULT_LOCATION || location.includes('{vendor}')) return [];
    throw invalid(`spring.flyway.locations names ${path}, which is not a folder.`, 'Correct it, or create the folder.');
  });
  const ignored = ignoreMigrationPatterns.filter(Boolean).map((pattern) => {
    const state = /^(?:\*|versioned):(missing|future)$/.exec(pattern)?.[1];
    if (state) return state;
    throw invalid(`spring.flyway.ignore-migration-patterns has "${pattern}".`, 'Use *:missing, *:future or both.');
  });
  return { folders, outOfOrder, ignoreMissing: ignored.includes('missing'), ignoreFuture: ignored.includes('future') };
}

function invalid(description: string, action: string): VernalError {
  return new VernalError({ code: 'DATABASE_SETTING_INVALID', description, action });
}
