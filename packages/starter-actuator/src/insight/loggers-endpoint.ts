import type { LoggerConfiguration, LoggerGroup, LoggingSystem, LogLevel } from '@vernal/boot';
import { Endpoint, InvalidEndpointRequestError, ReadOperation, WriteOperation } from '../endpoint/endpoint';
import type { OperationRequest } from '../endpoint/endpoint';

const LEVELS = ['OFF', 'ERROR', 'WARN', 'INFO', 'DEBUG', 'TRACE'];

@Endpoint('loggers')
export class LoggersEndpoint {
  constructor(private readonly logging: LoggingSystem) {}

  @ReadOperation()
  loggers(): object {
    return {
      levels: LEVELS,
      loggers: new Map(this.logging.getLoggerConfigurations().map((each) => [each.name, describeLogger(each)])),
      groups: new Map(this.logging.getLoggerGroups().map((each) => [each.name, describeGroup(each)])),
    };
  }

  @ReadOperation('{name}')
  loggerLevels({ selectors: { name } }: OperationRequest): object {
    const group = this.logging.getLoggerGroups().find((each) => each.name === name);
    return group ? describeGroup(group) : describeLogger(this.logging.getLoggerConfiguration(name!));
  }

  /** Without a level, the logger inherits one again. */
  @WriteOperation('{name}')
  configureLogLevel({ selectors: { name }, body }: OperationRequest): void {
    const { configuredLevel = null, ...others } = body;
    const level = typeof configuredLevel === 'string' ? configuredLevel.toUpperCase().replace('FATAL', 'ERROR') : '';
    // A misspelt key would otherwise clear the level, and answer that all is well.
    const isMisspelt = !('configuredLevel' in body) && Object.keys(others).length > 0;
    if (isMisspelt || (configuredLevel !== null && !LEVELS.includes(level))) {
      throw new InvalidEndpointRequestError(`configuredLevel must be null or one of ${LEVELS.join(', ')}.`);
    }
    this.logging.setLogLevel(name!, level ? (level.toLowerCase() as LogLevel) : undefined);
  }
}

function describeLogger({ configuredLevel, effectiveLevel }: LoggerConfiguration): object {
  return { configuredLevel: configuredLevel?.toUpperCase() ?? null, effectiveLevel: effectiveLevel.toUpperCase() };
}

function describeGroup({ configuredLevel, members }: LoggerGroup): object {
  return { configuredLevel: configuredLevel?.toUpperCase() ?? null, members };
}
