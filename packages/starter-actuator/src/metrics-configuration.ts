import {
  Bean,
  Conditional,
  ConditionalOnProperty,
  ConditionalOnWebApplication,
  Configuration,
  LoggerFactory,
  Role,
  type Condition,
  type ConditionOutcome,
  type Environment,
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

/** The switch for this one format outranks that for all of them. */
function prometheusExport(environment: Environment): ConditionOutcome {
  const switches = ['management.prometheus.metrics.export.enabled', 'management.defaults.metrics.export.enabled']
    .map((name) => ({ name, isOn: environment.getProperty(name, Boolean) }))
    .filter(({ isOn }) => isOn !== undefined);
  const [{ name, isOn } = { name: '', isOn: true }] = switches;
  return { match: isOn === true, message: isOn ? 'the export to Prometheus is on' : `${name} is false` };
}

const prometheusIsExported: Condition = {
  name: 'OnEnabledMetricsExport',
  matches: ({ environment }) => prometheusExport(environment),
};

const metricsAreRead: Condition = {
  name: 'OnAvailableEndpoint',
  matches({ environment }) {
    const exposure = new Exposure(environment);
    const [exported, prometheus, metrics] = [
      prometheusExport(environment),
      exposure.outcomeFor('prometheus'),
      exposure.outcomeFor('metrics'),
    ];
    if (metrics.match) return metrics;
    return exported.match ? prometheus : exported;
  },
};

/** Nothing is measured while nobody can read the figures. */
@Configuration({ name: 'actuatorMetricsConfiguration', proxyBeanMethods: false })
@Conditional(metricsAreRead)
export class MetricsConfiguration {
  @Bean({ type: PrometheusEndpoint, inject: [MeterRegistry, LoggerFactory] })
  @Conditional(prometheusIsExported, isAvailable('prometheus'))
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
