import perfHooks from 'node:perf_hooks';
import { HttpObserver } from '@vernal/boot';
import { register } from 'prom-client';
import { call, plain, STACKS, standalone, urlOf } from '../actuator.fixture';
import { MeterRegistry } from '../index';

const EXPOSED = 'management.endpoints.web.exposure.include=health,prometheus,metrics';
const runner = standalone.withPropertyValues(EXPOSED);
const counts = (text: string) =>
  text.split('\n').filter((line) => line.startsWith('http_server_requests_seconds_count'));

describe.each(STACKS)('on %s', (_name, stack) => {
  test('labels requests by route pattern, and all unknown paths alike', () =>
    stack.withPropertyValues(EXPOSED).run(async (context) => {
      for (const path of ['/actuator/health/liveness', '/actuator/health/readiness', '/a', '/b', '/c?d']) {
        await (await fetch(urlOf(context, path))).text();
      }
      const { text, headers } = await call(context, '/prometheus');
      expect(headers.get('content-type')).toBe('text/plain; version=0.0.4; charset=utf-8');
      expect(counts(text)).toEqual([
        'http_server_requests_seconds_count{exception="none",method="GET",outcome="SUCCESS",status="200",uri="/actuator/health/**"} 2',
        'http_server_requests_seconds_count{exception="none",method="GET",outcome="CLIENT_ERROR",status="404",uri="NOT_FOUND"} 3',
      ]);
      expect((await call(context, '/metrics/http.server.requests?tag=status:404')).body).toMatchObject({
        baseUnit: 'seconds',
        measurements: [{ statistic: 'COUNT', value: 3 }, { statistic: 'TOTAL_TIME' }],
        availableTags: expect.arrayContaining([{ tag: 'uri', values: ['NOT_FOUND'] }]),
      });
    }));

  test('observes no request while no metrics are exposed', () =>
    stack.run((context) => expect(context.getBeanNamesForType(HttpObserver)).toEqual([])));

  test('bounds the routes and the methods', () =>
    stack.withPropertyValues(EXPOSED, 'management.metrics.web.server.max-uri-tags=1').run(async (context, log) => {
      for (const [method, route] of [
        ['GET', '/a'],
        ['PURGE', '/b'],
        ['LINK', '/c'],
      ]) {
        context
          .getBean(HttpObserver)
          .onExchange({ method, route, status: 500, durationMs: 1, error: new RangeError('x') });
      }
      expect(counts((await call(context, '/prometheus')).text)).toEqual([
        expect.stringContaining('exception="RangeError",method="GET",outcome="SERVER_ERROR",status="500",uri="/a"} 1'),
        expect.stringMatching(/method="UNKNOWN".*uri="OTHER"} 2/),
      ]);
      expect(log.text.match(/max-uri-tags/g)).toHaveLength(1);
    }));
});

test("keeps each context's metrics to itself, and none in the global registry", () =>
  runner.run((first) =>
    runner.run(async (second) => {
      first.getBean(MeterRegistry).counter('orders.placed_total').inc(2);
      first.getBean(MeterRegistry).counter('orders_placed_total').inc();
      expect((await call(first, '/prometheus')).text).toContain('\norders_placed_total 3\n');
      expect((await call(first, '/metrics/orders.placed')).body.measurements).toEqual([
        { statistic: 'COUNT', value: 3 },
      ]);
      expect((await call(second, '/prometheus')).text).not.toContain('orders_placed');
      expect(register.getMetricsAsArray()).toEqual([]);
    }),
  ));

test('reports the process, and stops watching it on close', async () => {
  const monitor = jest.spyOn(perfHooks, 'monitorEventLoopDelay');
  const disconnect = jest.spyOn(perfHooks.PerformanceObserver.prototype, 'disconnect');
  await runner.run(async (context) => {
    const { text } = await call(context, '/prometheus');
    for (const name of [
      'process_cpu_seconds_total',
      'process_resident_memory_bytes',
      'nodejs_eventloop_lag_p99_seconds',
    ]) {
      expect(text).toMatch(new RegExp(`^${name} \\d`, 'm'));
    }
  });
  // disable() says whether it was still running.
  expect(monitor.mock.results.map(({ value }) => value.disable())).toEqual([false]);
  expect(disconnect).toHaveBeenCalledTimes(1);
  jest.restoreAllMocks();
});

test('writes common tags under names that Prometheus accepts, and escapes values', () =>
  runner.withPropertyValues({ 'management.metrics.tags.data-centre': 'a"b' }).run(async (context) => {
    context
      .getBean(MeterRegistry)
      .gauge({ name: 'queue', help: 'Jobs.', labelNames: ['name'] })
      .set({ name: 'x\ny' }, 1);
    expect((await call(context, '/prometheus?includedNames=queue')).text).toBe(
      '# HELP queue Jobs.\n# TYPE queue gauge\nqueue{name="x\\ny",data_centre="a\\"b"} 1\n',
    );
  }));

test('loses only the gauge that cannot be read', () =>
  runner.run(async (context, log) => {
    context.getBean(MeterRegistry).gauge({ name: 'rows', collect: () => Promise.reject(new Error('no database')) });
    expect(await call(context, '/prometheus')).toMatchObject({
      status: 200,
      text: expect.stringContaining('process_cpu'),
    });
    expect(log.text).toContain('The metric rows could not be collected');
  }));

test('names the metric that cannot be registered', () =>
  plain.run((context) => {
    const meters = context.getBean(MeterRegistry);
    meters.counter({ name: 'orders', labelNames: ['shop'] });
    expect(() => meters.gauge('orders')).toThrow(
      '"orders" cannot be registered: it is already a counter with the labels [shop]',
    );
    expect(() => meters.counter({ name: 'orders', labelNames: ['till'] })).toThrow('METRIC_INVALID');
    expect(() => meters.summary('open-orders')).toThrow('"open-orders" cannot be registered: Invalid metric name');
  }));

test('answers 404 for an unknown metric, and 400 for a malformed tag', () =>
  runner.run(async (context) => {
    expect((await call(context, '/metrics')).body.names).toContain('nodejs_heap_size_used_bytes');
    expect((await call(context, '/metrics/constructor')).status).toBe(404);
    expect((await call(context, '/metrics/nodejs_version_info?tag=major')).status).toBe(400);
  }));
