import type * as otel from '@opentelemetry/api';
import type { ReceivedCarrier, TraceContext } from './trace-context';

/** What an SDK has registered with the API. */
export interface Sdk {
  readonly trace: otel.TracerProvider;
  readonly context?: otel.ContextManager;
  readonly propagation?: otel.TextMapPropagator;
}

// All copies of @opentelemetry/api 1.x meet at these symbols. Reading them loads nothing, and needs no copy of our
// own, which would record nothing, in silence, whenever it was newer than the application's.
const REGISTRY = Symbol.for('opentelemetry.js.api.1');
const SPAN = Symbol.for('OpenTelemetry Context Key SPAN');
export const SUPPRESSED = Symbol.for('OpenTelemetry SDK Context Key SUPPRESS_TRACING');

export function runningSdk(): Sdk | undefined {
  const registered = (globalThis as { [REGISTRY]?: Partial<Sdk> })[REGISTRY];
  return registered?.trace ? (registered as Sdk) : undefined;
}

const contextOf = (values?: ReadonlyMap<symbol, unknown>): otel.Context => ({
  getValue: (key) => values?.get(key),
  setValue: (key, value) => contextOf(new Map(values).set(key, value)),
  deleteValue: (key) => contextOf(new Map(values).set(key, undefined)),
});

export const ROOT = contextOf();

export const withSpan = (context: otel.Context, span: Pick<otel.Span, 'spanContext'>): otel.Context =>
  context.setValue(SPAN, span);

/** A span whose ids are zeros, as one under suppressed tracing has, counts as none. */
export function spanOf(context: otel.Context): otel.Span | undefined {
  const span = context.getValue(SPAN) as otel.Span | undefined;
  return span && /[^0]/.test(span.spanContext().traceId) ? span : undefined;
}

const GETTER: otel.TextMapGetter<ReceivedCarrier> = {
  keys: (carrier) => Object.keys(carrier),
  get: (carrier, key) => (typeof carrier[key] === 'string' ? carrier[key] : undefined),
};

/** By the SDK's propagator, which may know further formats, and else by `traceparent`. */
export function extract(sdk: Sdk, carrier: ReceivedCarrier | undefined, { traceparent }: TraceContext): otel.Context {
  if (sdk.propagation) return sdk.propagation.extract(ROOT, carrier ?? {}, GETTER);
  if (!traceparent) return ROOT;
  const [, traceId, spanId, flags] = traceparent.split('-') as [string, string, string, string];
  const remote = { traceId, spanId, traceFlags: parseInt(flags, 16), isRemote: true };
  return withSpan(ROOT, { spanContext: () => remote });
}

export function inject(sdk: Sdk, context: otel.Context, received?: TraceContext): Record<string, string> {
  const carrier: Record<string, string> = {};
  if (sdk.propagation) {
    sdk.propagation.inject(context, carrier, { set: (_, key, value) => void (carrier[key.toLowerCase()] = value) });
    return carrier;
  }
  const { traceId, spanId, traceFlags } = spanOf(context)!.spanContext();
  if (received?.tracestate && received.traceId === traceId) carrier.tracestate = received.tracestate;
  return { ...carrier, traceparent: `00-${traceId}-${spanId}-${traceFlags.toString(16).padStart(2, '0')}` };
}
