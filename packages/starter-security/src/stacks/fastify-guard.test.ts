import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { Component, Order, Ordered } from '@vernal/boot';
import {
  ExceptionHandler,
  FastifyCustomizer,
  GetMapping,
  PostMapping,
  RequestBody,
  RequestPart,
} from '@vernal/starter-web';
import { ResponseEntity, RestController, RestControllerAdvice, WebSocketMapping } from '@vernal/starter-web';
import { scratchFolder } from '#testing/scratch';
import { AccessDeniedError, AuthenticationError, AuthenticationPrincipal, PreAuthorize } from '../index';
import { ADA, chain, expectStatuses, JWT, rules, SECRET, serve, USER } from '../security.fixture';

@RestController()
class Me {
  @GetMapping(['/me', '/admin'])
  me(@AuthenticationPrincipal() principal) {
    return { principal };
  }

  @GetMapping('/subject', { args: [AuthenticationPrincipal()] })
  subject(jwt) {
    return jwt.subject;
  }

  @PostMapping('/notes')
  @PreAuthorize('#note.owner == authentication.name')
  add(@RequestBody() note: object) {
    return note;
  }

  @PostMapping('/covers')
  @PreAuthorize("hasRole('READER')")
  upload(@RequestPart('file') file) {
    return file.size;
  }
}

function plugin(customize, routerOptions = {}) {
  @Component()
  @Order(Ordered.HIGHEST_PRECEDENCE)
  class Plugin extends FastifyCustomizer {
    customizeOptions = (options) => void Object.assign(options.routerOptions, routerOptions);
    customize = async (app) => void (await customize(app));
  }
  return Plugin;
}

const adminOnly = rules((all) => all.requestMatchers('/admin/**').denyAll().anyRequest().permitAll());
const PREFLIGHT = { origin: 'https://shop.example', 'access-control-request-method': 'GET' };

test('the caller reaches a handler past its body, without the password', () =>
  serve([Me, USER], async ({ call }) => {
    expect((await call('/me', ADA)).body).toEqual({ principal: { username: 'ada', roles: ['READER'] } });
    const post = async (owner) =>
      (await call('POST /notes', { ...ADA, 'content-type': 'application/json' }, JSON.stringify({ owner }))).status;
    expect([await post('ada'), await post('lin'), await post(undefined)]).toEqual([200, 403, 403]);
    const form = `--b\r\ncontent-disposition: form-data; name="file"; filename="a"\r\n\r\n${'x'.repeat(200_000)}\r\n--b--\r\n`;
    expect((await call('POST /covers', { ...ADA, 'content-type': 'multipart/form-data; boundary=b' }, form)).body).toBe(
      200_000,
    );
  }));

test("plugins' routes and hooks, the OpenAPI page and WebSockets are guarded", () => {
  @WebSocketMapping('/chat')
  class Chat {
    handleTextMessage() {}
  }
  const own = plugin(async (app) => {
    app.addHook('onRequest', (request, reply, done) => (request.url === '/hook' ? reply.send('gold') : done()));
    await app.register(async (child) => child.all('/plugin', () => 'gold'));
  });
  return serve([Chat, own, USER, { 'springdoc.api-docs.enabled': true }], async ({ call }) => {
    await expectStatuses(call, { '/hook': 401, '/plugin': 401, '/v3/api-docs': 401, '/swagger-ui.html': 401 });
    await expectStatuses(call, { 'OPTIONS /plugin': 401 }, PREFLIGHT);
    const upgrade = {
      connection: 'upgrade',
      upgrade: 'websocket',
      'sec-websocket-version': 13,
      'sec-websocket-key': Buffer.alloc(16).toString('base64'),
    };
    await expectStatuses(call, { '/chat': 401 }, upgrade);
    await expectStatuses(call, { '/chat': 101, '/plugin': 200 }, { ...upgrade, ...ADA });
  });
});

test("the list of routes has a plugin's, and each controller's once", () =>
  serve([Me, USER, adminOnly, plugin((app) => app.get('/admin/:id', () => 'gold'))], ({ context }) => {
    const routes = context.getBean('securityRouteAccess').list();
    expect(routes.filter(({ handler }) => handler.startsWith('('))).toEqual([
      { method: 'GET', path: '/admin/:id', handler: '(plugin or files)', access: 'denyAll' },
    ]);
  }));

test('a CORS plugin of the application answers preflights', () => {
  const cors = createRequire(path.join(__dirname, '../../../starter-web/package.json'))('@fastify/cors');
  return serve([Me, USER, plugin((app) => app.register(cors))], ({ call }) =>
    expectStatuses(call, { 'OPTIONS /me': 204, '/me': 401 }, PREFLIGHT),
  );
});

