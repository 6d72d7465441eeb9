import { HttpEndpoint, HttpObserver } from '@vernal/boot';
import { Hono } from 'hono';
import { call, gate, serving } from './webflux.fixture';

class Status extends HttpEndpoint {
  path = '/status';
  fetch = (request) => new Response(`status ${new URL(request.url).pathname}`);
}

class Recorder extends HttpObserver {
  seen = [];
  onExchange(exchange) {
    this.seen.push(exchange);
  }
}

test('serves an HttpEndpoint behind middleware, and before a catch-all route', () => {
  const routes = new Hono()
    .use('/status/private', async (c) => c.text('guarded', 403))
    .use(async (c, next) => (c.req.query('stop') ? c.text('stopped') : next()))
    .get('*', (c) => c.text('page'));
  return serving(routes)
    .withBean(Status)
    .withPropertyValues('spring.webflux.base-path=/shop')
    .run(async (context) => {
      const paths = ['/status', '/status/a/b', '/status?stop=1', '/%73tatus/private', '/statuses'];
      const texts = await Promise.all(paths.map(async (path) => (await call(context, `/shop${path}`)).text()));
      expect(texts).toEqual(['status /shop/status', 'status /shop/status/a/b', 'stopped', 'guarded', 'page']);
    });
});

test('tells observers the route, also when middleware answers or the handler throws', () => {
  const error = new Error('broken');
  const routes = new Hono()
    .use(async (c, next) => (c.req.query('stop') ? c.text('', 401) : next()))
    .get('/books/:id', (c) => c.text(''))
    .get('/fail', () => Promise.reject(error));
  return serving(routes)
    .withBean(Recorder)
    .withBean(Status)
    .withPropertyValues('spring.webflux.base-path=/shop')
    .run(async (context) => {
      for (const path of ['/books/1', '/books/2?stop=1', '/fail', '/nowhere', '/status/x'])
        await call(context, `/shop${path}`);
      expect(context.getBean(Recorder).seen).toEqual(
        [
          { route: '/books/{id}', status: 200 },
          { route: '/books/{id}', status: 401 },
          { route: '/fail', status: 500, error },
          { route: undefined, status: 404 },
          { route: '/status/**', status: 200 },
        ].map((exchange) => ({ method: 'GET', durationMs: expect.any(Number), ...exchange })),
      );
    });
});

test('answers although an observer fails', () => {
  class Broken extends HttpObserver {
    onExchange() {
      throw new Error('no ink');
    }
  }
  return serving(new Hono().get('/', (c) => c.text('fine')))
    .withBean(Broken)
    .run(async (context, log) => {
      expect(await (await call(context, '/')).text()).toBe('fine');
      expect(log.text).toContain('no ink');
    });
});

test('cancels the stream that a HEAD request leaves unread', () => {
  const cancelled = gate();
  const routes = new Hono().get(
    '/',
    () => new Response(new ReadableStream({ cancel: () => cancelled.open('cancelled') })),
  );
  return serving(routes).run(async (context) => {
    await call(context, '/', { method: 'HEAD' });
    expect(await cancelled.opened).toBe('cancelled');
  });
});
