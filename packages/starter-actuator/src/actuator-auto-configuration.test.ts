import { application, launch, MAIN } from '#testing/application';
import { HttpEndpoint } from '@vernal/boot';
import { call, EXPOSE_ALL, plain, SERVERS, standalone } from './actuator.fixture';
import { Endpoint, MeterRegistry, ReadOperation } from './index';

const OTHERS = 'info prometheus metrics beans conditions env configprops mappings loggers startup inspector'.split(' ');

describe.each(SERVERS)('on %s', (_name, runner) => {
  test('exposes only health, without details', () =>
    runner.run(async (context) => {
      expect(await call(context, '/health')).toMatchObject({ status: 200, text: '{"status":"UP"}' });
      for (const id of OTHERS) expect([id, (await call(context, `/${id}`)).status]).toEqual([id, 404]);
    }));

  test('exposes everything with *', () =>
    runner.withPropertyValues(EXPOSE_ALL).run(async (context, log) => {
      for (const id of OTHERS) expect([id, (await call(context, `/${id}`)).status]).toEqual([id, 200]);
      expect(log.text).not.toMatch(/WARN|ERROR/);
    }));
});

test("gives way to the application's endpoint and registry", () => {
  @Endpoint('health')
  class HealthEndpoint {
    @ReadOperation() read() {
      return { status: 'SPLENDID' };
    }
  }
  const meters = new MeterRegistry();
  return standalone
    .withUserConfiguration(HealthEndpoint)
    .withBean(MeterRegistry, meters)
    .run(async (context) => {
      expect((await call(context, '/health')).body).toEqual({ status: 'SPLENDID' });
      expect(context.getBean(MeterRegistry)).toBe(meters);
    });
});

test.each([
  'management.endpoint.health.enabled=false',
  'management.endpoint.health.access=none',
  'management.endpoints.enabled-by-default=false',
  'management.endpoints.access.default=none',
  'management.endpoints.web.exposure.exclude=*',
  'management.endpoints.web.exposure.include=',
])('has no health endpoint with %s', (setting) =>
  standalone.withPropertyValues(setting).run(async (context) => {
    expect(context.containsBean('healthEndpoint')).toBe(false);
    expect((await call(context, '/health')).status).toBe(404);
  }),
);

test('serves nothing without a web stack or a port', () =>
  plain.run((context) => {
    expect(context.getBeanNamesForType(HttpEndpoint)).toEqual([]);
    expect(context.containsBean('managementWebServer')).toBe(false);
  }));

test.each([
  ['management.endpoint.health.show-details=sometimes', 'one of never, when-authorized, always'],
  ['management.endpoint.health.access=all', 'one of none, read-only, unrestricted'],
  ['management.server.port=high', 'management.server.port must be'],
])('refuses %s', async (setting, advice) => {
  expect((await plain.withPropertyValues(setting).runAndFail()).message).toContain(advice);
});

test('warns of an exposed endpoint that does not exist', () =>
  plain.withPropertyValues('management.endpoints.web.exposure.include=health,promethus').run((_context, log) => {
    expect(log.text).toMatch(/WARN .* do not exist: promethus\. There are: health, info, prometheus/);
  }));

test('is found by its manifest, and loads no library to answer for health', async () => {
  const main = `${MAIN}
    process.on('exit', () => console.log('> ' + Object.keys(require.cache).filter((f) => /prom-client|browser\\.json/.test(f)).length));`;
  const app = launch(application({ 'src/main.ts': main }, { uses: ['boot', 'starter-actuator'] }), {
    env: { MANAGEMENT_SERVER_PORT: '0', MANAGEMENT_SERVER_ADDRESS: '127.0.0.1' },
  });
  const [origin] = await app.prints(/http:\/\/127\.0\.0\.1:\d+/);
  expect(await (await fetch(`${origin}/actuator/health`)).json()).toEqual({ status: 'UP' });
  expect((await app.stop()).said).toEqual(['0']);
});
