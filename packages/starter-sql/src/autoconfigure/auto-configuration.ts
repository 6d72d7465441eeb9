import { EnableAspectJAutoProxy } from '@vernal/aop';
import {
  all,
  AutoConfiguration,
  Bean,
  ConditionalOnMissingBean,
  ConditionalOnProperty,
  ConditionalOnSingleCandidate,
  Configuration,
  Environment,
  Import,
  Lazy,
  LoggerFactory,
  ResourceLoader,
  Role,
  token,
  VernalError,
} from '@vernal/boot';
import type { ApplicationContext, BeanDefinitionRegistry, StartupCheck } from '@vernal/boot';
import type { KyselyPlugin } from 'kysely';
import { Database } from '../database/database';
import { checkOptions } from '../database/open-source';
import { SqlTestSupport } from '../testing/sql-test-support';
import { TransactionManager } from '../transactions/transaction-manager';
import { TransactionTemplate } from '../transactions/transaction-template';
import { DatabaseInitializer, openInitialized } from './database-initializer';
import { SqlActuatorSupport, SqlSchedulingSupport } from './optional-peers';
import { SqlDataSourceProperties, SqlInitProperties, SqlMigrationProperties, type SqlProperties } from './properties';
import { atItsLine, settingsOf } from './settings';

/** Beans of this type are installed as the database's Kysely plugins, in `@Order`. */
export const DATABASE_PLUGIN = token<KyselyPlugin>('databasePlugin');

/** Finds, without a connection, the mistakes that opening the database would. */
const checkSettings: StartupCheck = (context, { onlyChecks }) => {
  if (!onlyChecks || !context.containsBeanDefinition('vernalDatabase')) return [];
  let properties: SqlProperties;
  try {
    properties = [
      context.getBean(SqlDataSourceProperties),
      context.getBean(SqlMigrationProperties),
      context.getBean(SqlInitProperties),
    ];
  } catch {
    // The binder's own check reports it.
    return [];
  }
  const environment = context.getEnvironment();
  const logger = context.getBean(LoggerFactory).getLogger('vernal.sql');
  try {
    checkOptions(settingsOf(properties, environment, context.getResourceLoader(), logger), logger);
    return [];
  } catch (error) {
    if (error instanceof VernalError) return [atItsLine(error, environment)];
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
@Import(SqlDataSourceProperties, SqlMigrationProperties, SqlInitProperties, settingsCheck)
@Role('infrastructure')
class SqlDatabaseConfiguration {
  // Not `database`, a name that many an application has for a bean of its own.
  @Bean({
    type: Database,
    inject: [
      SqlDataSourceProperties,
      SqlMigrationProperties,
      SqlInitProperties,
      Environment,
      ResourceLoader,
      LoggerFactory,
      all(DATABASE_PLUGIN),
      all(DatabaseInitializer),
    ],
  })
  @ConditionalOnMissingBean()
  @Role('infrastructure')
  async vernalDatabase(
    dataSource: SqlDataSourceProperties,
    migrations: SqlMigrationProperties,
    init: SqlInitProperties,
    environment: Environment,
    resources: ResourceLoader,
    loggers: LoggerFactory,
    plugins: KyselyPlugin[],
    initializers: DatabaseInitializer[],
  ): Promise<Database<unknown>> {
    const logger = loggers.getLogger('vernal.sql');
    if (dataSource.url === undefined)
      logger.warn(
        'spring.datasource.url is not set, so the database is in memory and nothing is kept after the process ends',
      );
    try {
      const settings = settingsOf([dataSource, migrations, init], environment, resources, logger);
      return await openInitialized({ ...settings, plugins, logger }, initializers);
    } catch (error) {
      throw atItsLine(error, environment);
    }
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

  /** The test kit finds it by this name. */
  @Bean({ type: SqlTestSupport, inject: [Database<never>, ResourceLoader] })
  @ConditionalOnSingleCandidate(Database)
  @Lazy()
  @Role('infrastructure')
  sqlTestSupport(database: Database, resources: ResourceLoader): SqlTestSupport {
    return new SqlTestSupport(database, resources);
  }
}
