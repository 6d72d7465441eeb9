import { setImmediate as turn } from 'node:timers/promises';
import { Configuration, EnableTracing, LoggerFactory, Tracer } from '@vernal/boot';
import { startSdk } from '#testing/open-telemetry';
import { start } from '../quiet-application.fixture';

const TRACE = '4bf92f3577b34da6a3ce929d0e0e4736';
const PARENT = '00f067aa0ba902b7';
const traceparent = `00-${TRACE}-${PARENT}-01`;

@Configuration()
class Plain {}

@Configuration()
@EnableTracing()
class Traced {}

const tracerOf = async (source: object, ...args: string[]) => (await start(source, { args })).getBean(Tracer);

describe('without an SDK', () => {
  test.each([
    [Plain, [], false],
    [Plain, ['--management.tracing.enabled=true'], true],
    [Traced, [], true],
    [Traced, ['--management.tracing.enabled=false'], false],
  ])('%p with %j is on: %p', async (source, args, isOn) => {
    const tracer = await tracerOf(source, ...args);
    const seen = tracer.receive({ traceparent }, () => [tracer.currentTraceId(), tracer.carrier()]);
    expect([tracer.isEnabled(), seen]).toEqual([isOn, isOn ? [TRACE, { traceparent }] : [undefined, {}]]);
  });

  test('each piece of work has its own id, across awaits, and there is none outside', async () => {
    const tracer = await tracerOf(Traced);
    const work = async () => {
      const before = tracer.currentTraceId();
      await turn();
      expect(tracer.span('job', {}, () => tracer.currentTraceId())).toBe(before);
      expect(tracer.carrier()).toEqual({ traceparent: expect.stringMatching(`^00-${before}-[\\da-f]{16}-01$`) });
      return before;
    };
    const ids = await tracer.receive({ traceparent }, () =>
      Promise.all(Array.from({ length: 300 }, () => tracer.receive(undefined, work))),
    );
    expect(new Set([...ids, TRACE]).size).toBe(301);
    expect([tracer.currentTraceId(), tracer.carrier()]).toEqual([undefined, {}]);
  });

  test.each([
    { traceparent, tracestate: 'vendor=a', 'x-request-id': 'r-1' },
    { traceparent, tracestate: ['a', 'b', 'c'].map((key) => `${key}=${'x'.repeat(200)}`).join() },
    { traceparent: `00-${TRACE}-${PARENT}-00` },
    { 'x-request-id': '3f2c1a9e-7b1d-4c55-9d0a-5e8f6b7c8d90' },
  ])('%j is handed on as it came', async (carrier) => {
    const tracer = await tracerOf(Traced);
    expect(tracer.receive({ ...carrier, cookie: 'a' }, () => tracer.carrier())).toEqual(carrier);
  });

  test('a later version of traceparent is read as far as it is known', async () => {
    const tracer = await tracerOf(Traced);
    const carrier = { traceparent: `cc-${TRACE}-${PARENT}-f1-more`, tracestate: 'a=b\r\nx: y' };
    expect(tracer.receive(carrier, () => tracer.carrier())).toEqual({ traceparent });
  });

  test('what is malformed begins a new trace', async () => {
    const tracer = await tracerOf(Traced);
    const parents = [
      ...[`ff-${TRACE}-${PARENT}-01`, `00-${'0'.repeat(32)}-${PARENT}-01`, `00-${TRACE}-${'0'.repeat(16)}-01`],
      ...[traceparent.toUpperCase(), `${traceparent}-x`, `${traceparent}\n`, `${traceparent}, ${traceparent}`, 7],
    ];
    const ids = ['', 'a b', 'a\nb', 'a]', '"', '\u001b[2J', 'é', 'a'.repeat(129), ['a']];
    for (const carrier of [
      ...parents.map((value) => ({ traceparent: value, tracestate: 'a=b' })),
      ...ids.map((value) => ({ 'x-request-id': value })),
    ]) {
      expect(tracer.receive(carrier, () => tracer.carrier())).toEqual({
        traceparent: expect.stringMatching(`^00-(?!${TRACE}|0{32})[\\da-f]{32}-`),
      });
    }
  });

  test('a trace goes on in a context that has not asked for tracing, unless that refuses', async () => {
    const child = await tracerOf(Traced);
    const others = [await tracerOf(Plain), await tracerOf(Plain, '--management.tracing.enabled=false')];
    expect(child.receive({ traceparent }, () => others.map((each) => each.carrier()))).toEqual([{ traceparent }, {}]);
  });

  test('closing one application leaves the ids of another', async () => {
    const [first, second] = [await start(Traced), await tracerOf(Traced)];
    first.getBean(Tracer).receive(undefined, () => {});
    await second.receive({ traceparent }, async () => {
      await first.close();
      expect(second.currentTraceId()).toBe(TRACE);
    });
  });
});

