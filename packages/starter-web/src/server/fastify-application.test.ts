import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import https from 'node:https';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { scratchFolder } from '#testing/scratch';
import { HttpDispatcher, HttpEndpoint, HttpObserver, Order, PreDestroy, WebServer } from '@vernal/boot';
import { FastifyCustomizer, GetMapping, PathVariable, PostMapping, Req, RequestBody, RestController } from '../index';
import { gate, serve, web, webWith } from '../web.fixture';

@RestController()
class Home {
  @GetMapping() home(@Req() { ip, protocol }) {
    return { ip, protocol };
  }
  @GetMapping('/books/{id}') find(@PathVariable() id: number) {
    if (id === 0) throw new Error('zero');
    return id;
  }
  @PostMapping('/books') add(@RequestBody() body) {
    return body;
  }
}

test("the dispatcher gives way to the application's own", () => {
  const own = { fetch: async () => new Response() };
  return web.withBean(HttpDispatcher, own).run((context) => expect(context.getBean(HttpDispatcher)).toBe(own));
});

test('an application of another type gets no server', () =>
  webWith([Home, { 'spring.main.web-application-type': 'none' }]).run((context) => {
    expect(context.getBeanNamesForType(WebServer)).toEqual([]);
  }));

test('it serves when every bean is lazy', () =>
  serve([Home, { 'spring.main.lazy-initialization': true }], async ({ call }) => {
    expect((await call('/books/1')).body).toBe(1);
  }));

test.each([
  ['server.shutdown', 'gently'],
  ['server.max-http-request-body-size', '0'],
  ['server.trusted-proxies', '10.0.0.0/99'],
  ['spring.web.cors.allowed-origins', 'example.com'],
  ['server.ssl.key-store', 'missing.p12'],
  ['server.ssl.enabled', 'true'],
  ['server.ssl.bundle', 'web'],
])('a bad %s stops the start, and is named', async (property, value) => {
  expect((await webWith([{ [property]: value }]).runAndFail()).message).toContain(property);
});

test('the context path is before every route', () =>
  serve([Home, { 'server.servlet.context-path': 'api/' }], async ({ call }) => {
    const statuses = await Promise.all(
      ['/api', '/api/', '/api/books/1', '/books/1'].map(async (url) => (await call(url)).status),
    );
    expect(statuses).toEqual([200, 200, 200, 404]);
  }));

test('a body over the limit gets 413', () =>
  serve([Home, { 'server.max-http-request-body-size': '1KB' }], async ({ call }) => {
    expect((await call('/books', { json: 'x'.repeat(1000) })).status).toBe(200);
    expect((await call('/books', { json: 'x'.repeat(1100) })).body).toMatchObject({ type: 'about:blank', status: 413 });
  }));

test.each([
  [{}, '127.0.0.1', 'http'],
  [{ 'server.trusted-proxies': '10.0.0.0/8' }, '127.0.0.1', 'http'],
  [{ 'server.trusted-proxies': '127.0.0.1' }, '203.0.113.9', 'https'],
  [{ 'server.forward-headers-strategy': 'native' }, '203.0.113.9', 'https'],
])('forwarded headers count only from a trusted proxy: %j', (properties, ip, protocol) =>
  serve([Home, properties], async ({ call }) => {
    const headers = { 'x-forwarded-for': '198.51.100.1, 203.0.113.9', 'x-forwarded-proto': 'https' };
    expect((await call('/', { headers })).body).toEqual({ ip, protocol });
  }),
);

describe('CORS', () => {
  const allowed = async (call, origin, init = {}) =>
    (await call('/books/1', { ...init, headers: { origin, ...init.headers } })).headers['access-control-allow-origin'];

  test('is off by default', () =>
    serve([Home], async ({ call }) => expect(await allowed(call, 'https://a.example')).toBeUndefined()));

  test("allows the listed origins and patterns, and more verbs than the plugin's three", () => {
    const cors = { 'allowed-origins': 'https://a.example/', 'allowed-origin-patterns': 'https://*.b.example' };
    return serve([Home, { spring: { web: { cors } } }], async ({ call }) => {
      for (const origin of ['https://a.example', 'https://x.b.example'])
        expect(await allowed(call, origin)).toBe(origin);
      for (const origin of ['https://c.example', 'https://x.b.example.c.example', 'https://xb.example']) {
        expect(await allowed(call, origin)).toBeUndefined();
      }
      const headers = {
        origin: 'https://a.example',
        'access-control-request-method': 'DELETE',
        'access-control-request-headers': 'x-a',
      };
      expect(await call('/books/1', { method: 'OPTIONS', headers })).toMatchObject({
        status: 204,
        headers: {
          'access-control-allow-methods': expect.stringContaining('DELETE'),
          'access-control-allow-headers': 'x-a',
        },
      });
      expect((await call('/books/x', { headers })).headers['access-control-allow-origin']).toBe('https://a.example');
    });
  });

  test('refuses any origin together with credentials', async () => {
    const runner = webWith([{ 'spring.web.cors': { 'allowed-origins': '*', 'allow-credentials': true } }]);
    expect((await runner.runAndFail()).message).toMatch(/allow-credentials/);
  });
});

