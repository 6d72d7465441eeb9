import net from 'node:net';
import { Bean, Component, Configuration, Order, Ordered, Service } from '@vernal/boot';
import { inspectContext } from '@vernal/starter-actuator';
import { GetMapping, RequestMapping, Res, RestController } from '@vernal/starter-web';
import { HttpHandler } from '@vernal/starter-webflux';
import { Hono } from 'hono';
import { cors } from 'hono/cors';
import {
  AccessDeniedError,
  Authentication,
  AuthenticationError,
  AuthenticationScheme,
  PreAuthorize,
  SecurityContextHolder,
} from '../index';
import { ADA, basic, chain, clientOf, expectStatuses, failureOf, rules, serve, USER } from '../security.fixture';

@Service()
class Vault {
  constructor(private readonly holder: SecurityContextHolder) {}

  async who() {
    await new Promise((resolve) => setTimeout(resolve, 2));
    return this.holder.getAuthentication()?.name ?? 'nobody';
  }

  @PreAuthorize("hasRole('ADMIN')")
  open() {
    return 'gold';
  }
}

const PATHS = ['/books', '/books/:id', '/admin', '/admin/users', '/café', '/health/records'];

@RestController()
class Controller {
  constructor(private readonly vault: Vault) {}

  @RequestMapping(PATHS)
  who() {
    return this.vault.who();
  }

  @GetMapping('/vault')
  open() {
    return this.vault.open();
  }
}

@Configuration()
class Routers {
  @Bean()
  @Order(Ordered.HIGHEST_PRECEDENCE)
  routes(vault: Vault): Hono {
    const app = new Hono().use(cors({ origin: 'https://shop.example' }));
    for (const path of PATHS) app.all(path, async (c) => c.text(await vault.who()));
    return app.get('/vault', (c) => c.text(vault.open()));
  }
}

const expiring = () => new Response('x', { headers: { expires: 'Wed, 01 Jan 2031 00:00:00 GMT' } });
const unchanged = () => new Response(null, { status: 304 });

@RestController()
class CachingController {
  @GetMapping('/expiring')
  expiring() {
    return expiring();
  }

  @GetMapping('/unchanged')
  unchanged() {
    return unchanged();
  }
}

@Configuration()
class CachingRouter {
  @Bean()
  caching(): Hono {
    return new Hono().get('/expiring', expiring).get('/unchanged', unchanged);
  }
}

const WRITES = {
  implicit: (raw) => raw.setHeader('X-Frame-Options', 'own'),
  object: (raw) => raw.writeHead(200, 'Fine', { 'X-Frame-Options': 'own' }),
  pairs: (raw) => raw.writeHead(200, [['X-Frame-Options', 'own']]),
  list: (raw) => raw.writeHead(200, ['X-Frame-Options', 'own', 'set-cookie', 'a=1', 'set-cookie', 'b=2']),
};

function deny(): never {
  throw new AccessDeniedError('Members only.');
}

@RestController()
class OddController {
  @GetMapping('/raw/{how}')
  raw(@Res() reply) {
    WRITES[reply.hijack().request.params.how](reply.raw).end();
  }

  @GetMapping('/members')
  members() {
    deny();
  }

  @GetMapping('/text')
  text() {
    throw 'no Error';
  }
}

@Configuration()
class OddRouter {
  @Bean()
  odd(): Hono {
    return new Hono()
      .get('/raw/:how', (c) => {
        WRITES[c.req.param('how')](c.env.outgoing).end();
        return new Response(null, { headers: { 'x-hono-already-sent': 'true' } });
      })
      .get('/members', deny)
      .get('/text', () => Promise.reject('no Error'));
  }
}

const ORIGIN = { origin: 'https://shop.example' };
const PREFLIGHT = { ...ORIGIN, 'access-control-request-method': 'GET' };
const adminOnly = rules((all) =>
  all.requestMatchers('GET', '/admin/**', '/café').hasRole('ADMIN').anyRequest().permitAll(),
);

