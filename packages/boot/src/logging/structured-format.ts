import type { LoggerOptions } from 'pino';
import type { LogEvent } from './log-event';
import { printable } from './printable';
import type { LogFormat } from './text-format';

/** One family of field names. */
interface Layout {
  readonly messageKey: string;
  readonly level: (label: string) => object;
  readonly fields: (event: LogEvent, service: string | undefined) => Record<string, unknown>;
  /** The names that `messageKey` and `level` take. */
  readonly reserved: readonly string[];
}

const LOGBACK_VALUES = { trace: 5000, debug: 10_000, info: 20_000, warn: 30_000, error: 40_000 };

const LAYOUTS = {
  json: {
    messageKey: 'msg',
    level: (level) => ({ level }),
    reserved: ['msg', 'level'],
    fields: ({ time, logger, error }, service) => ({
      time: time.toISOString(),
      pid: process.pid,
      service,
      logger,
      err: error && { ...error.fields, type: error.type, message: error.message, stack: error.stack },
    }),
  },
  ecs: {
    messageKey: 'message',
    level: (level) => ({ 'log.level': level.toUpperCase() }),
    reserved: ['message', 'log.level', 'log'],
    fields: ({ time, logger, error }, service) => ({
      '@timestamp': time.toISOString(),
      'process.pid': process.pid,
      'service.name': service,
      'log.logger': logger,
      'ecs.version': '8.11',
      error: error && { ...error.fields, type: error.type, message: error.message, stack_trace: error.stack },
    }),
  },
  logstash: {
    messageKey: 'message',
    level: (level) => ({ level: level.toUpperCase() }),
    reserved: ['message', 'level'],
    fields: ({ time, level, logger, error }) => ({
      '@timestamp': time.toISOString(),
      '@version': '1',
      level_value: LOGBACK_VALUES[level],
      logger_name: logger,
      stack_trace: error?.stack,
    }),
  },
} satisfies Record<string, Layout>;

export type StructuredLayout = keyof typeof LAYOUTS;

export const STRUCTURED_LAYOUTS = Object.keys(LAYOUTS) as StructuredLayout[];

/** One JSON object a line. */
export function structuredFormat(name: StructuredLayout, service: string | undefined): LogFormat {
  const pino = require('pino') as typeof import('pino');
  const layout: Layout = LAYOUTS[name];
  const options: LoggerOptions = {
    level: 'trace',
    base: null,
    timestamp: false,
    messageKey: layout.messageKey,
    formatters: { level: layout.level },
    serializers: { err: (copied: unknown) => copied },
  };
  let line = '';
  const logger = pino(options, { write: (text) => void (line = text) });
  return (event) => {
    const record = layout.fields(event, service);
    // pino takes a record with these three for a request, and drops its other fields.
    const looksLikeRequest = ['method', 'headers', 'socket'].every((field) => field in event.fields);
    for (const [field, value] of Object.entries(event.fields)) {
      // A logged field never replaces the event's own, nor a member of Object.prototype.
      const taken =
        record[field] !== undefined || layout.reserved.includes(field) || (looksLikeRequest && field === 'socket');
      record[taken ? `_${field}` : field] = value;
    }
    logger[event.level](record, event.message);
    return `${printable(line.trimEnd())}\n`;
  };
}
