import { Bean, Conditional, ConditionalOnMissingBean, ConditionalOnModule, ConditionalOnProperty } from '@vernal/boot';
import { Configuration, Import, Role, VernalError, type AbstractClass, type Condition } from '@vernal/boot';
import type { Health, HealthIndicator, MeterRegistry } from '@vernal/starter-actuator';
import { ManagedConnections } from '../connections/connection-factory';
import { reasonOf } from '../connections/connection-failure';
import { RedisConnection } from '../connections/redis-connection';
import { unloadable } from './optional-peers';
import { serverIsNamed } from './server-condition';

@Configuration({ proxyBeanMethods: false })
@Conditional(serverIsNamed)
@ConditionalOnModule('@vernal/starter-actuator')
@Import(() => actuatorConfiguration())
export class RedisActuatorSupport {}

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

  class RedisHealthIndicator extends actuator.HealthIndicator {
    constructor(
      private readonly redis: RedisConnection,
      private readonly connections: ManagedConnections,
    ) {
      super();
    }

    /** The details are Spring's. */
    async health(): Promise<Health> {
      const { redis } = this;
      try {
        const info = await (redis.isCluster ? redis.cluster('INFO') : redis.info('server'));
        const field = (name: string): string | undefined => new RegExp(`^${name}:(\\S+)`, 'm').exec(info)?.[1];
        if (!redis.isCluster) return actuator.Health.up({ version: field('redis_version') });
        const [size, up, failing] = ['size', 'slots_ok', 'slots_fail'].map((name) => Number(field(`cluster_${name}`)));
        const details = { cluster_size: size, slots_up: up, slots_fail: failing };
        return actuator.Health.status(field('cluster_state') === 'ok' ? 'UP' : 'DOWN', details);
      } catch (error) {
        const reason = error instanceof VernalError ? error.description : reasonOf(error, this.connections.settings);
        // A user who may not ask has been answered all the same.
        return reason.startsWith('NOPERM') ? actuator.Health.up() : actuator.Health.down().withException(reason);
      }
    }
  }

  @Configuration({ name: 'vernalRedisActuatorConfiguration', proxyBeanMethods: false })
  class RedisActuatorConfiguration {
    @Bean({ type: actuator.HealthIndicator, inject: [RedisConnection, ManagedConnections] })
    @ConditionalOnProperty('management.health.redis.enabled', { havingValue: 'true', matchIfMissing: true })
    @ConditionalOnMissingBean('redisHealthIndicator')
    @Role('infrastructure')
    redisHealthIndicator(redis: RedisConnection, connections: ManagedConnections): HealthIndicator {
      return new RedisHealthIndicator(redis, connections);
    }

    @Bean({ type: RedisMetrics, inject: [ManagedConnections, actuator.MeterRegistry] })
    @ConditionalOnProperty('management.metrics.enable.redis', { matchIfMissing: true })
    @Conditional(metricsAreExposed)
    @Role('infrastructure')
    vernalRedisMetrics(connections: ManagedConnections, meters: MeterRegistry): RedisMetrics {
      return new RedisMetrics(connections, meters);
    }
  }
  return RedisActuatorConfiguration;
}

class RedisMetrics {
  constructor({ open, observed }: ManagedConnections, meters: MeterRegistry) {
    const commands = meters.histogram({
      name: 'redis_commands_seconds',
      help: 'Commands sent to Redis',
      labelNames: ['connection', 'command', 'outcome'],
      buckets: [0.001, 0.005, 0.025, 0.1, 0.5, 2],
    });
    const losses = meters.counter({
      name: 'redis_connections_lost_total',
      help: 'Losses of the server',
      labelNames: ['connection'],
    });
    observed.onCommand = (connection, command, millis, hasFailed) =>
      commands.observe({ connection, command, outcome: hasFailed ? 'ERROR' : 'SUCCESS' }, millis / 1000);
    observed.onLoss = (connection) => losses.inc({ connection });
    meters.gauge({
      name: 'redis_connections_ready',
      help: 'Connections that can take commands',
      labelNames: ['connection'],
      collect() {
        this.reset();
        for (const { options, client } of open)
          this.inc({ connection: options.name }, Number(client.status === 'ready'));
      },
    });
  }
}
