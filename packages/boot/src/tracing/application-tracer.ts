import { AsyncLocalStorage } from 'node:async_hooks';
import type { ServerResponse } from 'node:http';
import type { Context } from '@opentelemetry/api';
import type { LoggedTrace } from '../logging/log-event';
import { extract, inject, ROOT, runningSdk, spanOf, SUPPRESSED, withSpan, type Sdk } from './open-telemetry';
import { endWithResponse, isOpenServerSpan, NO_SPAN, record, startSpan, viewOf } from './recorded-span';
import { readTraceContext, writeTraceContext, type ReceivedCarrier, type TraceContext } from './trace-context';
import { Tracer, type Span, type SpanOptions } from './tracer';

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
  /** A span around the whole start. The server's sockets inherit it, and it is no request's. */
  readonly #ofStart = activeSpan();

  constructor(private readonly setting: boolean | undefined) {
    super();
  }

  isEnabled(): boolean {
    // A trace that has come this far goes on, as into the beans of a parent context.
    return !this.#isClosed && (this.setting ?? (this.isWanted || (runningSdk() ?? storage.getStore()) !== undefined));
  }

  currentTraceId(): string | undefined {
    return this.current()?.traceId;
  }

  current(): LoggedTrace | undefined {
    if (!this.isEnabled()) return undefined;
    const own = storage.getStore()?.trace;
    const ids = activeSpan()?.spanContext();
    const traceId = ids?.traceId ?? own?.traceId;
    if (traceId === undefined) return undefined;
    return { traceId, spanId: ids?.spanId, requestId: own?.requestId === traceId ? undefined : own?.requestId };
  }

  carrier(): Record<string, string> {
    if (!this.isEnabled()) return {};
    const own = storage.getStore()?.trace;
    const sdk = runningSdk();
    const carrier = sdk && activeSpan() ? inject(sdk, activeContext(sdk), own) : own ? writeTraceContext(own) : {};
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

  suppress<T>(work: () => T): T {
    const manager = this.isEnabled() ? runningSdk()?.context : undefined;
    return manager ? manager.with(manager.active().setValue(SUPPRESSED, true), work) : work();
  }

  serve<T>(
    { method = 'GET', headers }: { readonly method?: string; readonly headers: ReceivedCarrier },
    response: ServerResponse | undefined,
    work: (span: Span) => T,
  ): T {
    if (!this.isEnabled()) return work(NO_SPAN);
    const trace = readTraceContext(headers);
    const sdk = runningSdk();
    const enter = (context: Context | undefined, span: Span): T => {
      const frame = { trace, context };
      if (response) this.#follow(response, frame);
      return this.#enter(frame, () => work(span));
    };
    if (!sdk) return enter(undefined, NO_SPAN);

    const active = activeContext(sdk);
    // The instrumentation has been told to ignore it, as for a health probe.
    if (active.getValue(SUPPRESSED) === true) return enter(active, NO_SPAN);
    // A request that is dispatched in memory, from within one of ours, is another request.
    const opened = storage.getStore() ? undefined : spanOf(active);
    if (opened && opened !== this.#ofStart && isOpenServerSpan(opened)) return enter(active, viewOf(opened));
    const parent = extract(sdk, headers, trace);
    const span = startSpan(sdk, method, { kind: 'server', attributes: { 'http.request.method': method } }, parent);
    if (!response) return record(span, (view) => enter(withSpan(parent, span), view));
    endWithResponse(span, response);
    return enter(withSpan(parent, span), viewOf(span));
  }

  /** Work that will run in the current trace, from wherever it is called. */
  bind<T>(work: () => T): () => T {
    if (!this.isEnabled()) return work;
    const sdk = runningSdk();
    const frame = { trace: storage.getStore()?.trace, context: sdk && activeContext(sdk) };
    return () => this.#enter(frame, work);
  }

  close(): void {
    this.#isClosed = true;
    if (users.delete(this) && users.size === 0) storage.disable();
  }

  /** A socket's events come from outside the request, and the access log is written on one. */
  #follow(response: ServerResponse, frame: Frame): void {
    const emit = response.emit.bind(response) as (...args: unknown[]) => boolean;
    response.emit = (...args: unknown[]) =>
      args[0] === 'close' || args[0] === 'finish' ? this.#enter(frame, () => emit(...args)) : emit(...args);
  }

  #enter<T>(frame: Frame, work: () => T): T {
    if (this.#isClosed) return work();
    users.add(this);
    const { context } = frame;
    const manager = context && runningSdk()?.context;
    return storage.run(frame, manager ? () => manager.with(context, work) : work);
  }
}

const activeContext = (sdk: Sdk): Context => sdk.context?.active() ?? storage.getStore()?.context ?? ROOT;
const activeSpan = (sdk = runningSdk()): ReturnType<typeof spanOf> => sdk && spanOf(activeContext(sdk));
