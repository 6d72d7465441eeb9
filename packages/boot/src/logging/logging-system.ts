import type { Environment } from '@vernal/context';
import { Logger, LoggerFactory, type LogLevel } from '@vernal/core';
import { configureLevels } from './level-properties';
import { logEvent, type LogEvent, type LoggedTrace } from './log-event';
import { LogLevels, parseLogLevel, SEVERITY, type LoggerConfiguration, type LoggerGroup } from './log-levels';

export let followTraces: (logging: LoggingSystem, current: () => LoggedTrace | undefined) => void;

/** The names that have a level, and no logger so far. */
export let unusedLevelsOf: (logging: LoggingSystem) => string[];

/**
 * Keeps an application's loggers and their levels. To send the log elsewhere, extend it and implement `write`.
 * It is in use before `initialize`, at the level `info`.
 */
export abstract class LoggingSystem extends LoggerFactory {
  static {
    followTraces = (logging, current) => {
      // A system may be any object that hands out loggers.
      if (#currentTrace in logging) logging.#currentTrace = current;
    };
    unusedLevelsOf = (logging) => (#levels in logging ? logging.#levels.unusedBy(logging.#loggers.keys()) : []);
  }

  #currentTrace: (() => LoggedTrace | undefined) | undefined;
  readonly #levels = new LogLevels();
  readonly #loggers = new Map<string, Logger>();

  /** Receives each event that its logger's level lets through. */
  protected abstract write(event: LogEvent): void;

  /** Applies `logging.level.*`, `logging.group.*`, `debug` and `trace`. An override calls it to keep them. */
  initialize(environment: Environment): void {
    configureLevels(this.#levels, environment);
  }

  getLogger(name: string): Logger {
    let logger = this.#loggers.get(name);
    if (!logger) this.#loggers.set(name, (logger = new NamedLogger(name, this.#levels, (event) => this.#emit(event))));
    return logger;
  }

  /** Sets the level of a logger, a prefix, a group or `root`, at once. Without a level, it is inherited again. */
  setLogLevel(name: string, level: LogLevel | undefined): void {
    this.#levels.set(name, level == null ? undefined : parseLogLevel(level, { details: [['Logger', name]] }));
  }

  /** The levels of any name, whether or not such a logger has been asked for. */
  getLoggerConfiguration(name: string): LoggerConfiguration {
    return this.#levels.describe(name);
  }

  /** `ROOT`, then by name each logger that is in use or has a level. */
  getLoggerConfigurations(): LoggerConfiguration[] {
    return this.#levels.describeAll(this.#loggers.keys());
  }

  getLoggerGroups(): LoggerGroup[] {
    return this.#levels.describeGroups();
  }

  /** Awaited before the application ends. A system that buffers events writes them here. */
  flush(): void | Promise<void> {}

  #emit(event: LogEvent): void {
    const trace = this.#currentTrace?.();
    this.write(trace ? { ...event, trace } : event);
  }
}

class NamedLogger extends Logger {
  #threshold = 0;
  #version = -1;
  readonly #levels: LogLevels;
  readonly #write: (event: LogEvent) => void;

  constructor(
    readonly name: string,
    levels: LogLevels,
    write: (event: LogEvent) => void,
  ) {
    super();
    this.#levels = levels;
    this.#write = write;
  }

  isEnabled(level: LogLevel): boolean {
    if (this.#version !== this.#levels.version) {
      this.#version = this.#levels.version;
      this.#threshold = SEVERITY[this.#levels.effective(this.name)];
    }
    return level !== 'off' && SEVERITY[level] >= this.#threshold;
  }

  log(level: LogEvent['level'], message: string, detail?: unknown): void {
    if (this.isEnabled(level)) this.#write(logEvent(level, this.name, message, detail));
  }
}
