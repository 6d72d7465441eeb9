import { EnableAspectJAutoProxy } from '@vernal/aop';
import { all, AutoConfiguration, Bean, ConditionalOnMissingBean } from '@vernal/boot';
import { ConditionalOnProperty, ConditionalOnSingleCandidate, Configuration, Import } from '@vernal/boot';
import { LoggerFactory, ResourceLoader, Role, token, VernalError } from '@vernal/boot';
import type { ApplicationContext, BeanDefinitionRegistry, StartupCheck } from '@vernal/boot';
import type { KyselyPlugin } from 'kysely';
import { locateDatabase } from '../connections/database-url';
import { Database, limitsOf } from '../database/database';
import { readMigrations } from '../migrations/migration-files';
import { TransactionManager } from '../transactions/transaction-manager';
import { TransactionTemplate } from '../transactions/transaction-template';
import { SqlActuatorSupport, SqlSchedulingSupport } from './optional-peers';
import { databaseOptions, SqlDataSourceProperties, SqlMigrationProperties } from './properties';

/** Beans of this type are installed as the database's Kysely plugins, in `@Order`. */
export const DATABASE_PLUGIN = token<KyselyPlugin>('databasePlugin');

/** Finds, without a connection, the mistakes that opening the database would. */
const checkSettings: StartupCheck = (context, { onlyChecks }) => {
  if (!onlyChecks || !context.containsBeanDefinition('vernalDatabase')) return [];
  let properties: [SqlDataSourceProperties, SqlMigrationProperties];
  try {
    properties = [context.getBean(SqlDataSourceProperties), context.getBean(SqlMigrationProperties)];
  } catch {
    // The binder's own check reports it.
    return [];
  }
  try {
    const options = databaseOptions(...properties, context.getResourceLoader());
    limitsOf(options);
    readMigrations(options.migrations?.folders ?? [], locateDatabase(options, '.').vendor);
    return [];
  } catch (error) {
    if (error instanceof VernalError) return [error];
    throw error;
  }
};

const settingsCheck = {
  registerBeanDefinitions(_importing: unknown, registry: BeanDefinitionRegistry): void {
    (registry as ApplicationContext).addStartupCheck(checkSettings);
  },
};

@Configuration({ proxyBeanMethods: false })
@ConditionalOnProperty('spring.datasource.enabled', { havingValue: 'true', matchIfMissing: true })
@Import(SqlDataSourceProperties, SqlMigrationProperties, settingsCheck)
@Role('infrastructure')
class SqlDatabaseConfiguration {
  // Not `database`, a name that many an application has for a bean of its own.
  @Bean({
    type: Database,
    inject: [SqlDataSourceProperties, SqlMigrationProperties, ResourceLoader, LoggerFactory, all(DATABASE_PLUGIN)],
  })
  @ConditionalOnMissingBean()
  @Role('infrastructure')
  vernalDatabase(
    properties: SqlDataSourceProperties,
    migrations: SqlMigrationProperties,
    resources: ResourceLoader,
    loggers: LoggerFactory,
    plugins: KyselyPlugin[],
  ): Promise<Database<unknown>> {
    const logger = loggers.getLogger('vernal.sql');
    if (properties.url === undefined)
      logger.warn(
        'spring.datasource.url is not set, so the database is in memory and nothing is kept after the process ends',
      );
    return Database.open({ ...databaseOptions(properties, migrations, resources), plugins, logger });
  }
}

/** Provides a `Database`, its transactions, its health indicator and job locks. Each gives way to the application's own. */
@AutoConfiguration({ proxyBeanMethods: false })
@EnableAspectJAutoProxy()
@Import(SqlDatabaseConfiguration, SqlActuatorSupport, SqlSchedulingSupport)
@Role('infrastructure')
export class DataSourceAutoConfiguration {
  @Bean({ type: TransactionManager, inject: [Database<never>] })
  @ConditionalOnSingleCandidate(Database)
  @ConditionalOnMissingBean()
  @Role('infrastructure')
  transactionManager(database: Database): TransactionManager {
    return database.transactionManager;
  }

  @Bean({ type: TransactionTemplate, inject: [TransactionManager] })
  @ConditionalOnSingleCandidate(TransactionManager)
  @ConditionalOnMissingBean()
  @Role('infrastructure')
  transactionTemplate(manager: TransactionManager): TransactionTemplate {
    return new TransactionTemplate(manager);
  }
}
