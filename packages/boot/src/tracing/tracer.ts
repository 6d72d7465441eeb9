import type { ServerResponse } from 'node:http';

/** Work that an OpenTelemetry SDK records. Without one, its methods do nothing. */
export interface Span {
  /** Whether it is worth describing. */
  isRecording(): boolean;
  setAttribute(name: string, value: string | number | boolean): void;
  updateName(name: string): void;
  /** Marks it as failed. An error that leaves the work does so by itself. */
  fail(error: unknown): void;
}

/** Options of `Tracer.span`. */
export interface SpanOptions {
  /** By default `internal`. */
  readonly kind?: 'internal' | 'server' | 'client' | 'producer' | 'consumer';
  readonly attributes?: Readonly<Record<string, string | number | boolean | undefined>>;
}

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

  /** Hides work from the SDK's instrumentations, which would record it again and add their headers to a carrier's. */
  abstract suppress<T>(work: () => T): T;

  /**
   * For a web stack: receives a request's headers and opens its span, or takes the one that the SDK's instrumentation
   * has opened. With a Node `response`, the span ends as that closes, and its listeners run in the trace too.
   */
  abstract serve<T>(
    request: { readonly method?: string; readonly headers: Readonly<Record<string, unknown>> },
    response: ServerResponse | undefined,
    work: (span: Span) => T,
  ): T;
}
