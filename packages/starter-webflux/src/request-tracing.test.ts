import { Tracer } from '@vernal/boot';
import { Hono } from 'hono';
import { startSdk } from '#testing/open-telemetry';
import { HttpHandler } from './index';
import { call, serving } from './webflux.fixture';

const TRACE = '4bf92f3577b34da6a3ce929d0e0e4736';
const traceparent = `00-${TRACE}-00f067aa0ba902b7-01`;

let tracer: Tracer;
const runner = serving(
  new Hono()
    .post('/id', async (c) => (await c.req.text(), c.text(String(tracer.currentTraceId()))))
    .get('/books/:id', () => Promise.reject(new Error('Lost'))),
).withInitializer((context) => (tracer = context.getBeanFactory().getBean(Tracer)));

describe.each([
  ['on the server', call],
  [
    'through the handler',
    (context, path, init) => context.getBean(HttpHandler).fetch(new Request(`http://localhost${path}`, init)),
  ],
])('%s', (_name, send) => {
  const idFor = async (context, headers) =>
    (await send(context, '/id', { method: 'POST', body: 'a'.repeat(200_000), headers })).text();

  test('by default a request has no id', () =>
    runner.run(async (context) => expect(await idFor(context, { traceparent })).toBe('undefined')));

  test('a request takes an id or gets one, and its failure is logged with it', () =>
    runner.withPropertyValues('management.tracing.enabled=true').run(async (context, log) => {
      const ids = [{ traceparent }, { 'x-request-id': 'r-1' }, { 'x-request-id': 'a b' }].map((each) =>
        idFor(context, each),
      );
      expect(await Promise.all(ids)).toEqual([TRACE, 'r-1', expect.stringMatching(/^[\da-f]{32}$/)]);
      await send(context, '/books/7', { headers: { traceparent } });
      expect(log.events.at(-1)).toMatchObject({ level: 'error', trace: { traceId: TRACE } });
    }));

  test('under an SDK it has one span, named after its route', async () => {
    const sdk = startSdk();
    const id = await runner
      .run(async (context) => (await send(context, '/books/7', { headers: { traceparent } }), idFor(context, {})))
      .finally(sdk.stop);
    expect(sdk.spans()).toMatchObject([
      { name: 'GET /books/{id}', status: { code: 2 }, parentSpanContext: { traceId: TRACE } },
      { name: 'POST /id', attributes: { 'http.response.status_code': 200, 'http.route': '/id' } },
    ]);
    expect(sdk.spans()[1].spanContext().traceId).toBe(id);
  });
});
