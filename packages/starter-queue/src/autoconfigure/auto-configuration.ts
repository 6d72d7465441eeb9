import { ApplicationContext, AutoConfiguration, Bean, ConditionalOnMissingBean, Configuration } from '@vernal/boot';
import { ConditionalOnProperty, EnableTracing, Import, LoggerFactory, optional, Role, Tracer } from '@vernal/boot';
import type { BeanDefinitionRegistry } from '@vernal/boot';
import type { RedisConnectionFactory } from '@vernal/starter-redis';
import { Broker } from '../brokers/broker';
import { MemoryBroker } from '../brokers/memory-broker';
import { RedisBroker } from '../brokers/redis-broker';
import { QueueActivity } from '../jobs/queue-activity';
import { findListeners } from '../listeners/find-listeners';
import { ListenerContainer } from '../listeners/listener-container';
import { Outbox } from '../outbox/outbox';
import { DefaultQueueTemplate, QueueTemplate } from '../queue-template';
import { QueueActuatorSupport } from './actuator-support';
import { redisConnections, unloadable } from './peers';
import { VernalQueueProperties } from './properties';
import { checkQueues, LOGGER, QUEUE_SETTINGS, settingsOf, type QueueSettings } from './settings';
import { QueueSqlSupport } from './sql-support';

const queueCheck = {
  registerBeanDefinitions(_importing: unknown, registry: BeanDefinitionRegistry): void {
    (registry as ApplicationContext).addStartupCheck(checkQueues);
  },
};

@Configuration({ proxyBeanMethods: false })
@Role('infrastructure')
class VernalQueueConfiguration {
  @Bean({ type: QUEUE_SETTINGS, inject: [VernalQueueProperties, ApplicationContext] })
  @Role('infrastructure')
  vernalQueueSettings(properties: VernalQueueProperties, context: ApplicationContext): QueueSettings {
    return settingsOf(properties, context);
  }

  @Bean({ type: Broker, inject: [QUEUE_SETTINGS, LoggerFactory, () => redisConnections()], destroyMethod: 'close' })
  @Role('infrastructure')
  async vernalQueueBroker(
    settings: QueueSettings,
    loggers: LoggerFactory,
    redis: RedisConnectionFactory | undefined,
  ): Promise<Broker> {
    const logger = loggers.getLogger(LOGGER);
    if (settings.broker === 'redis') {
      if (!redis) throw unloadable('@vernal/starter-redis');
      return RedisBroker.open(redis, settings, logger);
    }
    if (settings.isFallback) {
      logger.warn(
        'spring.data.redis.url is not set, so the queues are in memory and nothing is kept in them after the process ends',
      );
    }
    return new MemoryBroker(logger, settings.broker === 'manual');
  }

  @Bean({ type: QueueActivity, inject: [QUEUE_SETTINGS, ApplicationContext, LoggerFactory] })
  @Role('infrastructure')
  vernalQueueActivity(settings: QueueSettings, context: ApplicationContext, loggers: LoggerFactory): QueueActivity {
    const activity = new QueueActivity();
    // With Redis the listener may be in any process, and only the counts can tell.
    const firstSent = (queue: string): void => {
      const heard = findListeners(context, settings.listener).listeners.map(({ settings }) => settings.queue);
      if (heard.includes(queue)) return;
      const others = heard.length > 0 ? `. There are listeners for ${heard.join(', ')}` : '';
      loggers.getLogger(LOGGER).warn(`No @QueueListener of this process takes the jobs of "${queue}"${others}`);
    };
    if (settings.broker === 'memory') activity.observers.push({ firstSent });
    return activity;
  }

  @Bean({ type: QueueTemplate, inject: [Broker, optional(Outbox), Tracer, QueueActivity] })
  @ConditionalOnMissingBean()
  @Role('infrastructure')
  queueTemplate(broker: Broker, outbox: Outbox | undefined, tracer: Tracer, activity: QueueActivity): QueueTemplate {
    return new DefaultQueueTemplate(broker, outbox, tracer, activity);
  }

  @Bean({
    type: ListenerContainer,
    inject: [ApplicationContext, QUEUE_SETTINGS, Broker, Tracer, QueueActivity, LoggerFactory],
  })
  @Role('infrastructure')
  queueListenerContainer(
    context: ApplicationContext,
    { listener }: QueueSettings,
    broker: Broker,
    tracer: Tracer,
    activity: QueueActivity,
    loggers: LoggerFactory,
  ): ListenerContainer {
    return new ListenerContainer(context, listener, broker, tracer, activity, loggers.getLogger(LOGGER));
  }
}

/** Provides a `QueueTemplate` and runs `@QueueListener` methods, unless `spring.queue.enabled` is `false`. */
@AutoConfiguration({
  proxyBeanMethods: false,
  after: ['RedisAutoConfiguration', 'DataSourceAutoConfiguration', 'ActuatorAutoConfiguration'],
})
@ConditionalOnProperty('spring.queue.enabled', { havingValue: 'true', matchIfMissing: true })
@EnableTracing()
@Import(VernalQueueProperties, queueCheck, VernalQueueConfiguration, QueueSqlSupport, QueueActuatorSupport)
@Role('infrastructure')
export class QueueAutoConfiguration {}
