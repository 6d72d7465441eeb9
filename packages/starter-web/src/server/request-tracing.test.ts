import { setImmediate as turn } from 'node:timers/promises';
import { Async, EnableAsync } from '@vernal/aop';
import { HttpDispatcher, Logger, WebServer } from '@vernal/boot';
import { startSdk } from '#testing/open-telemetry';
import { GetMapping, PostMapping, RequestBody, RestController } from '../index';
import { gate, serve } from '../web.fixture';

const TRACE = '4bf92f3577b34da6a3ce929d0e0e4736';
const traceparent = `00-${TRACE}-00f067aa0ba902b7-01`;
const [ON, ACCESS] = ['management.tracing.enabled=true', 'server.accesslog.enabled=true'];

@RestController({ inject: [Logger] })
@EnableAsync()
class Books {
  arrived = gate();
  constructor(private readonly log: Logger) {}

  @PostMapping('/books') async add(@RequestBody() { title }: { title: string }) {
    await turn();
    this.log.info(`Added ${title}`);
    await this.announce(title);
  }
  @Async() async announce(title: string) {
    this.log.info(`Announced ${title}`);
  }
  @GetMapping('/books/{id}') find() {
    throw new Error('Lost');
  }
  @GetMapping('/slow') slow() {
    this.arrived.open();
    return new Promise((resolve) => setTimeout(resolve, 100));
  }
}

async function idOf(log, text: string) {
  for (; ; await turn()) {
    const event = log.events.find(({ message }) => message.includes(text));
    if (event) return event.trace?.traceId;
  }
}

test('by default a request has no id', () =>
  serve([Books], async ({ call, log }) => {
    await call('/books', { json: { title: 'a' }, headers: { traceparent } });
    expect(await idOf(log, 'Added a')).toBeUndefined();
  }));

test('requests at once keep their own ids, through a body and into background work', () =>
  serve([Books, ON], async ({ call, log }) => {
    const headers = [{ traceparent }, { 'x-request-id': 'r-1' }, { 'x-request-id': '] ERROR [' }];
    const padding = ' '.repeat(200_000);
    await Promise.all(headers.map((each, i) => call('/books', { json: { title: `t${i}`, padding }, headers: each })));
    await call('/books', { json: { title: 't3' } });
    const ids = await Promise.all([0, 1, 2, 3].map((i) => idOf(log, `Added t${i}`)));
    expect(ids.join(' ')).toMatch(new RegExp(`^${TRACE} r-1 (?!${TRACE})([\\da-f]{32}) (?!\\1|${TRACE})[\\da-f]{32}$`));
    expect(await Promise.all([0, 1, 2, 3].map((i) => idOf(log, `Announced t${i}`)))).toEqual(ids);
  }));

test('a failure and the access log carry the id, also when the client has left', () =>
  serve([Books, ON, ACCESS], async ({ call, log, context }) => {
    await call('/books/7', { headers: { 'x-request-id': 'failed' } });
    await call('/nowhere', { headers: { 'x-request-id': 'missed' } });
    await call('/books/%E0%A4%A', { headers: { 'x-request-id': 'garbled' } });
    expect(await idOf(log, '%A 400')).toBe('garbled');
    const abort = new AbortController();
    void context.getBean(Books).arrived.then(() => abort.abort());
    await call('/slow', { headers: { 'x-request-id': 'left' }, signal: abort.signal }).catch(() => {});
    const ids = ['/books/7 failed', '/books/7 500', '/nowhere 404', 'GET /slow'].map((text) => idOf(log, text));
    expect(await Promise.all(ids)).toEqual(['failed', 'failed', 'missed', 'left']);
  }));

describe('under an SDK', () => {
  let sdk: ReturnType<typeof startSdk>;
  beforeEach(() => (sdk = startSdk()));
  afterEach(() => sdk.stop());

  test("a request has a span that is named after its route, and the log has the span's id", () =>
    serve([Books, ACCESS], async ({ call, log, context }) => {
      await call('/books/7', { headers: { traceparent } });
      expect(await idOf(log, '/books/7 500')).toBe(TRACE);
      await (await context.getBean(HttpDispatcher).fetch(new Request('http://localhost/nowhere'))).text();
      const made = await idOf(log, '/nowhere 404');
      expect(sdk.spans()).toMatchObject([
        {
          name: 'GET /books/{id}',
          kind: sdk.api.SpanKind.SERVER,
          status: { code: 2 },
          parentSpanContext: { traceId: TRACE },
        },
        { name: 'GET', status: { code: 0 }, attributes: { 'http.response.status_code': 404 } },
      ]);
      expect(sdk.spans()[1].spanContext().traceId).toBe(made);
    }));

  test('the span that an instrumentation has opened is used', () =>
    serve([Books], async ({ call, log, context }) => {
      const server = context.getBean(WebServer).getServer();
      const [emit, tracer] = [server.emit.bind(server), sdk.api.trace.getTracer('http')];
      const span = tracer.startSpan('GET', { kind: sdk.api.SpanKind.SERVER });
      const inSpan = sdk.api.trace.setSpan(sdk.api.ROOT_CONTEXT, span);
      server.emit = (...args) => sdk.api.context.with(inSpan, () => emit(...args));
      await call('/books/7');
      span.end();
      expect(await idOf(log, 'failed')).toBe(span.spanContext().traceId);
      expect(sdk.spans().map(({ name }) => name)).toEqual(['GET /books/{id}']);
    }));
});
