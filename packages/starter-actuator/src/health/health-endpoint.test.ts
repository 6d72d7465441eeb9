import { AvailabilityChangeEvent } from '@vernal/boot';
import { call, indicator, plain, SERVERS, standalone } from '../actuator.fixture';
import { EndpointAuthorizer, Health } from '../index';

const health = (settings: object) => ({ 'management.endpoint.health': settings });
const reporting = (status: string) => indicator(() => Health.status(status));
const detailed = standalone.withPropertyValues(
  health({ showDetails: 'always' }),
  'management.health.defaults.enabled=false',
);

describe.each(SERVERS)('on %s', (_name, runner) => {
  test('answers 503 when a component is down, and does not say which', () =>
    runner.withBean('dbHealthIndicator', reporting('DOWN')).run(async (context) => {
      expect(await call(context, '/health')).toMatchObject({ status: 503, text: '{"status":"DOWN"}' });
      expect((await call(context, '/health/db')).status).toBe(404);
      expect((await call(context, '/health/liveness')).status).toBe(200);
    }));

  test('shows components and details when told to', () =>
    runner
      .withBean(
        'dbHealthIndicator',
        indicator(async () => Health.up().withDetail('rows', 12n).build()),
      )
      .withPropertyValues(health({ showDetails: 'always' }))
      .run(async (context) => {
        const db = { status: 'UP', details: { rows: '12' } };
        const space = {
          total: expect.any(Number),
          free: expect.any(Number),
          threshold: 10485760,
          path: process.cwd(),
          exists: true,
        };
        const components = { db, diskSpace: { status: 'UP', details: space }, ping: { status: 'UP' } };
        expect((await call(context, '/health')).body).toEqual({ status: 'UP', components });
        expect((await call(context, '/health/db')).body).toEqual(db);
      }));

  test('follows liveness and readiness', () =>
    runner.run(async (context) => {
      expect(await call(context, '/health/readiness')).toMatchObject({ status: 200, text: '{"status":"UP"}' });
      await AvailabilityChangeEvent.publish(context, 'REFUSING_TRAFFIC');
      expect(await call(context, '/health/readiness')).toMatchObject({
        status: 503,
        body: { status: 'OUT_OF_SERVICE' },
      });
      await AvailabilityChangeEvent.publish(context, 'BROKEN');
      expect(await call(context, '/health/liveness')).toMatchObject({ status: 503, body: { status: 'DOWN' } });
    }));
});

test('counts the probes in the whole when they are switched on, and drops them when off', async () => {
  await standalone.withPropertyValues(health({ 'probes.enabled': true })).run(async (context) => {
    await AvailabilityChangeEvent.publish(context, 'REFUSING_TRAFFIC');
    expect((await call(context, '/health')).body).toEqual({
      status: 'OUT_OF_SERVICE',
      groups: ['liveness', 'readiness'],
    });
  });
  await standalone.withPropertyValues(health({ 'probes.enabled': false })).run(async (context) => {
    expect((await call(context, '/health/liveness')).status).toBe(404);
  });
});

test('counts a failure as down, and logs it once', () =>
  detailed
    .withBean(
      'mail',
      indicator(() => Promise.reject(new RangeError('no stamps'))),
    )
    .withBean(
      'odd',
      indicator(() => true as never),
    )
    .run(async (context, log) => {
      await call(context, '/health');
      expect((await call(context, '/health')).body.components).toEqual({
        mail: { status: 'DOWN', details: { error: 'RangeError: no stamps' } },
        odd: { status: 'DOWN', details: { error: expect.stringContaining('must return a Health') } },
      });
      expect(log.text.match(/"mail" failed/g)).toHaveLength(1);
    }));

test('gives up on an indicator at the timeout, and aborts its signal', () => {
  let signal;
  return detailed
    .withBean(
      'stuck',
      indicator((deadline) => new Promise(() => (signal = deadline))),
    )
    .withPropertyValues(health({ timeout: '20ms' }))
    .run(async (context) => {
      const { status, body } = await call(context, '/health/stuck');
      expect([status, body.details.error, signal.aborted]).toEqual([503, expect.stringMatching(/^TimeoutError/), true]);
    });
});