describe('static files', () => {
  const files = {
    'static/index.html': 'index',
    'static/app.js': 'app',
    'static/.env': 'secret',
    'public/docs/index.html': 'docs',
    'secret.txt': 'secret',
  };
  const withFiles = (parts, test) => serve([], test, webWith(parts).withClasspath(scratchFolder(files)));

  test('are served from static and public, except dotfiles and what lies outside', () =>
    withFiles([], async ({ call }) => {
      const expected = {
        '/': 'index',
        '/app.js': 'app',
        '/docs/': 'docs',
        '/docs': 'docs',
        '/.env': 404,
        '/none': 404,
        '/..%2Fsecret.txt': 404,
      };
      const answers = {};
      for (const url of Object.keys(expected)) answers[url] = await call(url).then(({ body }) => body.status ?? body);
      expect(answers).toEqual(expected);
    }));

  test('come after controllers, and keep 405 apart from 404', () =>
    withFiles([Home], async ({ call }) => {
      expect((await call('/')).body).toHaveProperty('ip');
      expect([(await call('/books')).status, (await call('/none', { method: 'POST' })).status]).toEqual([405, 404]);
    }));

  test('can be moved and cached', () =>
    withFiles(
      [{ 'spring.mvc.static-path-pattern': '/assets/**', 'spring.web.resources.cache.period': 60 }],
      async ({ call }) => {
        expect((await call('/assets/app.js')).headers['cache-control']).toBe('public, max-age=60');
        expect((await call('/app.js')).status).toBe(404);
      },
    ));

  test("stand behind a customizer's hook, as the OpenAPI page does", () => {
    class Guard extends FastifyCustomizer {
      customize(app) {
        app.addHook('onRequest', (_request, reply) => void reply.code(401).send());
      }
    }
    return withFiles([Guard, { 'springdoc.api-docs.enabled': true }], async ({ call }) => {
      for (const url of ['/app.js', '/swagger-ui.html', '/v3/api-docs']) expect((await call(url)).status).toBe(401);
    });
  });

  test('can be switched off', () =>
    withFiles([{ 'spring.web.resources.add-mappings': false }], async ({ call }) =>
      expect((await call('/app.js')).status).toBe(404),
    ));
});

// Node cannot make a certificate, and a committed key would alarm every scanner.
(spawnSync('openssl', ['version']).error ? test.skip : test)(
  'TLS serves, asks for a client certificate, and stops',
  () => {
    const folder = scratchFolder({});
    const request =
      'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key.pem -out cert.pem -subj /CN=test';
    execFileSync('openssl', [...request.split(' '), '-addext', 'subjectAltName=IP:127.0.0.1'], {
      cwd: folder,
      stdio: 'ignore',
    });
    const [cert, key] = ['cert.pem', 'key.pem'].map((name) => fs.readFileSync(path.join(folder, name)));
    const ssl = {
      certificate: 'classpath:cert.pem',
      'certificate-private-key': String(key),
      'trust-certificate': 'cert.pem',
      'client-auth': 'need',
    };
    return serve(
      [],
      async ({ port }) => {
        const get = (options) =>
          new Promise((resolve, reject) => {
            const agent = new https.Agent({ keepAlive: true, ca: cert, ...options });
            https
              .get({ host: '127.0.0.1', port, agent }, (response) =>
                response.once('data', (text) => resolve(JSON.parse(text))),
              )
              .on('error', reject);
          });
        expect(await get({ cert, key })).toMatchObject({ protocol: 'https' });
        await expect(get({})).rejects.toThrow();
      },
      webWith([Home, { server: { ssl } }]).withClasspath(folder),
    );
  },
);

test('a handler whose client has left still finishes before beans are destroyed', async () => {
  const [trace, entered] = [[], gate()];
  @RestController()
  class Writer {
    constructor(private readonly server: WebServer) {}
    @GetMapping() async write() {
      entered.open();
      await once(this.server.getServer(), 'close');
      await sleep(20);
      trace.push('written');
    }
    @PreDestroy() destroy() {
      trace.push('destroyed');
    }
  }
  await serve([Writer], async ({ call }) => {
    const controller = new AbortController();
    void entered.then(() => controller.abort());
    await call('/', { signal: controller.signal }).catch(() => trace.push('left'));
  });
  expect(trace).toEqual(['left', 'written', 'destroyed']);
});

