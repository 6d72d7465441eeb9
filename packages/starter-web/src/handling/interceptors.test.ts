import { Component, Order } from '@vernal/boot';
import {
  GetMapping,
  HandlerInterceptor,
  PathVariable,
  PostMapping,
  RequestBody,
  ResponseStatusError,
  RestController,
} from '../index';
import { gate, serve, webWith } from '../web.fixture';

@RestController()
class Pages {
  @GetMapping('/{section}/{page}') get(@PathVariable() page: string) {
    if (page === 'broken') throw new Error('broken');
    return page;
  }
  @GetMapping('/files/**') files() {
    return 'files';
  }
  @PostMapping('/admin/notes') add(@RequestBody() body) {
    return body;
  }
}

function recording(trace, done) {
  const steps = (name) => ({
    async preHandle(request, _reply, { methodName }) {
      trace.push(`${name} pre ${methodName}`);
      return request.query.stop !== name;
    },
    postHandle(_request, reply, _handler, result) {
      trace.push(`${name} post ${result}`);
      return reply.header(`x-${name}`, 'seen');
    },
    afterCompletion(_request, reply, _handler, error) {
      trace.push(`${name} after ${reply.statusCode} ${error?.message}`);
      if (name === 'b') throw new Error('careless');
      done.open();
    },
  });
  // One extends the class and the other only has its methods.
  @Component()
  @Order(2)
  class B extends HandlerInterceptor {}
  @Component()
  @Order(1)
  class A {}
  Object.assign(A.prototype, steps('a'));
  Object.assign(B.prototype, steps('b'));
  return [Pages, B, A];
}

test.each([
  [
    '/x/ok',
    200,
    ['a pre get', 'b pre get', 'b post ok', 'a post ok', 'b after 200 undefined', 'a after 200 undefined'],
  ],
  ['/x/broken', 500, ['a pre get', 'b pre get', 'b after 500 broken', 'a after 500 broken']],
  ['/x/ok?stop=b', 403, ['a pre get', 'b pre get', 'a after 403 Forbidden']],
])('interceptors nest in order around %s', (path, status, expected) => {
  const [trace, done] = [[], gate()];
  return serve(recording(trace, done), async ({ call }) => {
    const response = await call(path);
    await done;
    expect([response.status, response.headers['x-a'], trace]).toEqual([
      status,
      status === 200 ? 'seen' : undefined,
      expected,
    ]);
  });
});

test('patterns are matched against the decoded path, and a refusal comes before the body is read', () => {
  class Guard extends HandlerInterceptor {
    pathPatterns = ['/admin/**', '/files'];
    excludePathPatterns = ['/admin/log*'];
    preHandle() {
      throw new ResponseStatusError(401);
    }
  }
  return serve([Pages, Guard, { 'server.servlet.context-path': '/app' }], async ({ call }) => {
    const expected = {
      '/admin/x': 401,
      '/%61dmin/x': 401,
      '/admin/log%2Fx': 200,
      '/admin/login': 200,
      '/admin/log': 200,
      '/administer/x': 200,
      '/files': 401,
    };
    const statuses = {};
    for (const path of Object.keys(expected)) statuses[path] = (await call(`/app${path}`)).status;
    expect(statuses).toEqual(expected);
    const malformed = { method: 'POST', body: '{', headers: { 'content-type': 'application/json' } };
    expect((await call('/app/admin/notes', malformed)).status).toBe(401);
  });
});

test('an interceptor that answers, or throws nothing at all, keeps the handler from running', () => {
  class Answering extends HandlerInterceptor {
    preHandle({ params: { page } }, reply) {
      if (page === 'sends') reply.code(429).send('wait');
      else if (page === 'throws') throw undefined;
      else return !reply.code(401).header('www-authenticate', 'Bearer');
      return undefined;
    }
  }
  return serve([Pages, Answering], async ({ call }) => {
    expect(await call('/x/sends')).toMatchObject({ status: 429, body: 'wait' });
    expect((await call('/x/throws')).status).toBe(500);
    expect(await call('/x/false')).toMatchObject({ status: 401, headers: { 'www-authenticate': 'Bearer' } });
  });
});

test('a pattern that cannot be read stops the start', async () => {
  class Guard extends HandlerInterceptor {
    pathPatterns = ['/**/admin'];
  }
  expect((await webWith([Guard]).runAndFail()).message).toMatch(/\/\*\*\/admin, which cannot be read/);
});
