import { Logger, type LoggerFactory, type LogLevel } from './logger';

class ConsoleLogger extends Logger {
  constructor(private readonly name: string) {
    super();
  }

  isEnabled(level: LogLevel): boolean {
    return level === 'info' || level === 'warn' || level === 'error';
  }

  log(level: Exclude<LogLevel, 'off'>, message: string, detail?: unknown): void {
    if (!this.isEnabled(level)) return;
    console[level]('%s: %s', this.name, message, ...(detail === undefined ? [] : [detail]));
  }
}

/** What a factory or a context logs through until it is given something better. */
export const consoleLoggers: LoggerFactory = { getLogger: (name) => new ConsoleLogger(name) };
