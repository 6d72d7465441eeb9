import {
  Bean,
  Conditional,
  ConditionalOnProperty,
  ConditionalOnWebApplication,
  Configuration,
  LoggerFactory,
  Role,
  type Condition,
} from '@vernal/boot';
import { isAvailable } from './endpoint/endpoint-beans';
import { Exposure } from './endpoint/exposure';
import { ManagementProperties } from './management-properties';
import { MeterRegistry } from './metrics/meter-registry';
import { MetricsEndpoint } from './metrics/metrics-endpoint';
import { ProcessMetrics } from './metrics/process-metrics';
import { PrometheusEndpoint } from './metrics/prometheus-endpoint';
import { RequestMetrics } from './metrics/request-metrics';

const LOGGER = 'vernal.actuator.metrics';

const metricsAreRead: Condition = {
  name: 'OnAvailableEndpoint',
  matches({ environment }) {
    const exposure = new Exposure(environment);
    const outcomes = ['prometheus', 'metrics'].map((id) => exposure.outcomeFor(id));
    return outcomes.find(({ match }) => match) ?? outcomes[0]!;
  },
};

/** Nothing is measured while nobody can read the figures. */
@Configuration({ name: 'actuatorMetricsConfiguration', proxyBeanMethods: false })
@Conditional(metricsAreRead)
export class MetricsConfiguration {
  @Bean({ type: PrometheusEndpoint, inject: [MeterRegistry, LoggerFactory] })
  @Conditional(isAvailable('prometheus'))
  prometheusEndpoint(meters: MeterRegistry, loggers: LoggerFactory): PrometheusEndpoint {
    return new PrometheusEndpoint(meters, loggers.getLogger(LOGGER));
  }

  @Bean({ type: MetricsEndpoint, inject: [MeterRegistry] })
  @Conditional(isAvailable('metrics'))
  metricsEndpoint(meters: MeterRegistry): MetricsEndpoint {
    return new MetricsEndpoint(meters);
  }

  @Bean({ type: ProcessMetrics, inject: [MeterRegistry], destroyMethod: 'close' })
  @ConditionalOnProperty('management.metrics.enable.process', { matchIfMissing: true })
  @Role('infrastructure')
  nodeProcessMetrics(meters: MeterRegistry): ProcessMetrics {
    return new ProcessMetrics(meters);
  }

  @Bean({ type: RequestMetrics, inject: [MeterRegistry, ManagementProperties, LoggerFactory] })
  @ConditionalOnWebApplication()
  @ConditionalOnProperty('management.metrics.enable.http', { matchIfMissing: true })
  @Role('infrastructure')
  httpServerMetrics(meters: MeterRegistry, { metrics }: ManagementProperties, loggers: LoggerFactory): RequestMetrics {
    return new RequestMetrics(meters, metrics.web.server.maxUriTags, loggers.getLogger(LOGGER));
  }
}
