import { LoggingSystem, type LogEvent } from '@vernal/boot';

/** What an application has logged. `logging.level.*` decides what gets here. */
export interface TestLog {
  readonly events: readonly LogEvent[];
  /** One line for each event, such as `WARN shop.Orders: Out of stock`, with its fields and its error. */
  readonly text: string;
}

/** Keeps the log instead of printing it. */
export class CapturedLog extends LoggingSystem implements TestLog {
  readonly events: LogEvent[] = [];

  constructor(private readonly printsLog = false) {
    super();
  }

  get text(): string {
    return this.events.map(lineOf).join('\n');
  }

  protected write(event: LogEvent): void {
    this.events.push(event);
    // Test runners show the console's output with the test that caused it.
    if (this.printsLog) console.log(lineOf(event));
  }
}

function lineOf({ level, logger, message, fields, error }: LogEvent): string {
  const data = Object.keys(fields).length > 0 ? ` ${JSON.stringify(fields)}` : '';
  return `${level.toUpperCase()} ${logger}: ${message}${data}${error ? `\n${error.stack}` : ''}`;
}
