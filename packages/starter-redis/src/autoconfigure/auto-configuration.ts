import { AutoConfiguration, Bean, Conditional, ConditionalOnMissingBean, Environment, Import } from '@vernal/boot';
import { LoggerFactory, ResourceLoader, Role } from '@vernal/boot';
import { ManagedConnections, RedisConnectionFactory } from '../connections/connection-factory';
import { RedisConnection } from '../connections/redis-connection';
import { keepDatabase } from '../connections/sharing';
import { RedisProperties } from '../settings/properties';
import { settingsOf } from '../settings/settings';
import { RedisActuatorSupport } from './actuator-support';
import { libraryType } from './library-type';
import { RedisSchedulingSupport, RedisSecuritySupport } from './optional-peers';
import { serverIsNamed } from './server-condition';
import { settingsCheck } from './settings-check';

/** Where `spring.data.redis.*` names a server, provides a `RedisConnection` and a `RedisConnectionFactory`. */
@AutoConfiguration({ proxyBeanMethods: false, after: ['DataSourceAutoConfiguration', 'ActuatorAutoConfiguration'] })
@Import(RedisProperties, settingsCheck, libraryType, RedisActuatorSupport, RedisSchedulingSupport, RedisSecuritySupport)
@Role('infrastructure')
export class RedisAutoConfiguration {
  @Bean({
    type: ManagedConnections,
    inject: [RedisProperties, Environment, ResourceLoader, LoggerFactory],
    destroyMethod: 'close',
  })
  @Conditional(serverIsNamed)
  @Role('infrastructure')
  redisConnectionFactory(
    properties: RedisProperties,
    environment: Environment,
    resources: ResourceLoader,
    loggers: LoggerFactory,
  ): ManagedConnections {
    const logger = loggers.getLogger('vernal.redis');
    return new ManagedConnections(settingsOf(properties, environment, resources, logger), logger);
  }

  @Bean({ type: RedisConnection, inject: [RedisConnectionFactory] })
  @Conditional(serverIsNamed)
  @ConditionalOnMissingBean()
  @Role('infrastructure')
  redisConnection(factory: RedisConnectionFactory): Promise<RedisConnection> {
    return factory.createConnection({ name: 'default' }).then(keepDatabase);
  }
}
