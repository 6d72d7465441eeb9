import type { Span, SpanOptions } from './span';

/**
 * Follows a request or a job through the log, and on to other processes. Any bean of an application can inject it.
 * While tracing is off there is no id, a carrier is empty, and work is simply called.
 */
export abstract class Tracer {
  /** `management.tracing.enabled`, else whether a class has `@EnableTracing()` or an OpenTelemetry SDK is running. */
  abstract isEnabled(): boolean;

  /** The id that log lines carry here. It is the SDK's trace id where one runs. */
  abstract currentTraceId(): string | undefined;

  /** The headers, named in lower case, that pass the current trace on. They are text, and can be stored as JSON. */
  abstract carrier(): Record<string, string>;

  /**
   * Runs work in the trace that a carrier brings, and never in the caller's. If there is no carrier, or it is
   * malformed, a new trace begins.
   */
  abstract receive<T>(carrier: Readonly<Record<string, unknown>> | undefined, work: () => T): T;

  /** Runs work in a span, where an SDK is running. It ends when the work returns, or its promise settles. */
  abstract span<T>(name: string, options: SpanOptions, work: (span: Span) => T): T;
}
