// What Vernal's own packages share. This entry promises nothing.
export * from './index';

export { DefaultLoggingSystem, usesColour } from './logging/default-logging-system';
export { isSwitchedOn } from './logging/level-properties';
export { printable } from './logging/printable';
export { writeToStandardOutput } from './logging/standard-output';

export { detectCloudPlatform, type CloudPlatform } from './config/cloud-platform';
export { createEnvironment, type EnvironmentOptions } from './config/create-environment';
export { loadConfigData, type ConfigDataOptions, type ConfigDataReport } from './config/load-config-data';

export { enableConfigurationProperties } from './properties/configuration-properties';