test('customizers run in order, see the routes, log through Vernal and are closed', async () => {
  const trace = [];
  const plugin = Object.assign(
    async (app) => {
      app.addHook('onRoute', ({ method, url }) => method === 'POST' && trace.push(url));
      app.addHook('onClose', async () => trace.push('closed'));
      app.addContentTypeParser('application/json', { parseAs: 'string' }, async () => ({ own: true }));
      app.setNotFoundHandler(async () => 'fallback');
      app.log.warn({ plugin: 'p' }, 'hello %s', 'log');
    },
    { [Symbol.for('skip-override')]: true },
  );
  @Order(2)
  class Second extends FastifyCustomizer {
    customize(app) {
      trace.push('second');
      app.register(plugin);
    }
  }
  @Order(1)
  class First extends FastifyCustomizer {
    customizeOptions(options) {
      options.routerOptions.ignoreTrailingSlash = true;
    }
    customize(app) {
      trace.push('first');
      return app.decorate('first', true);
    }
  }
  await serve([Home, Second, First], async ({ call, log }) => {
    expect([(await call('/books/', { json: {} })).body, (await call('/none')).body]).toEqual([
      { own: true },
      'fallback',
    ]);
    expect(log.events.filter(({ logger }) => logger === 'vernal.web.fastify')).toMatchObject([
      { message: 'hello log', fields: { plugin: 'p' } },
    ]);
  });
  expect(trace).toEqual(['first', 'second', '/books', 'closed']);
});

test('a plugin that fails, or takes the path of a handler, stops the start', async () => {
  class Broken extends FastifyCustomizer {
    customize(app) {
      app.register(async () => Promise.reject(new Error('no secret')));
    }
  }
  class Taking extends FastifyCustomizer {
    customize(app) {
      app.post('/books', () => '');
    }
  }
  expect((await webWith([Broken]).runAndFail()).message).toMatch(/Broken failed to customize Fastify: no secret/);
  expect((await webWith([Home, Taking]).runAndFail()).message).toMatch(/Home\.add cannot have the path \/books/);
});

class Echo extends HttpEndpoint {
  path = '/echo';
  async fetch(request) {
    const headers = [
      ['set-cookie', 'a=1'],
      ['set-cookie', 'b=2'],
    ];
    return new Response(`${request.method} ${new URL(request.url).pathname} ${await request.text()}`, {
      status: 201,
      headers,
    });
  }
}

test('an endpoint gets everything under its path, as it was sent', () =>
  serve([Echo, { 'server.servlet.context-path': '/app' }], async ({ call, url }) => {
    expect(await call('/app/echo/a/b', { json: { a: 1 } })).toMatchObject({
      status: 201,
      body: 'POST /app/echo/a/b {"a":1}',
    });
    expect((await fetch(`${url}/app/echo`)).headers.getSetCookie()).toEqual(['a=1', 'b=2']);
    expect([(await call('/app/echo', { method: 'HEAD' })).status, (await call('/app/echoes')).status]).toEqual([
      201, 404,
    ]);
  }));

test('an endpoint at the root leaves the controllers their routes', () => {
  class Root extends Echo {
    override path = '/';
  }
  return serve([Home, Root, { 'spring.web.cors.allowed-origins': '*' }], async ({ call }) => {
    expect([(await call('/books/1')).body, (await call('/health')).body]).toEqual([1, 'GET /health ']);
  });
});

test('observers and the access log hear of every request, by pattern and without its query', async () => {
  const [exchanges, entered, release] = [[], gate(), gate()];
  class Careless extends HttpObserver {
    onExchange() {
      throw new Error('careless');
    }
  }
  class Recorder extends HttpObserver {
    onExchange({ method, route, status, error, durationMs }) {
      exchanges.push([method, route, status, error?.message, durationMs > 0]);
      if (status === 499) release.open();
    }
  }
  @RestController()
  class Hanging {
    @GetMapping('/hang') hang() {
      entered.open();
      return release;
    }
  }
  const log = await serve(
    [Home, Hanging, Echo, Careless, Recorder, { 'server.accesslog.enabled': true }],
    async ({ call, log }) => {
      for (const url of ['/books/1?token=t0k', '/books/0', '/books/', '/none', '/%E0', '/echo/x']) await call(url);
      const controller = new AbortController();
      void entered.then(() => controller.abort());
      await call('/hang', { signal: controller.signal }).catch(() => release);
      return log;
    },
  );
  expect(exchanges).toEqual([
    ['GET', '/books/{id}', 200, undefined, true],
    ['GET', '/books/{id}', 500, 'zero', true],
    ['GET', undefined, 404, undefined, true],
    ['GET', undefined, 404, undefined, true],
    ['GET', undefined, 400, expect.any(String), true],
    ['GET', '/echo/**', 201, undefined, true],
    ['GET', '/hang', 499, undefined, true],
  ]);
  expect(log.text).toMatch(/INFO vernal.web.access: GET \/books\/1 200 {"client":"127.0.0.1"/);
  expect(log.text).not.toContain('t0k');
});
