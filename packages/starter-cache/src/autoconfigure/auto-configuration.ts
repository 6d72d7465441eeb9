import { EnableAspectJAutoProxy } from '@vernal/aop';
import { ApplicationContext, AutoConfiguration, Bean, Configuration, createDecorator, Environment } from '@vernal/boot';
import { Import, LoggerFactory, optional, Role, VernalError } from '@vernal/boot';
import type { BeanDefinitionRegistry, Injected, StartupCheck } from '@vernal/boot';
import { CacheManager, Caches, invalid } from '../caches/cache-manager';
import { Callers } from '../caches/callers';
import { CacheTransactions } from '../caches/transactions';
import { beanClassesOf } from '../methods/bean-classes';
import { CachedMethods } from '../methods/cached-methods';
import { CACHED_METHODS } from '../methods/decorators';
import { operationsOf } from '../methods/operations';
import { CacheClock } from '../stores/cache-clock';
import { ValueTypes } from '../values/value-types';
import { CacheActuatorSupport } from './actuator-support';
import { backendOf } from './backend';
import { CACHE_REDIS, CacheRedisSupport, CacheSqlSupport } from './optional-peers';
import { SpringCacheProperties } from './properties';
import { CacheSettings } from './settings';

type Redis = Injected<typeof CACHE_REDIS> | undefined;

const MANAGER = 'vernalCacheManager';

/** Finds the mistakes in the decorators before any bean is made, and so for `vernal check` too. */
const checkDecorators: StartupCheck = (context) => {
  const rivals = context.getBeanNamesForType(CacheManager).filter((name) => name !== MANAGER);
  const problems = rivals.map((name) =>
    invalid(
      {
        label: `The bean "${name}"`,
        place: context.containsBeanDefinition(name) ? context.getBeanDefinition(name).place : undefined,
      },
      'is a CacheManager, which the cached methods would not use',
      'Remove it, and choose the store with spring.cache.type.',
    ),
  );
  for (const type of beanClassesOf(context, false)) {
    try {
      operationsOf(type);
    } catch (error) {
      if (!(error instanceof VernalError)) throw error;
      problems.push(error);
    }
  }
  return problems;
};

const decoratorCheck = {
  registerBeanDefinitions(_importing: unknown, registry: BeanDefinitionRegistry): void {
    (registry as ApplicationContext).addStartupCheck(checkDecorators);
  },
};

@Configuration({ name: 'vernalCachingConfiguration', proxyBeanMethods: false })
@EnableAspectJAutoProxy()
@Import(SpringCacheProperties, CacheRedisSupport, CacheSqlSupport, decoratorCheck)
@Role('infrastructure')
class CachingConfiguration {
  @Bean({ type: CacheSettings, inject: [SpringCacheProperties, optional(CACHE_REDIS), Environment] })
  @Role('infrastructure')
  vernalCacheSettings(properties: SpringCacheProperties, redis: Redis, environment: Environment): CacheSettings {
    return new CacheSettings(properties, redis?.connection !== undefined, environment);
  }

  @Bean({
    name: MANAGER,
    type: Caches,
    inject: [
      SpringCacheProperties,
      CacheSettings,
      LoggerFactory,
      optional(CACHE_REDIS),
      optional(CacheTransactions),
      optional(CacheClock),
    ],
  })
  @Role('infrastructure')
  caches(
    properties: SpringCacheProperties,
    settings: CacheSettings,
    loggers: LoggerFactory,
    redis: Redis,
    transactions: CacheTransactions = new CacheTransactions(),
    clock: CacheClock = { now: () => performance.now() },
  ): Caches {
    const types = new ValueTypes();
    const backend = backendOf(properties, settings, {
      redis: redis?.connection,
      clock,
      types,
      logger: loggers.getLogger('vernal.cache'),
    });
    return new Caches(backend, {
      types,
      transactions,
      callers: new Callers(),
      keepsNull: properties.redis.cacheNullValues,
    });
  }

  @Bean({ type: CACHED_METHODS, inject: [ApplicationContext, Caches, CacheSettings, LoggerFactory] })
  @Role('infrastructure')
  vernalCachedMethods(
    context: ApplicationContext,
    caches: Caches,
    settings: CacheSettings,
    loggers: LoggerFactory,
  ): CachedMethods {
    const logger = loggers.getLogger('vernal.cache');
    return new CachedMethods(context, caches, logger, () => {
      for (const name of settings.namesBeside(caches.getCacheNames()))
        logger.warn(
          `spring.cache.caches.${name} is for a cache that no method names. Correct it, or list the caches in spring.cache.cache-names`,
        );
    });
  }
}

/** Switches the cache decorators on where there is no auto-configuration, as in a web slice. */
export const EnableCaching = createDecorator({
  name: 'EnableCaching',
  on: ['class'],
  composes: () => [Import(CachingConfiguration)],
});

/** Provides a `CacheManager`, in Redis if there is a connection and otherwise in memory, with its health and metrics. */
@AutoConfiguration({ proxyBeanMethods: false, after: 'ActuatorAutoConfiguration' })
@Import(CachingConfiguration, CacheActuatorSupport)
@Role('infrastructure')
export class CacheAutoConfiguration {}
