import { Bean, ConditionalOnBean, ConditionalOnMissingBean, ConditionalOnModule } from '@vernal/boot';
import { ConditionalOnProperty, Configuration, Import, optional, Role, VernalError } from '@vernal/boot';
import type { AbstractClass } from '@vernal/boot';
import type { Health, HealthIndicator, MeterRegistry } from '@vernal/starter-actuator';
import { Broker } from '../brokers/broker';
import { QueueActivity } from '../jobs/queue-activity';
import { Outbox } from '../outbox/outbox';
import { QueueMonitor } from '../queue-monitor';
import { loadActuator } from './peers';

@Configuration({ proxyBeanMethods: false })
@ConditionalOnModule('@vernal/starter-actuator')
@Import(() => monitoringConfiguration())
export class QueueActuatorSupport {}

/** It names types of the peer, so it is declared only once that is known to be installed. */
function monitoringConfiguration(): AbstractClass {
  const actuator = loadActuator();

  /** Failed jobs and long queues are for an alert to judge, and do not make it down. */
  class QueueHealthIndicator extends actuator.HealthIndicator {
    constructor(
      private readonly broker: Broker,
      private readonly monitor: QueueMonitor,
    ) {
      super();
    }

    async health(): Promise<Health> {
      const { type } = this.broker;
      try {
        await this.broker.check();
        const counts = await this.monitor.counts();
        return actuator.Health.up({ type, queues: Object.fromEntries(counts) });
      } catch (error) {
        return actuator.Health.down({ type }).withException(error instanceof VernalError ? error.description : error);
      }
    }
  }

  @Configuration({ proxyBeanMethods: false })
  @ConditionalOnBean(actuator.MeterRegistry)
  class QueueMonitoringConfiguration {
    @Bean({ type: QueueMonitor, inject: [Broker, optional(Outbox), QueueActivity, actuator.MeterRegistry] })
    @Role('infrastructure')
    vernalQueueMonitor(
      broker: Broker,
      outbox: Outbox | undefined,
      activity: QueueActivity,
      meters: MeterRegistry,
    ): QueueMonitor {
      return new QueueMonitor(broker, outbox, activity, meters);
    }

    @Bean({ type: actuator.HealthIndicator, inject: [Broker, QueueMonitor] })
    @ConditionalOnProperty('management.health.queue.enabled', { havingValue: 'true', matchIfMissing: true })
    @ConditionalOnMissingBean('queueHealthIndicator')
    @Role('infrastructure')
    queueHealthIndicator(broker: Broker, monitor: QueueMonitor): HealthIndicator {
      return new QueueHealthIndicator(broker, monitor);
    }
  }
  return QueueMonitoringConfiguration;
}
