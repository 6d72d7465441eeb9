export * from '@vernal/context';

export type { LogEvent, LoggedError, LoggedTrace } from './logging/log-event';
export type { LoggerConfiguration, LoggerGroup } from './logging/log-levels';
export { LoggingSystem } from './logging/logging-system';

export { EnableTracing } from './tracing/enable-tracing';
export { Tracer, type Span, type SpanOptions } from './tracing/tracer';

export { Binder } from './binding/binder';
export { Property, type BindType, type Bound, type PropertyOptions } from './binding/property-decorator';
export { ApplicationArguments } from './config-data/application-arguments';
export { loadPropertySources, type PropertySourceLoader } from './config-data/formats/property-source-loader';
export type { ConfigDataContext, ConfigDataLocationResolver } from './config-data/locations/config-location';

export type { BoundValue } from './binding/binding';
export {
  ConfigurationProperties,
  EnableConfigurationProperties,
  getConfigurationProperties,
} from './binding/configuration-properties';
export type { ConfigurationPropertiesBean } from './binding/configuration-properties';
export type { ConfigurationPropertiesOptions } from './binding/properties-beans';
export { ConfigurationPropertiesBinding, type Converter } from './binding/converter-beans';
export type { StandardSchema } from './binding/standard-schema';

export { SpringApplication } from './run/spring-application';

export {
  AutoConfiguration,
  AutoConfigureAfter,
  AutoConfigureBefore,
  AutoConfigureOrder,
  type AutoConfigurationOptions,
  type AutoConfigurationRef,
} from './autoconfigure/auto-configuration';
export type {
  AutoConfigurationCandidate,
  AutoConfigurationImportFilter,
} from './autoconfigure/select-auto-configurations';
export { EnableAutoConfiguration, SpringBootApplication } from './autoconfigure/spring-boot-application';
export type {
  EnableAutoConfigurationOptions,
  SpringBootApplicationOptions,
} from './autoconfigure/spring-boot-application';

export {
  ApplicationAvailability,
  AvailabilityChangeEvent,
  LivenessState,
  ReadinessState,
} from './availability/availability';

export {
  ConditionalOnBean,
  ConditionalOnMissingBean,
  ConditionalOnSingleCandidate,
} from './conditions/bean-conditions';
export type { BeanQuery } from './conditions/bean-search';
export {
  ConditionalOnCloudPlatform,
  ConditionalOnExpression,
  ConditionalOnNodeVersion,
  ConditionalOnNotWebApplication,
  ConditionalOnResource,
  ConditionalOnWebApplication,
} from './conditions/environment-conditions';
export { ConditionalOnMissingModule, ConditionalOnModule } from './conditions/module-conditions';
export { ConditionalOnBooleanProperty, ConditionalOnProperty } from './conditions/property-conditions';
export type { BooleanPropertyConditionOptions, PropertyConditionOptions } from './conditions/property-conditions';

export type { FailureAnalysis, FailureAnalyzer } from './failure/failure-analyzer';
export { SpringFactories } from './manifests/spring-factories';

export { BootstrapRegistry, type BootstrapRegistryInitializer } from './run/bootstrap-registry';
export type { ApplicationContextInitializer, Banner, BannerMode, SpringApplicationOptions } from './run/options';
export type { EnvironmentPostProcessor } from './run/prepare-environment';
export {
  ApplicationContextInitializedEvent,
  ApplicationEnvironmentPreparedEvent,
  ApplicationFailedEvent,
  ApplicationPreparedEvent,
  ApplicationReadyEvent,
  ApplicationStartedEvent,
  ApplicationStartingEvent,
  SpringApplicationEvent,
} from './run/run-events';
export type { SpringApplicationRunListener } from './run/run-listeners';
export { ApplicationRunner, CommandLineRunner } from './run/runners';

export { ExitCodeEvent, ExitCodeExceptionMapper, type ExitCodeGenerator } from './shutdown/exit-codes';
export { WebApplicationType, type WebApplicationTypeProvider } from './web/web-application-type';

export { HttpContent } from './web/http-content';
export { HttpDispatcher, HttpEndpoint, HttpObserver, RequestMappings } from './web/http-contracts';
export type { HttpExchange, RequestMappingInfo } from './web/http-contracts';
export type { WebServerSettings } from './web/node-server';
export { ServerProperties, SslProperties } from './web/server-properties';
export { WebServer, WebServerInitializedEvent, type WebServerOptions } from './web/web-server';
