import net from 'node:net';
import { until } from '#testing/http';
import { HttpObserver, WebServer } from '@vernal/boot';
import { Hono } from 'hono';
import { stream } from 'hono/streaming';
import { call, exchangeText, gate, serving } from './webflux.fixture';

test('leaves the global Request and Response alone, and hands over a real Request', () => {
  const before = [Request, Response];
  const routes = new Hono().post('/', async (c) => {
    const copy = new Request(c.req.raw);
    return c.json([await copy.text(), copy.headers.get('x-note'), c.env.incoming.socket.remoteAddress]);
  });
  return serving(routes).run(async (context) => {
    const response = await call(context, '/', { method: 'POST', body: 'text', headers: { 'x-note': 'n' } });
    expect(await response.json()).toEqual(['text', 'n', '127.0.0.1']);
    expect([globalThis.Request, globalThis.Response]).toEqual(before);
  });
});

test.each([
  ['GET / HTTP/1.0\r\n\r\n', 200],
  ['GET / HTTP/1.0\r\nHost: a b\r\n\r\n', 400],
  ['GET http://user:pass@localhost/ HTTP/1.0\r\n\r\n', 400],
  ['TRACE / HTTP/1.0\r\n\r\n', 405],
])('answers %j with %d', (request, status) =>
  serving(new Hono().all('/', (c) => c.text('fine'))).run(async (context) =>
    expect(await exchangeText(context, request)).toMatch(`HTTP/1.1 ${status}`),
  ),
);

test('streams a response, and cancels it when the client leaves', () => {
  const cancelled = gate();
  const source = { start: (stream) => stream.enqueue(Buffer.from('first')), cancel: () => cancelled.open() };
  return serving(new Hono().get('/', () => new Response(new ReadableStream(source)))).run(async (context) => {
    const reader = (await call(context, '/')).body!.getReader();
    expect(Buffer.from((await reader.read()).value!).toString()).toBe('first');
    await reader.cancel();
    await cancelled.opened;
  });
});

test('logs no error when a client leaves in the middle of an upload', () => {
  const began = gate();
  const routes = new Hono().post('/', async (c) => c.text((began.open(), await c.req.text())));
  return serving(routes).run(async (context, log) => {
    const socket = net.connect(context.getBean(WebServer).getPort(), '127.0.0.1');
    socket.write('POST / HTTP/1.1\r\nHost: localhost\r\nContent-Length: 10\r\n\r\nhalf');
    await began.opened;
    socket.destroy();
    await context.close();
    expect(log.text).not.toContain('ERROR');
  });
});

test('destroys no bean while a handler works for a client that has gone', () => {
  const events = [];
  const [began, left] = [gate(), gate()];
  const routes = new Hono().get('/', async (c) => {
    began.open();
    await new Promise((resolve) => c.req.raw.signal.addEventListener('abort', resolve));
    left.open();
    await new Promise((resolve) => setTimeout(resolve, 50));
    events.push('handled');
    return c.text('');
  });
  return serving(routes)
    .withBean('store', Object, () => ({ close: () => events.push('destroyed') }))
    .run(async (context) => {
      const client = new AbortController();
      call(context, '/', { signal: client.signal }).catch(() => {});
      await began.opened;
      client.abort();
      await left.opened;
      await context.close();
      expect(events).toEqual(['handled', 'destroyed']);
    });
});

test('cuts an open stream at the deadline', () =>
  serving(new Hono().get('/', () => new Response(new ReadableStream())))
    .withPropertyValues('spring.lifecycle.timeout-per-shutdown-phase=50ms')
    .run(async (context) => {
      const text = (await call(context, '/')).text().catch((error) => error.message);
      await context.close();
      expect(await text).toBe('terminated');
    }));

test('a response that is destroyed with an error is cut, logged and counted as failed', () => {
  const seen = [];
  class Recorder extends HttpObserver {
    onExchange = ({ status, error }) => void seen.push([status, error?.message]);
  }
  const begun = gate();
  const work = async (output) => {
    await output.write('part');
    await begun.opened;
    throw new Error('disk gone');
  };
  const routes = new Hono().get('/', (c) => stream(c, work, async (error) => void c.env.outgoing.destroy(error)));
  return serving(routes)
    .withBean(Recorder)
    .run(async (context, log) => {
      const response = await call(context, '/');
      begun.open();
      await expect(response.text()).rejects.toThrow();
      await until(() => seen.length);
      expect(seen).toEqual([[500, 'disk gone']]);
      expect(log.text).toMatch(/GET \/ failed in mid-stream\nError: disk gone/);
    });
});
