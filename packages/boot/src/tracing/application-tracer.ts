import { AsyncLocalStorage } from 'node:async_hooks';
import type { Context } from '@opentelemetry/api';
import type { LoggedTrace } from '../logging/log-event';
import { emptyContext, extract, inject, runningSdk, spanOf, withSpan, type Sdk } from './open-telemetry';
import { NO_SPAN, record, startSpan } from './recorded-span';
import type { Span, SpanOptions } from './span';
import { readTraceContext, writeTraceContext, type ReceivedCarrier, type TraceContext } from './trace-context';
import { Tracer } from './tracer';

/** What is ambient while a request or a job runs. */
interface Frame {
  readonly trace: TraceContext | undefined;
  /** Stands in for the context manager of an SDK that has registered none. */
  readonly context: Context | undefined;
}

// A storage slows each `await` of the process from its first use, and a trace runs through a parent context's beans as
// well. So all tracers share one, which the last to close disables.
const storage = new AsyncLocalStorage<Frame>();
const users = new Set<Tracer>();

/** Keeps ids by itself, and leaves them to an OpenTelemetry SDK while one is running. */
export class ApplicationTracer extends Tracer {
  /** Set by `@EnableTracing()`. */
  isWanted = false;
  #isClosed = false;

  constructor(private readonly setting: boolean | undefined) {
    super();
  }

  isEnabled(): boolean {
    return !this.#isClosed && (this.setting ?? (this.isWanted || runningSdk() !== undefined));
  }

  currentTraceId(): string | undefined {
    return this.current()?.traceId;
  }

  current(): LoggedTrace | undefined {
    if (!this.isEnabled()) return undefined;
    const own = storage.getStore()?.trace;
    const sdk = runningSdk();
    const ids = sdk && spanOf(activeContext(sdk))?.spanContext();
    const traceId = ids?.traceId ?? own?.traceId;
    if (traceId === undefined) return undefined;
    return { traceId, spanId: ids?.spanId, requestId: own?.requestId === traceId ? undefined : own?.requestId };
  }

  carrier(): Record<string, string> {
    if (!this.isEnabled()) return {};
    const own = storage.getStore()?.trace;
    const sdk = runningSdk();
    const context = sdk && activeContext(sdk);
    const span = context && spanOf(context);
    const carrier = span ? inject(sdk, context, span) : own ? writeTraceContext(own) : {};
    if (own?.requestId) carrier['x-request-id'] = own.requestId;
    return carrier;
  }

  receive<T>(carrier: ReceivedCarrier | undefined, work: () => T): T {
    if (!this.isEnabled()) return work();
    const trace = readTraceContext(carrier);
    const sdk = runningSdk();
    return this.#enter({ trace, context: sdk && extract(sdk, carrier, trace) }, work);
  }

  span<T>(name: string, options: SpanOptions, work: (span: Span) => T): T {
    const sdk = runningSdk();
    if (!sdk || !this.isEnabled()) return work(NO_SPAN);
    const parent = activeContext(sdk);
    const span = startSpan(sdk, name, options, parent);
    return this.#enter({ trace: storage.getStore()?.trace, context: withSpan(parent, span) }, () => record(span, work));
  }

  close(): void {
    this.#isClosed = true;
    if (users.delete(this) && users.size === 0) storage.disable();
  }

  #enter<T>(frame: Frame, work: () => T): T {
    users.add(this);
    const { context } = frame;
    const manager = context && runningSdk()?.context;
    return storage.run(frame, manager ? () => manager.with(context, work) : work);
  }
}

function activeContext(sdk: Sdk): Context {
  return sdk.context?.active() ?? storage.getStore()?.context ?? emptyContext();
}
