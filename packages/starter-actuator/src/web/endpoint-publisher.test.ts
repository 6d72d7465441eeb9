import net from 'node:net';
import { HttpEndpoint, WebServer } from '@vernal/boot';
import { call, SERVERS, STACKS, standalone, urlOf } from '../actuator.fixture';

const statusAt = async (context, path, server?) => (await fetch(urlOf(context, path, server))).status;

describe.each(SERVERS)('on %s', (_name, runner) => {
  test('lists the exposed endpoints at the base path', () =>
    runner.run(async (context) => {
      expect((await call(context, '')).body._links).toEqual({
        self: { href: urlOf(context, '/actuator'), templated: false },
        health: { href: urlOf(context, '/actuator/health'), templated: false },
        'health-path': { href: urlOf(context, '/actuator/health/{*path}'), templated: true },
      });
    }));

  test('moves with base-path and path-mapping', () =>
    runner
      .withPropertyValues({ 'management.endpoints.web': { basePath: '/', pathMapping: { health: 'up' } } })
      .run(async (context) => {
        const statuses = await Promise.all(
          ['/up', '/up/liveness', '/actuator/health', '/'].map((path) => statusAt(context, path)),
        );
        expect(statuses).toEqual([200, 200, 404, 404]);
      }));
});

describe.each(STACKS)('beside %s', (_name, runner) => {
  const apart = runner.withPropertyValues('management.server.port=0');

  test('stands under the context path', () =>
    runner.withPropertyValues('server.servlet.context-path=/shop').run(async (context) => {
      expect(await statusAt(context, '/shop/actuator/health/liveness')).toBe(200);
      expect(await statusAt(context, '/actuator/health')).toBe(404);
    }));

  test("leaves the application's port for management.server.port", () =>
    apart
      .withPropertyValues('server.servlet.context-path=/shop', 'management.server.base-path=/ops')
      .run(async (context) => {
        expect(await statusAt(context, '/ops/actuator/health', 'management')).toBe(200);
        expect(await statusAt(context, '/shop/actuator/health', 'server')).toBe(404);
        expect(context.getBean(WebServer).prefix).toBe('server');
      }));

  test("adds /livez and /readyz to the application's port when asked", () =>
    apart.withPropertyValues('management.endpoint.health.probes.add-additional-paths=true').run(async (context) => {
      expect([await statusAt(context, '/livez', 'server'), await statusAt(context, '/readyz', 'server')]).toEqual([
        200, 200,
      ]);
    }));

  test("answers probes while the application's server drains", () => {
    let arrive, finish;
    const arrived = new Promise((resolve) => (arrive = resolve));
    class Slow extends HttpEndpoint {
      path = '/slow';
      fetch = () => new Promise<Response>((resolve) => arrive((finish = resolve)));
    }
    return apart.withBean(Slow).run(async (context) => {
      const main = context.getBean(WebServer);
      const slow = statusAt(context, '/slow', 'server');
      await arrived;
      const closed = context.close();
      while (main.isRunning()) await new Promise(setImmediate);
      expect(await call(context, '/health/readiness')).toMatchObject({
        status: 503,
        body: { status: 'OUT_OF_SERVICE' },
      });
      expect((await call(context, '/health/liveness')).status).toBe(200);
      finish(new Response('done'));
      expect(await slow).toBe(200);
      await closed;
    });
  });

  test('serves nothing with management.server.port=-1', () =>
    runner
      .withPropertyValues('management.server.port=-1')
      .run(async (context) => expect((await call(context, '/health')).status).toBe(404)));

  test('refuses an address that it could not keep to', async () => {
    const failure = await runner.withPropertyValues('management.server.address=127.0.0.1').runAndFail();
    expect(failure.code).toBe('MANAGEMENT_PORT_SHARED');
  });
});

test('names management.server.port when that port is taken', () =>
  standalone.run(async (context) => {
    const port = context.getEnvironment().getProperty('local.management.port');
    const failure = await standalone.withPropertyValues({ 'management.server.port': port }).runAndFail();
    expect(failure.message).toContain('choose another with management.server.port');
  }));

test.each([
  ['GET /actuator/health HTTP/1.0\r\n\r\n', 200],
  ['GET /actuator/health HTTP/1.0\r\nHost: a b\r\n\r\n', 400],
  ['GET /actuator/health/%E0 HTTP/1.0\r\n\r\n', 404],
])('the management server answers %j with %d', (request, status) =>
  standalone.run(async (context) => {
    const socket = net.connect(context.getEnvironment().getProperty('local.management.port', Number)!, '127.0.0.1');
    socket.write(request);
    expect((await socket.toArray()).join('')).toMatch(`HTTP/1.1 ${status}`);
  }),
);
