import { AutoConfiguration, Bean, Conditional, ConditionalOnMissingBean, Environment, Import } from '@vernal/boot';
import { LoggerFactory, ResourceLoader, Role } from '@vernal/boot';
import { ManagedConnections, RedisConnectionFactory } from '../connections/connection-factory';
import { RedisConnection } from '../connections/redis-connection';
import { RedisProperties } from '../settings/properties';
import { settingsOf } from '../settings/settings';
import { serverIsNamed } from './server-condition';

/** Where `spring.data.redis.*` names a server, provides a `RedisConnection` and a `RedisConnectionFactory`. */
@AutoConfiguration({ proxyBeanMethods: false, after: 'DataSourceAutoConfiguration' })
@Import(RedisProperties)
@Role('infrastructure')
export class RedisAutoConfiguration {
  @Bean({
    type: RedisConnectionFactory,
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
  ): RedisConnectionFactory {
    const logger = loggers.getLogger('vernal.redis');
    return new ManagedConnections(settingsOf(properties, environment, resources, logger), logger);
  }

  @Bean({ type: RedisConnection, inject: [RedisConnectionFactory] })
  @Conditional(serverIsNamed)
  @ConditionalOnMissingBean()
  @Role('infrastructure')
  redisConnection(factory: RedisConnectionFactory): Promise<RedisConnection> {
    return factory.createConnection({ name: 'default' });
  }
}