describe.each([
  ['servlet', [Controller, { 'spring.web.cors.allowed-origins': ORIGIN.origin }]],
  ['reactive', [Routers]],
])('a %s application', (type, stack) => {
  const served = (parts, test) => serve([Vault, USER, ...stack, ...parts], test, type);

  test('is closed by default, but for health and preflights', () =>
    served([{ 'management.endpoints.web.exposure.include': '*' }], async ({ call, log }) => {
      const closed = [
        '/books',
        'HEAD /books',
        'OPTIONS /books',
        '/nothing',
        '/actuator',
        '/actuator/env',
        'POST /actuator/health',
        '/actuator/healthy',
      ];
      await expectStatuses(call, Object.fromEntries(closed.map((line) => [line, 401])));
      await expectStatuses(call, { '/actuator/health': 200, '/actuator/health/liveness': 200 });
      await expectStatuses(call, { '/books': 200, '/nothing': 404, '/actuator/env': 200 }, ADA);
      expect(await call('OPTIONS /books', PREFLIGHT)).toMatchObject({ status: 204, body: '' });
      expect(await call('/books', { ...ORIGIN, ...basic('ada', 'wrong-one') })).toMatchObject({
        headers: {
          'www-authenticate': 'Basic realm="Realm", charset="UTF-8"',
          'content-type': expect.stringContaining('application/problem+json'),
          'access-control-allow-origin': ORIGIN.origin,
          'x-content-type-options': 'nosniff',
        },
        body: { status: 401, title: 'Unauthorized', instance: '/books' },
      });
      expect(log.text).not.toMatch(/wrong-one|wörd|matches no route/);
    }));

  test('lets no spelling of a path past its rule', () =>
    served([adminOnly], async ({ call }) => {
      const denied = [
        '/admin',
        '/admin/',
        'HEAD /admin',
        '/%61dmin/users',
        '/admin/users?a=/books',
        '/caf%C3%A9',
        '/caf%c3%a9/',
        'http://localhost/admin',
      ];
      await expectStatuses(call, Object.fromEntries(denied.map((line) => [line, 403])), ADA);
      for (const path of [
        '//admin',
        '/admin//users',
        '/books/../admin',
        '/books/%2e%2e/admin',
        '/./admin',
        '/admin%2Fusers',
        '/admin\\users',
        '/admin#x',
        '/admin%00',
        '/admin/%0A',
        '/admin%',
        '/admin;a',
        '/ADMIN',
        '/%2561dmin',
        'HTTP://localhost/admin',
      ])
        expect(`${(await call(path)).status} ${path}`).toMatch(/^40[014] /);
    }));

  test('denies what no rule matches, and reads paths below the context path', () =>
    served(
      [rules((all) => all.requestMatchers('GET', '/books/*').permitAll()), { 'server.servlet.context-path': '/api' }],
      async ({ call }) => {
        await expectStatuses(call, {
          '/api/books/1': 200,
          '/%61pi/admin': 401,
          'POST /api/books/1': 401,
          '/api/books/': 401,
          '/api/actuator/health': 200,
        });
        await expectStatuses(call, { '/api/admin': 403 }, ADA);
      },
    ));

  test('opens health, and not a route below it', () =>
    served([{ 'management.endpoints.web.base-path': '/' }], ({ call }) =>
      expectStatuses(call, { '/health': 200, '/health/records': 401 }),
    ));

  test('closes health for a rule that names it', () =>
    served([rules((all) => all.requestMatchers('/actuator/**').hasRole('OPS'))], ({ call }) =>
      expectStatuses(call, { '/actuator/health': 401 }),
    ));

  test('keeps callers apart, and refuses for a method as for a request', () =>
    served([adminOnly], async ({ call, log }) => {
      const answers = await Promise.all([ADA, {}, ADA, {}].map((headers) => call('/books', headers)));
      expect(answers.map(({ body }) => body)).toEqual(['ada', 'nobody', 'ada', 'nobody']);
      expect(await call('/vault')).toMatchObject({
        status: 401,
        headers: { 'www-authenticate': expect.stringMatching(/^Basic/) },
      });
      expect(await call('/vault', ADA)).toMatchObject({ status: 403, body: { detail: 'Access is denied.' } });
      expect(log.events.filter(({ level }) => level === 'error')).toEqual([]);
    }));

  test('reshapes refusals, and sets headers', () => {
    const answer = ({ path }, { status }) => Response.json({ path }, { status });
    const own = chain((http) =>
      http
        .httpBasic()
        .headers({ 'X-Frame-Options': false, 'content-security-policy': "default-src 'none'" })
        .exceptionHandling({ authenticationEntryPoint: answer, accessDeniedHandler: answer })
        .authorizeHttpRequests((all) => all.anyRequest().authenticated()),
    );
    return served([own], async ({ call }) => {
      expect(await call('/nothing')).toMatchObject({
        status: 401,
        body: { path: '/nothing' },
        headers: { 'www-authenticate': expect.any(String) },
      });
      expect(await call('/vault', ADA)).toMatchObject({ status: 403, body: { path: '/vault' } });
      const { headers } = await call('/books', ADA);
      expect(headers).toMatchObject({
        'content-security-policy': "default-src 'none'",
        'cache-control': expect.stringContaining('no-store'),
      });
      expect([headers['x-frame-options'], headers['strict-transport-security']]).toEqual([undefined, undefined]);
    });
  });

  test('leaves caching to an answer that speaks of it', () =>
    served([CachingController, CachingRouter], async ({ call }) => {
      for (const path of ['/expiring', '/unchanged']) {
        const { headers } = await call(path, ADA);
        expect([headers['cache-control'], headers['x-frame-options']]).toEqual([undefined, 'DENY']);
      }
    }));

  test('has the headers on the answer to a rule that breaks', () =>
    served([rules((all) => all.anyRequest().access(() => Promise.reject(new Error('broken'))))], async ({ call }) =>
      expect(await call('/books')).toMatchObject({ status: 500, headers: { 'x-frame-options': 'DENY' } }),
    ));

  test("has the chain's headers on what is written to Node's response, and on the earliest errors", () => {
    const own = chain((http) =>
      http.headers({ 'referrer-policy': false }).authorizeHttpRequests((all) => all.anyRequest().permitAll()),
    );
    return served([own, OddController, OddRouter], async ({ call }) => {
      const headersOf = async (...request) => {
        const { status, headers } = await call(...request);
        return [status, headers['x-content-type-options'], headers['x-frame-options'], headers['referrer-policy']];
      };
      for (const how in WRITES) expect(await headersOf(`/raw/${how}`)).toEqual([200, 'nosniff', 'own', undefined]);
      expect((await call('/raw/list')).headers['set-cookie']).toEqual(['a=1', 'b=2']);
      for (const [status, ...request] of [
        [400, '/books/%E0%A4%A'],
        [400, '//books'],
        [405, 'TRACE /books'],
        [413, 'POST /books', { 'content-type': 'application/json', 'content-length': 2 ** 21 }],
        [204, 'OPTIONS /books', PREFLIGHT],
        [500, '/text'],
      ])
        expect(await headersOf(...request)).toEqual([status, 'nosniff', 'DENY', undefined]);
    });
  });

  test('answers what is no HTTP with the headers, or with no content', () =>
    served([], async ({ context }) => {
      const socket = net.connect(Number(context.getEnvironment().getProperty('local.server.port')), '127.0.0.1');
      socket.write('nonsense\r\n\r\n');
      expect((await socket.toArray()).join('')).toMatch(
        type === 'servlet'
          ? /^HTTP\/1.1 400 .*\r\nx-content-type-options: nosniff\r\n/s
          : /^HTTP\/1.1 400 .*\r\n\r\n$/s,
      );
    }));

  test.each([
    ['', undefined],
    [
      ', at the entry point',
      { authenticationEntryPoint: (_, { message }) => Response.json({ detail: message }, { status: 401 }) },
    ],
  ])("asks an anonymous caller for credentials when the application's own code denies access%s", (_name, handlers) => {
    const own = chain((http) =>
      http
        .httpBasic()
        .exceptionHandling({ ...handlers })
        .authorizeHttpRequests((all) => all.requestMatchers('/admin').access(deny).anyRequest().permitAll()),
    );
    return served([own, OddController, OddRouter], async ({ call }) => {
      for (const path of ['/members', '/admin']) {
        const [headers, body] = [{ 'www-authenticate': expect.stringMatching(/^Basic/) }, { detail: 'Members only.' }];
        expect(await call(path)).toMatchObject({ status: 401, headers, body });
        expect(await call(path, ADA)).toMatchObject({ status: 403, body });
      }
    });
  });

  test('takes a scheme of its own, and stays closed when that breaks', () => {
    @Component()
    class Keys extends AuthenticationScheme {
      authenticate(request) {
        const key = request.header('X-Key');
        if (key === 'wrong') throw new AuthenticationError('No such key.');
        if (key === 'silent') return Promise.reject(undefined);
        return key === 'odd' ? false : key && new Authentication({ name: key });
      }
    }
    return served([Keys], async ({ call }) => {
      expect((await call('/books', { 'x-key': 'robot' })).body).toBe('robot');
      for (const [key, status] of Object.entries({ wrong: 401, silent: 500, odd: 500 }))
        await expectStatuses(call, { '/books': status }, { 'x-key': key });
    });
  });

  test('limits by client, user and route', () => {
    const limited = chain((http) =>
      http
        .httpBasic()
        .rateLimit({ paths: ['/admin'], limit: 1, period: '1h' })
        .rateLimit({ paths: ['/books'], limit: 1, period: '1h', by: 'user' })
        .rateLimit({ paths: ['/books/*'], limit: 1, period: '1h', by: 'route' })
        .authorizeHttpRequests((all) => all.anyRequest().permitAll()),
    );
    return served([limited], async ({ call }) => {
      await expectStatuses(
        call,
        { '/admin': 401, '/%61dmin': 429, '/books': 401, '/books/': 429 },
        basic('ada', 'guess'),
      );
      await expectStatuses(call, { '/books': 200, '/books?again': 429, '/books/1': 200 }, ADA);
      expect(await call('/books/2')).toMatchObject({
        status: 429,
        headers: { 'retry-after': expect.stringMatching(/^3\d{3}$/) },
      });
    });
  });

  test("guards the actuator's own port, and knows who is authorized", () => {
    const management = {
      server: { port: 0, 'base-path': '/manage' },
      'endpoints.web.exposure.include': '*',
      'endpoint.health.show-details': 'when-authorized',
      'endpoint.env': { 'show-values': 'when-authorized', roles: 'OPS' },
    };
    const own = rules((all) => all.requestMatchers('/actuator/beans').denyAll().anyRequest().authenticated());
    return served([own, { management }], async ({ context }) => {
      const call = clientOf(context.getEnvironment().getProperty('local.management.port'));
      await expectStatuses(call, { '/manage/actuator/env': 401, '/manage/actuator/health/../env': 401, '/other': 401 });
      await expectStatuses(call, { '/manage/actuator/%62eans/': 403, '/manage//actuator/beans': 400 }, ADA);
      expect((await call('/manage/actuator/health')).body).toEqual(
        expect.not.objectContaining({ components: expect.anything() }),
      );
      expect((await call('/manage/actuator/health', ADA)).body.components.ping).toEqual({ status: 'UP' });
      expect((await call('/manage/actuator/env/server.address', ADA)).body.property.value).toBe('******');
    });
  });

  test('says who may call each route, and which rule meets none', () =>
    served(
      [
        rules((all) =>
          all
            .requestMatchers('/admn/**')
            .denyAll()
            .requestMatchers('GET', '/books/1')
            .permitAll()
            .requestMatchers('/books/**')
            .hasRole('A'),
        ),
      ],
      ({ context, log }) => {
        const access = (path) =>
          inspectContext(context).routes.find(
            (route) => route.path.replace(':id', '{id}') === path && /GET|\*/.test(route.method),
          ).access;
        expect([access('/books/{id}'), access('/vault')]).toEqual([
          "GET /books/1: permitAll; else hasRole('A')",
          'denyAll',
        ]);
        expect(log.text).toContain('The security rule for /admn/** matches no route.');
      },
    ));

  test('does not start with a rule that has the context path', async () => {
    const parts = [
      Vault,
      USER,
      ...stack,
      rules((all) => all.requestMatchers('/api/admin/**').denyAll()),
      { 'server.servlet.context-path': '/api' },
    ];
    expect(await failureOf(parts, type)).toContain('Leave the context path out');
  });
});

test('a preflight does not reach a Hono route for all verbs', () => {
  @Configuration()
  class Bare {
    @Bean()
    routes(): Hono {
      return new Hono().all('/secret', (c) => c.text('gold'));
    }
  }
  return serve([Bare, USER], ({ call }) => expectStatuses(call, { 'OPTIONS /secret': 401 }, PREFLIGHT), 'reactive');
});

test('an HttpHandler that would go round the guard stops the start', async () => {
  @Component()
  class Own extends HttpHandler {
    fetch = async () => new Response('gold');
  }
  expect(await failureOf([Own, USER], 'reactive')).toContain('unguarded');
});

test("a Hono router's onError does not make a 500 of a refusal", () => {
  @Configuration()
  class Careless {
    @Bean()
    routes(vault: Vault): Hono {
      return new Hono().onError((_error, c) => c.text('sorry', 500)).get('/vault', (c) => c.text(vault.open()));
    }
  }
  const test = async ({ call }) => expect(await call('/vault', ADA)).toMatchObject({ body: { status: 403 } });
  return serve([Vault, Careless, USER], test, 'reactive');
});
