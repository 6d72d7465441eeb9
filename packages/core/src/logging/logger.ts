/** Levels from the most talkative to silence. */
export type LogLevel = 'trace' | 'debug' | 'info' | 'warn' | 'error' | 'off';

/**
 * A named logger. A bean that injects `Logger` gets one named after its class.
 * The `detail` of a message is an error, or an object whose fields are logged beside the message.
 */
export abstract class Logger {
  abstract isEnabled(level: LogLevel): boolean;
  abstract log(level: Exclude<LogLevel, 'off'>, message: string, detail?: unknown): void;

  trace(message: string, detail?: unknown): void {
    this.log('trace', message, detail);
  }

  debug(message: string, detail?: unknown): void {
    this.log('debug', message, detail);
  }

  info(message: string, detail?: unknown): void {
    this.log('info', message, detail);
  }

  warn(message: string, detail?: unknown): void {
    this.log('warn', message, detail);
  }

  error(message: string, detail?: unknown): void {
    this.log('error', message, detail);
  }
}

/** Hands out loggers by dotted name. Vernal's own are under `vernal`. */
export abstract class LoggerFactory {
  abstract getLogger(name: string): Logger;
}
