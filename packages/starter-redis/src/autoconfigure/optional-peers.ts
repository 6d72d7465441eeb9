import { Bean, Conditional, ConditionalOnMissingBean, ConditionalOnModule, ConditionalOnProperty } from '@vernal/boot';
import { Configuration, Import, LoggerFactory, Primary, Role, VernalError } from '@vernal/boot';
import type { AbstractClass, Condition } from '@vernal/boot';
import type { LockProvider } from '@vernal/starter-scheduling';
import type { RateLimitStore } from '@vernal/starter-security';
import { ManagedConnections } from '../connections/connection-factory';
import { RedisConnection } from '../connections/redis-connection';
import { RedisLockProvider } from '../shared/job-locks';
import { RedisRateLimitStore } from '../shared/rate-limits';
import { serverIsNamed } from './server-condition';

// Each class below names a type of its peer, so it is declared only once that is known to be installed.
// A bundler lets a missing module pass only where the require() stands in a try block.

@Configuration({ proxyBeanMethods: false })
@Conditional(serverIsNamed)
@ConditionalOnModule('@vernal/starter-scheduling')
@Import(() => lockConfiguration())
export class RedisSchedulingSupport {}

@Configuration({ proxyBeanMethods: false })
@Conditional(serverIsNamed)
@ConditionalOnModule('@vernal/starter-security')
@ConditionalOnProperty('spring.data.redis.share-rate-limits', { matchIfMissing: true })
@Import(() => rateLimitConfiguration())
export class RedisSecuritySupport {}

/** starter-sql supplies locks even from a database in memory, where each replica would win every tick. */
const locksAreInMemory: Condition = {
  name: 'OnLocksInMemory',
  dependsOnBeans: true,
  matches: ({ beanFactory, environment }) =>
    ['sqlLockProvider', 'vernalDatabase'].every((name) => beanFactory.containsBeanDefinition(name)) &&
    /:memory:/.test(environment.getProperty('spring.datasource.url', 'sqlite::memory:')),
};

function lockConfiguration(): AbstractClass {
  let scheduling: typeof import('@vernal/starter-scheduling');
  try {
    scheduling = require('@vernal/starter-scheduling') as typeof scheduling;
  } catch (cause) {
    throw unloadable('@vernal/starter-scheduling', cause);
  }

  @Configuration({ name: 'vernalRedisLockConfiguration', proxyBeanMethods: false })
  class RedisLockConfiguration {
    @Bean({ type: scheduling.LockProvider, inject: [RedisConnection, ManagedConnections] })
    @ConditionalOnMissingBean()
    @Role('infrastructure')
    redisLockProvider(redis: RedisConnection, { settings }: ManagedConnections): LockProvider {
      return new RedisLockProvider(redis, settings.namespace);
    }

    @Bean({ type: scheduling.LockProvider, inject: [RedisConnection, ManagedConnections] })
    @Conditional(locksAreInMemory)
    @Primary()
    @Role('infrastructure')
    preferredRedisLockProvider(redis: RedisConnection, { settings }: ManagedConnections): LockProvider {
      return new RedisLockProvider(redis, settings.namespace);
    }
  }
  return RedisLockConfiguration;
}

function rateLimitConfiguration(): AbstractClass {
  let security: typeof import('@vernal/starter-security');
  try {
    security = require('@vernal/starter-security') as typeof security;
  } catch (cause) {
    throw unloadable('@vernal/starter-security', cause);
  }

  @Configuration({ name: 'vernalRedisRateLimitConfiguration', proxyBeanMethods: false })
  class RedisRateLimitConfiguration {
    @Bean({ type: security.RateLimitStore, inject: [RedisConnection, ManagedConnections, LoggerFactory] })
    @ConditionalOnMissingBean()
    @Role('infrastructure')
    redisRateLimitStore(
      redis: RedisConnection,
      { settings }: ManagedConnections,
      loggers: LoggerFactory,
    ): RateLimitStore {
      return new RedisRateLimitStore(redis, settings.namespace, loggers.getLogger('vernal.redis'));
    }
  }
  return RedisRateLimitConfiguration;
}

export function unloadable(peer: string, cause: unknown): VernalError {
  return new VernalError({
    code: 'REDIS_PEER_UNLOADABLE',
    description: `${peer} is installed, and @vernal/starter-redis cannot load it.`,
    action: 'List both in the dependencies of one package.json, and install again.',
    cause,
  });
}
