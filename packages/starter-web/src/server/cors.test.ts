import { Configuration } from '@vernal/boot';
import {
  CrossOrigin,
  GetMapping,
  HandlerInterceptor,
  PostMapping,
  PutMapping,
  RequestMapping,
  RestController,
} from '../index';
import { named, serve, webWith } from '../web.fixture';

const [A, B, C] = ['https://a.example', 'https://b.example', 'https://c.example'];

async function asking(call, path, origin, method = 'GET') {
  const { status, headers } = await call(path, { method, headers: { origin } });
  return [status, headers['access-control-allow-origin']];
}
const preflight = (call, path, origin, method, more = {}) =>
  call(path, { method: 'OPTIONS', headers: { origin, 'access-control-request-method': method, ...more } });

@RestController()
@CrossOrigin({ origins: '${front:https://a.example}', maxAge: 60 })
class Shop {
  orders = 0;
  @GetMapping('/books/{id:\\d+}') find() {}
  @PutMapping('/books/{id}', { consumes: 'application/json', headers: 'x-a' })
  @CrossOrigin({ origins: [B], allowCredentials: true, allowedHeaders: 'X-A', exposedHeaders: ['etag'] })
  put() {}
  @PostMapping('/orders') order() {
    this.orders++;
  }
}

test("@CrossOrigin on a method adds to its class's, and other routes get nothing", () =>
  serve([Shop, named({ plain: { path: '/plain' } })], async ({ call }) => {
    expect([
      await asking(call, '/books/1', A),
      await asking(call, '/books/1', B),
      await asking(call, '/plain', A),
    ]).toEqual([
      [200, A],
      [403, undefined],
      [200, undefined],
    ]);
    expect((await call('/plain')).headers.vary).toBeUndefined();
    expect(await preflight(call, '/books/1', B, 'PUT', { 'access-control-request-headers': 'x-a' })).toMatchObject({
      status: 204,
      headers: {
        'access-control-allow-origin': B,
        'access-control-allow-methods': 'PUT',
        'access-control-allow-credentials': 'true',
        'access-control-max-age': '60',
        'access-control-expose-headers': 'etag',
      },
    });
    expect((await preflight(call, '/books/1', B, 'PUT', { 'access-control-request-headers': 'x-b' })).status).toBe(403);
    expect((await preflight(call, '/books/1', A, 'DELETE')).headers['access-control-allow-origin']).toBeUndefined();
  }));

test("another origin's request does not reach the handler, and the server's own page does", () =>
  serve([Shop], async ({ call, url, context }) => {
    expect([await asking(call, '/orders', C, 'POST'), await asking(call, '/orders', url, 'POST')]).toEqual([
      [403, undefined],
      [200, undefined],
    ]);
    expect(context.getBean(Shop).orders).toBe(1);
  }));

test('a bare @CrossOrigin allows all, a preflight passes no guard, and a refusal keeps the headers', () => {
  @RestController()
  class Open {
    @RequestMapping() @CrossOrigin any() {}
  }
  class Guard extends HandlerInterceptor {
    preHandle() {
      return false;
    }
  }
  return serve([Open, Guard], async ({ call }) => {
    expect([(await preflight(call, '/', C, 'PATCH')).status, await asking(call, '/', C)]).toEqual([204, [403, '*']]);
  });
});

test('addCorsMappings gives paths their own policy, before that of the properties', () => {
  @Configuration()
  class Setup {
    addCorsMappings(registry) {
      registry.addMapping('/api/**').allowedOrigins(B).allowedMethods('GET');
    }
  }
  const Routes = named({ api: { path: '/api/x', method: ['GET', 'POST'] }, page: { path: '/page' } });
  return serve([Routes, Setup, { 'spring.web.cors.allowed-origins': A }], async ({ call }) => {
    expect([
      await asking(call, '/api/x', B),
      await asking(call, '/api/x', A),
      await asking(call, '/api/x', B, 'POST'),
    ]).toEqual([
      [200, B],
      [403, undefined],
      [403, undefined],
    ]);
    expect([await asking(call, '/page', A), await asking(call, '/page', B)]).toEqual([
      [200, A],
      [200, undefined],
    ]);
  });
});

test('an OPTIONS that is no preflight is answered as without CORS', async () => {
  const cors = { 'spring.web.cors.allowed-origins': A };
  await serve([named({ get: { path: '/x' } }), cors], async ({ call }) => {
    expect(await call('/x', { method: 'OPTIONS', headers: { origin: A } })).toMatchObject({
      status: 200,
      headers: { allow: 'GET, HEAD, OPTIONS' },
    });
    expect((await call('/none', { method: 'OPTIONS' })).status).toBe(404);
  });
  await serve([named({ own: { path: '/**', method: 'OPTIONS' } }), cors], async ({ call }) =>
    expect((await call('/a/b', { method: 'OPTIONS' })).body).toBe('own'),
  );
});

test('a pattern may list ports, also in one comma-separated value', () =>
  serve(
    [
      named({ get: {} }),
      { 'spring.web.cors.allowed-origin-patterns': 'http://a.test:[8080,8081],https://*.b.test:[*]' },
    ],
    async ({ call }) => {
      const origins = [
        'http://a.test:8081',
        'http://a.test:8082',
        'http://a.test',
        'https://x.b.test',
        'https://x.b.test:1',
        'https://x.b.test.c.test',
      ];
      const allowed = await Promise.all(
        origins.map(async (origin) => (await asking(call, '/', origin))[1] !== undefined),
      );
      expect(allowed).toEqual([true, false, false, true, true, false]);
    },
  ));

test.each([
  [{ allowCredentials: true }, /allows "\*"/],
  [{ origins: 'a.example' }, /which is no origin/],
  [{ originPatterns: 'http://a.test:[80' }, /which is no pattern/],
])('@CrossOrigin(%j) stops the start', async (options, message) => {
  @RestController()
  class Wrong {
    @GetMapping() @CrossOrigin(options) get() {}
  }
  expect((await webWith([Wrong]).runAndFail()).message).toMatch(message);
});
