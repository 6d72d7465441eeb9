import { Hono } from 'hono';
import { basicAuth } from 'hono/basic-auth';
import { cors } from 'hono/cors';
import { HTTPException } from 'hono/http-exception';
import { call, serving } from './webflux.fixture';

const failing = (thrown: unknown) =>
  new Hono().get('/fail', () => {
    throw thrown;
  });

test.each([new Error('the vault code is 1234'), 'the vault code is 1234', new HTTPException(500, { message: '1234' })])(
  'hides and logs %s',
  (thrown) =>
    serving(failing(thrown)).run(async (context, log) => {
      const response = await call(context, '/fail?token=abc');
      expect(response.headers.get('content-type')).toBe('application/problem+json');
      expect(await response.json()).toEqual({
        type: 'about:blank',
        title: 'Internal Server Error',
        status: 500,
        instance: '/fail',
      });
      expect(log.text).toMatch(/ERROR vernal\.web: GET \/fail failed[^]*1234/);
    }),
);

test('shows the message of an HTTPException, and keeps the headers of CORS', () =>
  serving(new Hono().use(cors()).route('/', failing(new HTTPException(409, { message: 'On loan.' })))).run(
    async (context, log) => {
      const response = await call(context, '/fail');
      expect(await response.json()).toMatchObject({ title: 'Conflict', status: 409, detail: 'On loan.' });
      expect(response.headers.get('access-control-allow-origin')).toBe('*');
      expect(log.text).not.toContain('ERROR');
    },
  ));

test('sends the response that middleware throws', () =>
  serving(new Hono().use(basicAuth({ username: 'a', password: 'b' }))).run(async (context) => {
    const { status, headers } = await call(context, '/');
    expect([status, headers.has('www-authenticate')]).toEqual([401, true]);
  }));

test("leaves a router's errors to its own onError", () =>
  serving(failing(new Error('mine')).onError((error, c) => c.text(error.message, 503))).run(async (context) => {
    const response = await call(context, '/fail');
    expect([response.status, await response.text()]).toEqual([503, 'mine']);
  }));

test("a router's own onError does not inherit the headers of the answer that failed", () => {
  const routes = new Hono().get('/', (c) => {
    c.header('content-encoding', 'gzip');
    throw new Error('mine');
  });
  return serving(routes.onError((error, c) => c.text(error.message, 503))).run(async (context) => {
    expect(await (await call(context, '/')).text()).toBe('mine');
  });
});

test('a body that fails while it is read for compression is answered with problem details', () => {
  const routes = new Hono().get('/', (c) =>
    c.body(new ReadableStream({ pull: (stream) => stream.error(new Error('gone')) }), 200, {
      'content-type': 'text/csv',
    }),
  );
  return serving(routes)
    .withPropertyValues('server.compression.enabled=true')
    .run(async (context) => {
      expect(await (await call(context, '/')).json()).toMatchObject({ status: 500 });
    });
});

test('reports a handler that returns nothing', () =>
  serving(new Hono().get('/', (() => {}) as never)).run(async (context, log) => {
    expect((await call(context, '/')).status).toBe(500);
    expect(log.text).toContain('neither returned a Response');
  }));

test('tells a wrong method from a wrong path', () => {
  const routes = new Hono().get('/books/:id', (c) => c.notFound()).delete('/books/:id', (c) => c.body(null, 204));
  return serving(routes).run(async (context) => {
    const wrong = await call(context, '/books/1', { method: 'PUT' });
    expect([wrong.status, wrong.headers.get('allow')]).toEqual([405, 'GET, DELETE, HEAD, OPTIONS']);
    expect(await (await call(context, '/films')).json()).toMatchObject({ status: 404, instance: '/films' });
    expect((await call(context, '/books/1')).status).toBe(404);
  });
});

test("answers 400 for a malformed body, and 500 for the handler's own SyntaxError", () => {
  const routes = new Hono()
    .post('/json', async (c) => c.json(await c.req.json()))
    .post('/form', async (c) => c.json([...(await c.req.formData()).keys()]))
    .post('/parse', async (c) => c.json(await c.req.parseBody()))
    .post('/bug', async (c) => c.json([await c.req.json(), JSON.parse('{')]));
  return serving(routes).run(async (context) => {
    const post = async (path, body, type = 'application/json') =>
      (await call(context, path, { method: 'POST', body, headers: { 'content-type': type } })).json();
    expect(await post('/json', '{"a":')).toMatchObject({ status: 400, detail: 'The request body is not valid JSON.' });
    expect(await post('/json', '')).toMatchObject({ status: 400 });
    expect(await post('/form', 'x')).toMatchObject({ status: 400 });
    expect(await post('/parse', 'x', 'multipart/form-data; boundary=b')).toMatchObject({ status: 400 });
    expect(await post('/bug', '{}')).toMatchObject({ status: 500 });
  });
});