test('rules follow the options of the router', () => {
  const options = {
    caseSensitive: false,
    ignoreDuplicateSlashes: true,
    ignoreTrailingSlash: true,
    useSemicolonDelimiter: true,
  };
  return serve([Me, USER, adminOnly, plugin(() => {}, options)], ({ call }) =>
    expectStatuses(call, { '/ADMIN': 401, '//admin//': 401, '/admin;a=b': 401, '/%41dmin': 401, '//ME;a': 200 }),
  );
});

test('a trailing slash does not give a plugin an empty variable past its rule', () => {
  const own = rules((all) => all.requestMatchers('/users').permitAll().requestMatchers('/users/*').denyAll());
  return serve([USER, own, plugin((app) => app.get('/users/:id', () => 'gold'))], ({ call }) =>
    expectStatuses(call, { '/users/': 401 }),
  );
});

test('static files are guarded in any spelling, and kept from shared caches', () => {
  const folder = scratchFolder();
  fs.mkdirSync(path.join(folder, 'admin'));
  for (const file of ['admin/a.txt', 'admin/index.html', 'b.txt']) fs.writeFileSync(path.join(folder, file), 'gold');
  return serve([USER, adminOnly, { 'spring.web.resources.static-locations': `file:${folder}` }], async ({ call }) => {
    for (const line of [
      '/admin/a.txt',
      '/admin/',
      '/admin%2fa.txt',
      '/x/../admin/a.txt',
      '//admin/a.txt',
      '/admin%5ca.txt',
      '/%2561dmin/a.txt',
      '/admin%252fa.txt',
      '/x/%252e%252e/admin/a.txt',
    ])
      expect(`${(await call(line)).status} ${line}`).toMatch(/^40[014] /);
    expect((await call('/b.txt', ADA)).headers['cache-control']).toMatch(/^private/);
  });
});

test('an exception handler reshapes a refusal', () => {
  @RestControllerAdvice()
  class Advice {
    @ExceptionHandler(AuthenticationError)
    unknown() {
      return ResponseEntity.status(401).body({ sorry: true });
    }
  }
  return serve([Me, Advice, USER], async ({ call }) =>
    expect(await call('/me')).toMatchObject({
      status: 401,
      body: { sorry: true },
      headers: { 'www-authenticate': expect.any(String) },
    }),
  );
});

test('the first chain that matches is used, and the document has its schemes', () => {
  const admin = chain(
    (http) =>
      http
        .securityMatcher('/admin')
        .httpBasic()
        .authorizeHttpRequests((all) => all.anyRequest().authenticated()),
    1,
  );
  const api = chain(
    (http) =>
      http
        .securityMatcher('/me', '/v3/**')
        .oauth2ResourceServer((server) => server.jwt())
        .authorizeHttpRequests((all) => all.anyRequest().permitAll()),
    2,
  );
  return serve(
    [Me, api, admin, USER, { [`${JWT}.secret-key`]: SECRET, 'springdoc.api-docs.enabled': true }],
    async ({ call }) => {
      await expectStatuses(call, { '/admin': 200, '/me': 200, '/subject': 401 }, ADA);
      const { components, paths } = (await call('/v3/api-docs')).body;
      expect(Object.keys(components.securitySchemes)).toEqual(['basic', 'bearer']);
      expect([paths['/admin'].get.security, paths['/me'].get.security]).toEqual([
        [{ basic: [] }],
        [{}, { bearer: [] }],
      ]);
    },
  );
});

test('nobody gets in without a scheme, whatever the header of the test kit says', () =>
  serve([Me], async ({ log, call }) => {
    await expectStatuses(call, { '/me': 401 }, { 'x-vernal-test-user': 'lin' });
    expect(log.text).toContain('Nobody can authenticate');
  }));

test('a handler for every error gets no refusal, and does not hide one that names it', () => {
  @RestControllerAdvice()
  class Advice {
    @ExceptionHandler(Error)
    any() {
      return 'sorry';
    }

    @ExceptionHandler(AccessDeniedError)
    denied() {
      return ResponseEntity.status(418).build();
    }
  }
  const own = rules((all) => all.requestMatchers('/admin').denyAll().anyRequest().authenticated());
  return serve([Me, Advice, USER, own], async ({ call }) => {
    await expectStatuses(call, { '/me': 401, '/nothing': 401, '//me': 400 });
    await expectStatuses(call, { '/admin': 418, '/nothing': 200 }, ADA);
  });
});

test("a plugin's error handler is asked once, and a handler of the denial's own class still gets it", () => {
  class Banned extends AccessDeniedError {}
  @RestControllerAdvice()
  class Advice {
    @ExceptionHandler(Banned)
    banned() {
      return ResponseEntity.status(418).build();
    }
  }
  const heard = [];
  const own = plugin((app) =>
    app.register(async (child) => {
      child.setErrorHandler((error) => Promise.reject((heard.push(error.status), error)));
      child.get('/banned', () => Promise.reject(new Banned()));
    }),
  );
  return serve([Advice, own, adminOnly, USER], async ({ call }) =>
    expect([(await call('/banned')).status, heard]).toEqual([418, [401]]),
  );
});
