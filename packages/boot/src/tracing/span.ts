/** Work that an OpenTelemetry SDK records. Without one, its methods do nothing. */
export interface Span {
  setAttribute(name: string, value: string | number | boolean): void;
  updateName(name: string): void;
  /** Marks it as failed. An error that leaves the work does so by itself. */
  fail(error: unknown): void;
}

export interface SpanOptions {
  /** By default `internal`. */
  readonly kind?: 'internal' | 'server' | 'client' | 'producer' | 'consumer';
  readonly attributes?: Readonly<Record<string, string | number | boolean | undefined>>;
}
