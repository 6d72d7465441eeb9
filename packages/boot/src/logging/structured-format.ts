import type { LogEvent } from './log-event';
import { printable } from './printable';
import type { LogFormat } from './text-format';

/** One family of field names. */
interface Layout {
  readonly messageKey: string;
  readonly fields: (event: LogEvent, service: string | undefined) => Record<string, unknown>;
  /** A name that would clash with dotted ones, once a reader has nested those. */
  readonly reserved?: string;
}

const LOGBACK_VALUES = { trace: 5000, debug: 10_000, info: 20_000, warn: 30_000, error: 40_000 };

const LAYOUTS = {
  json: {
    messageKey: 'msg',
    fields: ({ time, level, logger, error, trace }, service) => ({
      level,
      time: time.toISOString(),
      pid: process.pid,
      service,
      logger,
      ...trace,
      err: error && { ...error.fields, type: error.type, message: error.message, stack: error.stack },
    }),
  },
  ecs: {
    messageKey: 'message',
    reserved: 'log',
    fields: ({ time, level, logger, error, trace }, service) => ({
      'log.level': level.toUpperCase(),
      '@timestamp': time.toISOString(),
      'process.pid': process.pid,
      'service.name': service,
      'log.logger': logger,
      ...(trace && { 'trace.id': trace.traceId, 'span.id': trace.spanId, 'http.request.id': trace.requestId }),
      'ecs.version': '8.11',
      error: error && { ...error.fields, type: error.type, message: error.message, stack_trace: error.stack },
    }),
  },
  logstash: {
    messageKey: 'message',
    fields: ({ time, level, logger, error, trace }) => ({
      level: level.toUpperCase(),
      '@timestamp': time.toISOString(),
      '@version': '1',
      level_value: LOGBACK_VALUES[level],
      logger_name: logger,
      ...trace,
      stack_trace: error?.stack,
    }),
  },
} satisfies Record<string, Layout>;

export type StructuredLayout = keyof typeof LAYOUTS;

export const STRUCTURED_LAYOUTS = Object.keys(LAYOUTS) as StructuredLayout[];

/** One JSON object a line. */
export function structuredFormat(name: StructuredLayout, service: string | undefined): LogFormat {
  const { fields, messageKey, reserved }: Layout = LAYOUTS[name];
  return (event) => {
    const record = fields(event, service);
    for (const [field, value] of Object.entries(event.fields)) {
      // A logged field never replaces the event's own, nor a member of Object.prototype.
      const taken = record[field] !== undefined || field === messageKey || field === reserved;
      record[taken ? `_${field}` : field] = value;
    }
    record[messageKey] = event.message;
    return `${printable(JSON.stringify(record))}\n`;
  };
}
