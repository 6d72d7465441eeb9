import { Bean, ConditionalOnBean, ConditionalOnModule, ConditionalOnProperty } from '@vernal/boot';
import { Configuration, Environment, Import, LoggerFactory, Role, VernalError, type AbstractClass } from '@vernal/boot';
import type { Health, HealthIndicator, MeterRegistry } from '@vernal/starter-actuator';
import type { RestClient } from '../client/rest-client';
import { CallObserver } from '../client/settings';
import { invalidSetting } from '../errors/errors';
import { ClientMetrics } from './client-metrics';

type Actuator = typeof import('@vernal/starter-actuator');

/** There only beside the actuator, whose types it then may name. */
@Configuration({ name: 'restClientActuatorSupport', proxyBeanMethods: false })
@ConditionalOnModule('@vernal/starter-actuator')
@Import(() => metricsConfiguration())
@Role('infrastructure')
export class RestClientActuatorSupport {}

/** A bundler lets a missing module pass only where the require() stands in a try block. */
export function loadActuator(): Actuator {
  try {
    return require('@vernal/starter-actuator') as Actuator;
  } catch (cause) {
    const description = `@vernal/starter-actuator is installed, and the client cannot load it: ${String(cause)}`;
    throw invalidSetting(description, 'List both in the dependencies of one package.json, and install again.');
  }
}

function metricsConfiguration(): AbstractClass {
  const actuator = loadActuator();

  @Configuration({ proxyBeanMethods: false })
  @Role('infrastructure')
  class RestClientMetricsConfiguration {
    @Bean({
      type: CallObserver,
      inject: [actuator.MeterRegistry, Environment, LoggerFactory],
    })
    // Nothing is measured while nobody can read the figures.
    @ConditionalOnBean('actuatorMetricsConfiguration')
    @ConditionalOnProperty('management.metrics.enable.http', { matchIfMissing: true })
    @Role('infrastructure')
    httpClientMetrics(meters: MeterRegistry, environment: Environment, loggers: LoggerFactory): CallObserver {
      const maxUriTags = environment.getProperty('management.metrics.web.client.max-uri-tags', Number, 100);
      return new ClientMetrics(meters, maxUriTags, loggers.getLogger('vernal.restclient'));
    }
  }
  return RestClientMetricsConfiguration;
}

export function healthIndicatorOf(actuator: Actuator, client: RestClient, path: string): HealthIndicator {
  class ServiceHealthIndicator extends actuator.HealthIndicator {
    async health(deadline: AbortSignal): Promise<Health> {
      try {
        const status = await client
          .get()
          .uri(path)
          .signal(deadline)
          .exchange((_request, response) => response.status);
        return actuator.Health.status(status < 300 ? 'UP' : 'DOWN', { status });
      } catch (error) {
        return actuator.Health.down().withException(error instanceof VernalError ? error.description : error);
      }
    }
  }
  return new ServiceHealthIndicator();
}
