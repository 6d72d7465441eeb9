export * from '@vernal/context';

export type { LogEvent, LoggedError } from './logging/log-event';
export type { LoggerConfiguration, LoggerGroup } from './logging/log-levels';
export { LoggingSystem } from './logging/logging-system';

export { Binder } from './binding/binder';
export { Property, type BindType, type Bound, type PropertyOptions } from './binding/property-decorator';
export { ApplicationArguments } from './config/application-arguments';
export { loadPropertySources, type PropertySourceLoader } from './config/formats/property-source-loader';
export type { ConfigDataContext, ConfigDataLocationResolver } from './config/locations/config-location';

export type { BoundValue } from './binding/binding';
export {
  ConfigurationProperties,
  EnableConfigurationProperties,
  getConfigurationProperties,
} from './properties/configuration-properties';
export type { ConfigurationPropertiesBean } from './properties/configuration-properties';
export type { ConfigurationPropertiesOptions } from './properties/properties-beans';
export type { StandardSchema } from './properties/standard-schema';
