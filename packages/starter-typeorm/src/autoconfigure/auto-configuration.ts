import {
  all,
  ApplicationContext,
  AutoConfiguration,
  Bean,
  ConditionalOnSingleCandidate,
  Environment,
  Fallback,
  Import,
  Lazy,
  LoggerFactory,
  named,
  Role,
  VernalError,
} from '@vernal/boot';
import type { BeanDefinitionRegistry, SmartInitializingSingleton, StartupCheck } from '@vernal/boot';
import { Database, DataSourceAutoConfiguration } from '@vernal/starter-sql';
import { DataSource, EntityManager } from 'typeorm';
import { nameOf, namedEntities, repositoryOf } from '../repositories/repository-of';
import { TypeOrmCustomizer } from './customizer';
import { foundEntities } from './found-classes';
import { JpaProperties, settingsOf } from './properties';
import { TypeOrmInitializer } from './typeorm-initializer';

const LOGGER = 'vernal.typeorm';
const OWN_SOURCE = named('typeOrmDataSource', DataSource);

/** For `vernal check`, which makes none of the beans below. */
const checkSettings: StartupCheck = (context, { onlyChecks }) => {
  try {
    if (onlyChecks) settingsOf(context.getBean(JpaProperties), context.getEnvironment());
  } catch (error) {
    // The binder's own check reports any other.
    if (error instanceof VernalError && error.code === 'TYPEORM_SETTING_INVALID') return [error];
  }
  return [];
};

const repositories = {
  registerBeanDefinitions(_importing: unknown, registry: BeanDefinitionRegistry): void {
    (registry as ApplicationContext).addStartupCheck(checkSettings);
    for (const entity of new Set([...foundEntities(), ...namedEntities()])) {
      // Not `bookRepository`, which is the name of the application's own class.
      let name = `JpaRepository<${nameOf(entity)}>`;
      while (registry.containsBeanDefinition(name)) name += "'";
      // It is primary, as each class that extends it is of its type too.
      registry.registerBeanDefinition(name, {
        beanClass: repositoryOf(entity),
        primary: true,
        lazy: true,
        role: 'infrastructure',
      });
    }
  },
};

class TypeOrmFinisher implements SmartInitializingSingleton {
  constructor(
    private readonly initializer: TypeOrmInitializer,
    private readonly source: DataSource,
  ) {}

  afterSingletonsInstantiated(): Promise<void> {
    return this.initializer.finish(this.source);
  }
}

/** Provides TypeORM's `DataSource` and `EntityManager`, and a repository for each entity, on the `Database`'s connections. */
@AutoConfiguration({ after: DataSourceAutoConfiguration, proxyBeanMethods: false })
@ConditionalOnSingleCandidate(Database)
@Import(JpaProperties, repositories)
@Role('infrastructure')
export class TypeOrmAutoConfiguration {
  @Bean({
    type: TypeOrmInitializer,
    inject: [JpaProperties, Environment, all(TypeOrmCustomizer), ApplicationContext, LoggerFactory],
  })
  @Role('infrastructure')
  typeOrmInitializer(
    properties: JpaProperties,
    environment: Environment,
    customizers: TypeOrmCustomizer[],
    context: ApplicationContext,
    loggers: LoggerFactory,
  ): TypeOrmInitializer {
    return new TypeOrmInitializer(settingsOf(properties, environment), customizers, context, loggers.getLogger(LOGGER));
  }

  @Bean({ type: DataSource, inject: [TypeOrmInitializer, Database<never>], destroyMethod: 'shutDown' })
  @Fallback()
  @Role('infrastructure')
  typeOrmDataSource(initializer: TypeOrmInitializer, database: Database): Promise<DataSource> {
    return initializer.provide(database);
  }

  @Bean({ type: EntityManager, inject: [OWN_SOURCE] })
  @Fallback()
  @Role('infrastructure')
  typeOrmEntityManager(source: DataSource): EntityManager {
    return source.manager;
  }

  @Bean({ type: TypeOrmFinisher, inject: [TypeOrmInitializer, OWN_SOURCE] })
  @Lazy(false)
  @Role('infrastructure')
  typeOrmFinisher(initializer: TypeOrmInitializer, source: DataSource): TypeOrmFinisher {
    return new TypeOrmFinisher(initializer, source);
  }
}
