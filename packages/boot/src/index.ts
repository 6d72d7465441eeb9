export * from '@vernal/context';

export type { LogEvent, LoggedError } from './logging/log-event';
export type { LoggerConfiguration, LoggerGroup } from './logging/log-levels';
export { LoggingSystem } from './logging/logging-system';
