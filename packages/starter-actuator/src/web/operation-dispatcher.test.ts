import { call, EXPOSE_ALL, plain, posting, SERVERS } from '../actuator.fixture';
import { DeleteOperation, Endpoint, InvalidEndpointRequestError, ReadOperation, WriteOperation } from '../index';

@Endpoint('flags')
class Flags {
  flags = new Map([['dark mode', true]]);

  @ReadOperation() all() {
    return this.flags;
  }
  @ReadOperation('{name}') one({ selectors }) {
    return this.flags.get(selectors.name);
  }
  @ReadOperation('broken') broken() {
    throw new Error('the vault code is 1234');
  }
  @WriteOperation('{name}') async set({ selectors, body }) {
    if (typeof body.on !== 'boolean') throw new InvalidEndpointRequestError('"on" must be true or false.');
    this.flags.set(selectors.name, body.on);
  }
  @DeleteOperation('{name}') remove({ selectors }) {
    this.flags.delete(selectors.name);
  }
}

describe.each(SERVERS)('on %s', (_name, server) => {
  const runner = server.withUserConfiguration(Flags).withPropertyValues(EXPOSE_ALL);

  test("calls the operations of an application's endpoint", () =>
    runner.run(async (context) => {
      expect((await call(context, '/flags/a%2Fb', posting({ on: false }))).status).toBe(204);
      expect((await call(context, '/flags')).body).toEqual({ 'dark mode': true, 'a/b': false });
      expect((await call(context, '/flags/a%2Fb')).body).toBe(false);
      expect((await call(context, '/flags/dark%20mode', { method: 'DELETE' })).status).toBe(204);
      expect((await call(context, '/flags/dark%20mode')).status).toBe(404);
      expect(await call(context, '/flags', { method: 'HEAD' })).toMatchObject({ status: 200, text: '' });
    }));

  test('answers bad requests with problem details, and changes nothing', () =>
    runner.run(async (context) => {
      const problem = async (path, init?) => (await call(context, path, init)).body;
      expect(await problem('/flags/x', posting({ on: 1 }))).toMatchObject({
        status: 400,
        detail: '"on" must be true or false.',
      });
      expect(await problem('/flags/x', posting([]))).toMatchObject({ status: 400 });
      expect(await problem('/flags/x', { ...posting({}), body: '{' })).toMatchObject({ status: 400 });
      expect(await problem('/flags/x', { method: 'POST', body: '{"on":true}' })).toMatchObject({ status: 415 });
      expect(await problem('/flags/x', { method: 'POST', headers: { origin: 'null' } })).toMatchObject({ status: 415 });
      expect(await problem('/flags/x/y')).toMatchObject({ status: 404 });
      expect((await call(context, '/flags', posting({}))).headers.get('allow')).toBe('GET');
      expect(context.getBean(Flags).flags.size).toBe(1);
    }));

  test('refuses a body beyond a megabyte, whatever the server allows', () =>
    runner.withPropertyValues('server.max-http-request-body-size=2MB').run(async (context) => {
      expect((await call(context, '/flags/x', posting({ on: true, pad: 'x'.repeat(2 ** 20) }))).status).toBe(413);
    }));

  test('hides and logs a failure', () =>
    runner.run(async (context, log) => {
      const { status, text } = await call(context, '/flags/broken');
      expect([status, text.includes('1234')]).toEqual([500, false]);
      expect(log.text).toMatch(/The endpoint "flags" failed[^]*1234/);
    }));

  test("answers in Spring Boot's media type when asked", () =>
    runner.run(async (context) => {
      const accept = 'application/vnd.spring-boot.actuator.v3+json';
      expect((await call(context, '/health', { headers: { accept } })).headers.get('content-type')).toBe(accept);
    }));

  test.each(['management.endpoint.flags.access=read-only', 'management.endpoints.access.max-permitted=read-only'])(
    'only reads with %s',
    (setting) =>
      runner.withPropertyValues(setting).run(async (context) => {
        expect((await call(context, '/flags/x', posting({ on: true }))).status).toBe(405);
        expect((await call(context, '/flags')).status).toBe(200);
      }),
  );

  test("does not expose the application's endpoint by default", () =>
    server
      .withUserConfiguration(Flags)
      .run(async (context) => expect((await call(context, '/flags')).status).toBe(404)));
});

test('refuses an endpoint with a bad id, no operation or a taken path', async () => {
  @Endpoint('my flags')
  class Spaced {}
  @Endpoint('idle')
  class Idle {}
  const clash = plain
    .withUserConfiguration(Flags)
    .withPropertyValues(EXPOSE_ALL, 'management.endpoints.web.path-mapping.flags=health');
  const failures = await Promise.all(
    [plain.withUserConfiguration(Spaced), plain.withUserConfiguration(Idle), clash].map((each) => each.runAndFail()),
  );
  expect(failures.map(({ thrown }) => `${thrown.code}: ${thrown.description} ${thrown.action}`)).toMatchSnapshot();
});