test('asks the indicators at the same time', () => {
  let release;
  const released = new Promise<Health>((resolve) => (release = resolve));
  return detailed
    .withBean(
      'a',
      indicator(() => released),
    )
    .withBean(
      'b',
      indicator(() => (release(Health.up()), released)),
    )
    .run(async (context) => expect((await call(context, '/health')).status).toBe(200));
});

test('masks secrets in details, and survives details that are not JSON', () => {
  const loop: Record<string, unknown> = {};
  loop.self = loop;
  return detailed
    .withBean(
      'db',
      indicator(() => Health.up({ url: 'postgres://me:hunter2@db/shop', pool: { password: 7, size: 2 } })),
    )
    .withBean(
      'loop',
      indicator(() => Health.up(loop)),
    )
    .run(async (context) => {
      const { status, body } = await call(context, '/health');
      expect([status, body.components.db.details]).toEqual([
        200,
        { url: '******', pool: { password: '******', size: 2 } },
      ]);
    });
});

test('reports a group with settings of its own', () =>
  standalone
    .withBean('dbHealthIndicator', reporting('DOWN'))
    .withPropertyValues(
      health({
        'group.readiness': { include: 'readinessState,db', showComponents: 'always', 'status.http-mapping.down': 500 },
        'group.rest.exclude': 'db',
      }),
    )
    .run(async (context) => {
      const components = { db: { status: 'DOWN' }, readinessState: { status: 'UP' } };
      expect(await call(context, '/health/readiness')).toMatchObject({
        status: 500,
        body: { status: 'DOWN', components },
      });
      expect((await call(context, '/health/readiness/db')).body).toEqual({ status: 'DOWN' });
      expect((await call(context, '/health/readiness/ping')).status).toBe(404);
      expect((await call(context, '/health/rest')).body).toEqual({ status: 'UP' });
      expect((await call(context, '/health')).body.groups).toEqual(['readiness', 'rest']);
    }));

test.each([
  [['UNKNOWN', 'UP'], {}, 'UP', 200],
  [['OUT_OF_SERVICE', 'UP'], {}, 'OUT_OF_SERVICE', 503],
  [['FATAL'], {}, 'UNKNOWN', 200],
  [['FATAL', 'DOWN'], { order: 'fatal,down,out-of-service,up', httpMapping: { fatal: 500 } }, 'FATAL', 500],
  [['SLOW', 'DOWN'], { order: 'slow,up', httpMapping: { slow: 207 } }, 'DOWN', 503],
])('sums %j under %j up as %s', (statuses, status, overall, code) =>
  statuses
    .reduce((runner, each) => runner.withBean(each, reporting(each)), detailed)
    .withPropertyValues(health({ status }))
    .run(async (context) =>
      expect(await call(context, '/health')).toMatchObject({ status: code, body: { status: overall } }),
    ),
);

test('shows details when-authorized only to those whom the authorizer names', () =>
  standalone
    .withBean(EndpointAuthorizer, { isAuthorized: async ({ headers }) => headers.has('x-admin') })
    .withPropertyValues(health({ showDetails: 'WHEN_AUTHORIZED' }))
    .run(async (context) => {
      expect((await call(context, '/health')).body).toEqual({ status: 'UP' });
      expect((await call(context, '/health', { headers: { 'x-admin': '1' } })).body.components.ping).toEqual({
        status: 'UP',
      });
    }));

test('is down without disk space, unless that indicator is switched off', async () => {
  const full = standalone.withPropertyValues('management.health.diskspace.threshold=4000TB');
  await full.run(async (context) => expect((await call(context, '/health')).status).toBe(503));
  await full
    .withPropertyValues('management.health.diskspace.enabled=false')
    .run(async (context) => expect((await call(context, '/health')).status).toBe(200));
});

test('refuses an unknown member, a bad status code and two beans for one component', async () => {
  const runners = [
    plain.withPropertyValues(health({ 'group.ready.include': 'database' })),
    plain.withPropertyValues(health({ 'status.http-mapping.down': 5003 })),
    plain.withBean('db', reporting('UP')).withBean('dbHealthIndicator', reporting('UP')),
  ];
  const failures = await Promise.all(runners.map((each) => each.runAndFail()));
  expect(failures.map(({ thrown }) => `${thrown.description} ${thrown.action}`)).toMatchSnapshot();
});
