import { application, launch, MAIN, workspace } from '#testing/application';
import fs from 'node:fs';
import { Bean, Component, Configuration, HttpDispatcher, Order, RequestMappings, WebServer } from '@vernal/boot';
import { Hono } from 'hono';
import { HttpHandler } from './index';
import { call, runner, serving } from './webflux.fixture';

const hello = () => new Hono().get('/hello/:name', (c) => c.json({ hello: c.req.param('name') }));

test('serves a bean that is a router, and sets local.server.port', () =>
  serving(hello()).run(async (context) => {
    expect(await (await call(context, '/hello/Zo%C3%AB')).json()).toEqual({ hello: 'Zoë' });
    expect(context.getEnvironment().getProperty('local.server.port', Number)).toBe(
      context.getBean(WebServer).getPort(),
    );
  }));

test('mounts subclasses, untyped @Bean methods and routers from basePath(), in @Order', () => {
  @Component()
  class Late extends Hono {
    constructor() {
      super();
      this.get('/late', (c) => c.text('late')).get('/who', (c) => c.text('late'));
    }
  }
  @Configuration()
  class Routes {
    @Bean() untyped() {
      return new Hono().get('/untyped', (c) => c.text('untyped'));
    }
    @Bean({ type: Hono }) based() {
      return new Hono().basePath('/v1').get('/based', (c) => c.text('based'));
    }
    @Bean() @Order(1) first() {
      return new Hono().get('/who', (c) => c.text('first'));
    }
  }
  return runner.withUserConfiguration(Late, Routes).run(async (context) => {
    const texts = ['/late', '/untyped', '/v1/based', '/who'].map(async (path) => (await call(context, path)).text());
    expect(await Promise.all(texts)).toEqual(['late', 'untyped', 'based', 'first']);
  });
});

test('offers the fetch handler as a bean, which needs no port and no receiver', () =>
  serving(hello().get('/env', (c) => c.json(c.env)))
    .withPropertyValues('server.port=-1')
    .run(async (context) => {
      const { fetch } = context.getBean(HttpHandler);
      expect(await (await fetch(new Request('http://host/hello/you'))).json()).toEqual({ hello: 'you' });
      expect(await (await fetch(new Request('http://host/env'), { region: 'eu' })).json()).toEqual({ region: 'eu' });
      expect(context.getBean(HttpDispatcher)).toBe(context.getBean(HttpHandler));
      expect(context.getBean(WebServer).isRunning()).toBe(false);
    }));

test("serves the application's own HttpHandler instead", () => {
  class Own extends HttpHandler {
    fetch = async () => new Response('own');
  }
  return serving(hello())
    .withBean(Own)
    .run(async (context) => expect(await (await call(context, '/hello/you')).text()).toBe('own'));
});

test.each(['none', 'servlet'] as const)('stays out of an application of the type %s', (type) =>
  runner.withWebApplicationType(type).run((context) => {
    expect(context.getBeanNamesForType(WebServer)).toEqual([]);
    expect(context.getBeanNamesForType(HttpHandler)).toEqual([]);
  }),
);

test('refuses a body limit that is not a size', async () => {
  const failure = await runner.withPropertyValues('server.max-http-request-body-size=lots').runAndFail();
  expect(failure.message).toContain('server.max-http-request-body-size must be');
});

test('names server.port when the port is taken', () =>
  runner.run(async (context) => {
    const failure = await runner
      .withPropertyValues({ 'server.port': context.getBean(WebServer).getPort() })
      .runAndFail();
    expect(failure.code).toBe('PORT_IN_USE');
    expect(failure.message).toContain('server.port');
  }));

test.each(['spring.webflux.base-path=shop/', 'server.servlet.context-path=/shop'])('serves under %s', (setting) =>
  serving(hello())
    .withPropertyValues(setting)
    .run(async (context) => {
      expect((await call(context, '/shop/hello/you')).status).toBe(200);
      expect((await call(context, '/hello/you')).status).toBe(404);
    }),
);

test('lists routes once each, without middleware', () => {
  const pass = (_c, next) => next();
  const routes = new Hono()
    .use(pass)
    .post('/books/:id{[0-9]{1,9}}/:part?', pass, (c) => c.text(''))
    .all('/files/*', (c) => c.text(''));
  return serving(routes).run((context) =>
    expect(context.getBean(RequestMappings).list()).toEqual([
      { method: 'POST', path: '/books/{id}/{part}', handler: 'routes' },
      { method: '*', path: '/files/**', handler: 'routes' },
    ]),
  );
});

test('serves an ES module, which has another build of Hono, and finishes its request after SIGTERM', async () => {
  const routes = `import { Bean, Configuration, PreDestroy } from '@vernal/boot';
    import { Hono } from 'hono';
    import { HTTPException } from 'hono/http-exception';
    import { routePath } from 'hono/route';
    @Configuration() export class Routes {
      @Bean() router(): Hono {
        return new Hono()
          .get('/route/:id', (c) => c.text(routePath(c)))
          .get('/teapot', () => { throw new HTTPException(418, { message: 'short and stout' }); })
          .get('/slow', async (c) => {
            const signalled = new Promise((resolve) => process.once('SIGTERM', () => setTimeout(resolve, 50)));
            console.log('> began');
            await signalled;
            console.log('> answered');
            return c.text('done');
          });
      }
      @PreDestroy() end() { console.log('> destroyed'); }
    }`;
  const layout = { uses: ['boot', 'starter-webflux'], type: 'module' as const };
  const dir = application({ 'src/main.ts': MAIN, 'src/routes.ts': routes }, layout);
  fs.symlinkSync(`${workspace}/packages/starter-webflux/node_modules/hono`, `${dir}/node_modules/hono`, 'junction');
  const app = launch(dir, { args: ['--server.port=0', '--server.address=127.0.0.1'] });
  const [origin] = await app.prints(/http:\/\/127\.0\.0\.1:\d+/);

  expect(await (await fetch(`${origin}/route/1`)).text()).toBe('/route/:id');
  expect(await (await fetch(`${origin}/teapot`)).json()).toMatchObject({ status: 418, detail: 'short and stout' });
  const slow = fetch(`${origin}/slow`);
  await app.prints(/> began/);
  const { said } = await app.stop();
  expect(await (await slow).text()).toBe('done');
  expect(said).toEqual(['began', 'answered', 'destroyed']);
});

test('gives way when starter-web is there too, and does not load Hono', async () => {
  const main = `${MAIN.replace('void ', '').slice(0, -1)}.then((context) => {
    console.log('> ' + context.getEnvironment().getProperty('spring.main.web-application-type'));
    console.log('> ' + Object.keys(require.cache).some((file) => /node_modules.@?hono/.test(file)));
  });`;
  const dir = application({ 'src/main.ts': main }, { uses: ['boot', 'starter-webflux', 'starter-web'] });
  expect((await launch(dir, { args: ['--server.port=-1'] }).ended).said).toEqual(['servlet', 'false']);
});
