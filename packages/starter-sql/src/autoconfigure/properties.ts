import { ConfigurationProperties, Duration, Property, Role } from '@vernal/boot';

class PoolProperties {
  @Property({ type: Number }) maximumPoolSize?: number;
  @Property({ type: Duration }) connectionTimeout?: Duration;
  @Property({ type: Duration }) idleTimeout?: Duration;
  @Property({ type: Duration }) maxLifetime?: Duration;
  @Property({ type: String }) connectionInitSql?: string;
  @Property({ type: String }) schema?: string;
  @Property({ mapOf: String }) dataSourceProperties: Record<string, string> = {};
}

@ConfigurationProperties('spring.datasource')
@Role('infrastructure')
export class SqlDataSourceProperties {
  enabled = true;
  @Property({ type: String, secret: true }) url?: string;
  @Property({ type: String }) username?: string;
  @Property({ type: String, secret: true }) password?: string;
  @Property({ type: String }) timeZone?: string;
  /** Named after the pool that Spring Boot uses, so that its configuration files carry over. */
  hikari = new PoolProperties();
}

export const DEFAULT_LOCATION = 'classpath:db/migration';

@ConfigurationProperties('spring.flyway')
@Role('infrastructure')
export class SqlMigrationProperties {
  enabled = true;
  locations = [DEFAULT_LOCATION];
  outOfOrder = false;
  ignoreMigrationPatterns = ['*:future'];
  target = 'latest';
  table = 'flyway_schema_history';
  baselineOnMigrate = false;
  baselineVersion = '1';
  @Property({ listOf: String }) schemas: string[] = [];
  @Property({ type: String }) defaultSchema?: string;
  createSchemas = true;
  @Property({ mapOf: String }) placeholders: Record<string, string> = {};
  @Property({ type: Boolean }) placeholderReplacement?: boolean;
  placeholderPrefix = '${';
  placeholderSuffix = '}';
  @Property({ type: String }) encoding?: string;
  mixed = false;
  executeInTransaction = true;
  validateOnMigrate = true;
  validateMigrationNaming = true;
  sqlMigrationPrefix = 'V';
  repeatableSqlMigrationPrefix = 'R';
  sqlMigrationSeparator = '__';
  sqlMigrationSuffixes = ['.sql'];
  @Property({ listOf: String }) initSqls: string[] = [];
  @Property({ type: String, secret: true }) url?: string;
  @Property({ type: String }) user?: string;
  @Property({ type: String, secret: true }) password?: string;
}

@ConfigurationProperties('spring.sql.init')
@Role('infrastructure')
export class SqlInitProperties {
  @Property({ type: ['embedded', 'always', 'never'] }) mode?: 'embedded' | 'always' | 'never';
  @Property({ listOf: String }) schemaLocations?: string[];
  @Property({ listOf: String }) dataLocations?: string[];
  platform = 'all';
  continueOnError = false;
  separator = ';';
  @Property({ type: String }) encoding?: string;
}

export type SqlProperties = readonly [SqlDataSourceProperties, SqlMigrationProperties, SqlInitProperties];
