import { Bean, Conditional, ConditionalOnMissingBean } from '@vernal/boot';
import {
  ConditionalOnModule,
  ConditionalOnProperty,
  Configuration,
  Import,
  Role,
  type AbstractClass,
  type Condition,
} from '@vernal/boot';
import type { Health, HealthIndicator, MeterRegistry } from '@vernal/starter-actuator';
import { Caches } from '../caches/cache-manager';
import type { CacheStatistics } from '../stores/store';
import { unloadable } from './optional-peers';

@Configuration({ proxyBeanMethods: false })
@ConditionalOnModule('@vernal/starter-actuator')
@Import(() => actuatorConfiguration())
export class CacheActuatorSupport {}

/** The first metric loads prom-client, which is wasted if nobody can read it. */
const metricsAreExposed: Condition = {
  name: 'OnExposedMetrics',
  dependsOnBeans: true,
  matches: ({ beanFactory }) =>
    ['prometheusEndpoint', 'metricsEndpoint'].some((name) => beanFactory.containsBeanDefinition(name)),
};

function actuatorConfiguration(): AbstractClass {
  let actuator: typeof import('@vernal/starter-actuator');
  try {
    actuator = require('@vernal/starter-actuator') as typeof actuator;
  } catch (cause) {
    throw unloadable('@vernal/starter-actuator', cause);
  }

  class CacheHealthIndicator extends actuator.HealthIndicator {
    constructor(private readonly caches: Caches) {
      super();
    }

    /** Never DOWN, since the application works without its caches. */
    health(): Health {
      const { backend, regions } = this.caches;
      const pendingEvictions = [...regions.values()].reduce((sum, { store }) => sum + (store.arrears ?? 0), 0);
      const details = { store: backend.type, caches: this.caches.getCacheNames(), pendingEvictions };
      return actuator.Health.status(backend.isAvailable() ? 'UP' : 'UNKNOWN', details);
    }
  }

  @Configuration({ name: 'vernalCacheActuatorConfiguration', proxyBeanMethods: false })
  class CacheActuatorConfiguration {
    @Bean({ type: actuator.HealthIndicator, inject: [Caches] })
    @ConditionalOnProperty('management.health.cache.enabled', { havingValue: 'true', matchIfMissing: true })
    @ConditionalOnMissingBean('cacheHealthIndicator')
    @Role('infrastructure')
    cacheHealthIndicator(caches: Caches): HealthIndicator {
      return new CacheHealthIndicator(caches);
    }

    @Bean({ type: CacheMetrics, inject: [Caches, actuator.MeterRegistry] })
    @ConditionalOnProperty('management.metrics.enable.cache', { matchIfMissing: true })
    @Conditional(metricsAreExposed)
    @Role('infrastructure')
    vernalCacheMetrics(caches: Caches, meters: MeterRegistry): CacheMetrics {
      return new CacheMetrics(caches, meters);
    }
  }
  return CacheActuatorConfiguration;
}

/** The names are Micrometer's. The figures are read at each scrape, so a hit pays nothing for them. */
class CacheMetrics {
  constructor({ regions }: Caches, meters: MeterRegistry) {
    const count = (
      name: string,
      help: string,
      fields: Partial<Record<keyof CacheStatistics, { result?: string }>>,
    ): void => {
      meters.counter({
        name,
        help,
        labelNames: ['cache', ...Object.keys(Object.values(fields)[0]!)],
        collect() {
          this.reset();
          for (const [cache, { statistics }] of regions)
            for (const [field, labels] of Object.entries(fields))
              this.inc({ cache, ...labels }, statistics[field as keyof CacheStatistics]);
        },
      });
    };
    count('cache_gets_total', 'Reads of a cache', { hits: { result: 'hit' }, misses: { result: 'miss' } });
    count('cache_puts_total', 'Values that were stored', { puts: {} });
    count('cache_removals_total', 'Evictions that the application asked for', { removals: {} });
    count('cache_evictions_total', 'Entries that gave way to others', { evictions: {} });
    count('cache_errors_total', 'Commands that Redis did not carry out', { errors: {} });
    meters.gauge({
      name: 'cache_size',
      help: 'Entries in memory',
      labelNames: ['cache'],
      collect() {
        for (const [cache, { store }] of regions) if (store.size !== undefined) this.set({ cache }, store.size);
      },
    });
  }
}
