import {
  all,
  allByName,
  ApplicationContext,
  AutoConfiguration,
  ApplicationAvailability,
  Bean,
  Conditional,
  ConditionalOnMissingBean,
  EnableConfigurationProperties,
  Import,
  LoggerFactory,
  LoggingSystem,
  Role,
} from '@vernal/boot';
import { isAvailable } from './endpoint/endpoint-beans';
import { builtInIndicators } from './health/built-in-indicators';
import { healthComponents } from './health/health-components';
import { HealthEndpoint } from './health/health-endpoint';
import { HealthIndicator } from './health/health-indicator';
import { InfoContributor } from './info/info-contributor';
import { InfoEndpoint } from './info/info-endpoint';
import { ConfigurationPropertiesEndpoint } from './insight/configprops-endpoint';
import { BeansEndpoint, ConditionsEndpoint, MappingsEndpoint, StartupEndpoint } from './insight/context-endpoints';
import { EnvironmentEndpoint } from './insight/environment-endpoint';
import { LoggersEndpoint } from './insight/loggers-endpoint';
import { InspectorEndpoint } from './inspector/inspector-endpoint';
import { ManagementProperties } from './management-properties';
import { MetricsConfiguration } from './metrics-configuration';
import { MeterRegistry } from './metrics/meter-registry';
import { EndpointPublisher } from './web/endpoint-publisher';

/** Provides the endpoints that are exposed, and a {@link MeterRegistry}. */
@AutoConfiguration({ proxyBeanMethods: false })
@EnableConfigurationProperties(ManagementProperties)
@Import(MetricsConfiguration)
export class ActuatorAutoConfiguration {
  @Bean({ type: EndpointPublisher, inject: [ApplicationContext] })
  @Role('infrastructure')
  static endpointPublisher(context: ApplicationContext): EndpointPublisher {
    return new EndpointPublisher(context);
  }

  @Bean({ type: MeterRegistry, inject: [ManagementProperties] })
  @ConditionalOnMissingBean()
  meterRegistry({ metrics }: ManagementProperties): MeterRegistry {
    return new MeterRegistry(metrics.tags);
  }

  @Bean({ type: HealthEndpoint, inject: [ApplicationContext, ManagementProperties, allByName(HealthIndicator)] })
  @Conditional(isAvailable('health'))
  @Role('infrastructure')
  healthEndpoint(
    context: ApplicationContext,
    { endpoint, health }: ManagementProperties,
    indicators: Map<string, HealthIndicator>,
  ): HealthEndpoint {
    const builtIn = builtInIndicators(context.getBean(ApplicationAvailability), health.diskspace);
    const logger = context.getBean(LoggerFactory).getLogger('vernal.actuator.health');
    return new HealthEndpoint(healthComponents(builtIn, indicators, context.getEnvironment()), endpoint.health, logger);
  }

  @Bean({ type: InfoEndpoint, inject: [ApplicationContext, ManagementProperties, all(InfoContributor)] })
  @Conditional(isAvailable('info'))
  infoEndpoint(
    context: ApplicationContext,
    { info }: ManagementProperties,
    contributors: InfoContributor[],
  ): InfoEndpoint {
    return new InfoEndpoint(context, info, contributors);
  }

  @Bean({ type: BeansEndpoint, inject: [ApplicationContext] })
  @Conditional(isAvailable('beans'))
  beansEndpoint(context: ApplicationContext): BeansEndpoint {
    return new BeansEndpoint(context);
  }

  @Bean({ type: ConditionsEndpoint, inject: [ApplicationContext] })
  @Conditional(isAvailable('conditions'))
  conditionsEndpoint(context: ApplicationContext): ConditionsEndpoint {
    return new ConditionsEndpoint(context);
  }

  @Bean({ type: EnvironmentEndpoint, inject: [ApplicationContext, ManagementProperties] })
  @Conditional(isAvailable('env'))
  environmentEndpoint(context: ApplicationContext, { endpoint }: ManagementProperties): EnvironmentEndpoint {
    return new EnvironmentEndpoint(context, endpoint.env.showValues ?? 'never');
  }

  @Bean({ type: ConfigurationPropertiesEndpoint, inject: [ApplicationContext, ManagementProperties] })
  @Conditional(isAvailable('configprops'))
  configpropsEndpoint(
    context: ApplicationContext,
    { endpoint }: ManagementProperties,
  ): ConfigurationPropertiesEndpoint {
    return new ConfigurationPropertiesEndpoint(context, endpoint.configprops.showValues ?? 'never');
  }

  @Bean({ type: MappingsEndpoint, inject: [ApplicationContext] })
  @Conditional(isAvailable('mappings'))
  mappingsEndpoint(context: ApplicationContext): MappingsEndpoint {
    return new MappingsEndpoint(context);
  }

  @Bean({ type: LoggersEndpoint, inject: [LoggingSystem] })
  @Conditional(isAvailable('loggers'))
  loggersEndpoint(logging: LoggingSystem): LoggersEndpoint {
    return new LoggersEndpoint(logging);
  }

  @Bean({ type: StartupEndpoint, inject: [ApplicationContext] })
  @Conditional(isAvailable('startup'))
  startupEndpoint(context: ApplicationContext): StartupEndpoint {
    return new StartupEndpoint(context);
  }

  @Bean({ type: InspectorEndpoint, inject: [ApplicationContext, ManagementProperties] })
  @Conditional(isAvailable('inspector'))
  inspectorEndpoint(context: ApplicationContext, { endpoint }: ManagementProperties): InspectorEndpoint {
    return new InspectorEndpoint(context, endpoint.inspector.showValues ?? endpoint.env.showValues ?? 'never');
  }
}