describe('the log', () => {
  async function linesOf(format: string | undefined, carrier: Record<string, string>) {
    const args = format ? [`--logging.structured.format.console=${format}`] : [];
    const write = jest.spyOn(process.stdout, 'write').mockReturnValue(true);
    try {
      const context = await start(Traced, { args, loggingSystem: undefined });
      const logger = context.getBean(LoggerFactory).getLogger('Orders');
      context.getBean(Tracer).receive(carrier, () => logger.info('Placed', { traceId: 'mine' }));
      logger.info('Idle');
      return write.mock.calls.slice(-2).map(([line]) => String(line));
    } finally {
      write.mockRestore();
    }
  }

  test('a plain line has the id before the logger', async () => {
    const [inside, outside] = await linesOf(undefined, { traceparent });
    expect(inside).toMatch(new RegExp(`Z  INFO \\[${TRACE}] Orders +: Placed`));
    expect(outside).toMatch(/Z {2}INFO Orders +: Idle/);
    expect((await linesOf(undefined, { 'x-request-id': 'r-1' }))[0]).toContain(' [r-1] ');
    expect((await linesOf(undefined, { traceparent, 'x-request-id': 'r-1' }))[0]).toContain(` [${TRACE} r-1] `);
  });

  test.each([
    ['json', { traceId: TRACE, requestId: 'r-1', _traceId: 'mine' }],
    ['logstash', { traceId: TRACE, requestId: 'r-1', _traceId: 'mine' }],
    ['ecs', { 'trace.id': TRACE, 'http.request.id': 'r-1', traceId: 'mine' }],
  ])('%s has fields for it', async (format, fields) => {
    const [inside, outside] = await linesOf(format, { traceparent, 'x-request-id': 'r-1' });
    expect(JSON.parse(inside)).toEqual(expect.objectContaining(fields));
    expect(outside).not.toMatch(/trace|request/);
  });
});

describe.each([
  ['an SDK', {}],
  ['an SDK without a context manager or a propagator', { contextManager: null, propagator: null }],
])('with %s', (_name, registration) => {
  let sdk: ReturnType<typeof startSdk>;
  beforeEach(() => (sdk = startSdk(registration)));
  afterEach(() => sdk.stop());

  test('spans nest under the received parent, and the carrier names the innermost', async () => {
    const tracer = await tracerOf(Plain);
    const carrier = await tracer.receive({ traceparent, tracestate: 'a=b', 'x-request-id': 'r-1' }, () =>
      tracer.span('outer', { kind: 'consumer', attributes: { queue: 'mail' } }, async () => {
        await turn();
        return tracer.span('inner', {}, () => tracer.carrier());
      }),
    );
    const [inner, outer] = sdk.spans();
    expect(outer).toMatchObject({ name: 'outer', kind: sdk.api.SpanKind.CONSUMER, attributes: { queue: 'mail' } });
    expect(outer.parentSpanContext).toMatchObject({ traceId: TRACE, spanId: PARENT });
    expect(inner.parentSpanContext.spanId).toBe(outer.spanContext().spanId);
    expect(carrier).toEqual({
      traceparent: `00-${TRACE}-${inner.spanContext().spanId}-01`,
      tracestate: 'a=b',
      'x-request-id': 'r-1',
    });
  });

  test("the id is the SDK's, and a received trace is not the caller's", async () => {
    const tracer = await tracerOf(Plain);
    const job = () => tracer.span('job', {}, () => tracer.currentTraceId());
    const id = tracer.span('caller', {}, () => tracer.receive({ 'x-request-id': 'r-1' }, job));
    expect(sdk.spans().map((span) => span.spanContext().traceId === id)).toEqual([true, false]);
  });

  test('a failure marks the span, without a password, and reaches the caller', async () => {
    const tracer = await tracerOf(Plain);
    const error = new TypeError('No way to postgres://ann:hunter2@db');
    await expect(tracer.span('job', {}, () => Promise.reject(error))).rejects.toBe(error);
    const [{ status, attributes, events }] = sdk.spans();
    expect([status.code, attributes]).toEqual([sdk.api.SpanStatusCode.ERROR, { 'error.type': 'TypeError' }]);
    expect(JSON.stringify([status, events])).toMatch(/^(?!.*hunter2).*exception\.stacktrace/);
  });

  test('the property turns it off', async () => {
    const tracer = await tracerOf(Plain, '--management.tracing.enabled=false');
    expect([tracer.span('job', {}, () => tracer.currentTraceId()), sdk.spans()]).toEqual([undefined, []]);
  });
});

test("the application's own spans and ours nest in each other, and baggage passes", async () => {
  const { api, spans, stop } = startSdk();
  try {
    const tracer = await tracerOf(Plain);
    const own = (work) => api.trace.getTracer('shop').startActiveSpan('own', (span) => [work(), span.end()][0]);
    const carrier = tracer.receive({ traceparent, baggage: 'tenant=a' }, () =>
      tracer.span('outer', {}, () => own(() => tracer.span('inner', {}, () => tracer.carrier()))),
    );
    const ids = spans().map((span) => span.spanContext().spanId);
    expect(spans().map((span) => span.parentSpanContext.spanId)).toEqual([ids[1], ids[2], PARENT]);
    expect(carrier.baggage).toBe('tenant=a');
  } finally {
    stop();
  }
});

test('suppressed work is not recorded, and nor is a request that an instrumentation ignores', async () => {
  const { api, spans, stop } = startSdk();
  try {
    const tracer = await tracerOf(Plain);
    const seen = tracer.span('call', {}, () =>
      tracer.suppress(() => {
        const headers = {};
        api.propagation.inject(api.context.active(), headers);
        api.trace.getTracer('undici').startSpan('GET').end();
        return [headers, tracer.serve({ headers: {} }, undefined, (span) => span.isRecording())];
      }),
    );
    expect([seen, spans().map(({ name }) => name)]).toEqual([[{}, false], ['call']]);
  } finally {
    stop();
  }
});

test("a span around the start is no request's, also where it is not sampled", async () => {
  const { api, spans, stop } = startSdk();
  try {
    const unsampled = { traceId: 'a'.repeat(32), spanId: 'b'.repeat(16), traceFlags: 0 };
    const id = await api.context.with(api.trace.setSpanContext(api.ROOT_CONTEXT, unsampled), async () => {
      const tracer = await tracerOf(Plain);
      return tracer.serve({ headers: { traceparent } }, undefined, () => tracer.currentTraceId());
    });
    expect([id, spans().length]).toEqual([TRACE, 1]);
  } finally {
    stop();
  }
});
