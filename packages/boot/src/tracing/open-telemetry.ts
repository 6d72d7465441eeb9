import type * as otel from '@opentelemetry/api';
import type { ReceivedCarrier, TraceContext } from './trace-context';

/** What an SDK has registered with the API. */
export interface Sdk {
  readonly trace: otel.TracerProvider;
  readonly context?: otel.ContextManager;
  readonly propagation?: otel.TextMapPropagator;
}

// All copies of @opentelemetry/api 1.x meet at these two symbols. Reading them loads nothing, and needs no copy of our
// own, which would record nothing, in silence, whenever it was newer than the application's.
const REGISTRY = Symbol.for('opentelemetry.js.api.1');
const SPAN = Symbol.for('OpenTelemetry Context Key SPAN');

export function runningSdk(): Sdk | undefined {
  const registered = (globalThis as { [REGISTRY]?: Partial<Sdk> })[REGISTRY];
  return registered?.trace ? (registered as Sdk) : undefined;
}

function contextOf(values: ReadonlyMap<symbol, unknown>): otel.Context {
  return {
    getValue: (key) => values.get(key),
    setValue: (key, value) => contextOf(new Map(values).set(key, value)),
    deleteValue: (key) => contextOf(new Map([...values].filter(([other]) => other !== key))),
  };
}

export const emptyContext = (): otel.Context => contextOf(new Map());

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

const SETTER: otel.TextMapSetter<Record<string, string>> = {
  set: (carrier, key, value) => void (carrier[key.toLowerCase()] = value),
};

/** By the SDK's propagator, which may know further formats, and else by `traceparent`. */
export function extract(sdk: Sdk, carrier: ReceivedCarrier | undefined, { traceparent }: TraceContext): otel.Context {
  if (sdk.propagation) return sdk.propagation.extract(emptyContext(), carrier ?? {}, GETTER);
  if (!traceparent) return emptyContext();
  const [, traceId, spanId, flags] = traceparent.split('-') as [string, string, string, string];
  const remote = { traceId, spanId, traceFlags: parseInt(flags, 16), isRemote: true };
  return withSpan(emptyContext(), { spanContext: () => remote });
}

export function inject(sdk: Sdk, context: otel.Context, span: otel.Span): Record<string, string> {
  if (!sdk.propagation) {
    const { traceId, spanId, traceFlags } = span.spanContext();
    return { traceparent: `00-${traceId}-${spanId}-${traceFlags.toString(16).padStart(2, '0')}` };
  }
  const carrier = {};
  sdk.propagation.inject(context, carrier, SETTER);
  return carrier;
}
