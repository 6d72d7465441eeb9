import http from 'node:http';
import net from 'node:net';
import { exchange } from '#testing/http';
import { WebServer } from '@vernal/boot';
import { Hono } from 'hono';
import { validator } from 'hono/validator';
import { call, gate, serving } from './webflux.fixture';

const LARGE = 'x'.repeat(3_000_000);
const unlimited = (routes) => serving(routes).withPropertyValues('server.max-http-request-body-size=-1');

test('a body that is read in part, or cancelled, leaves the connection to the next request', () => {
  const routes = new Hono()
    .post('/part', async (c) => c.text(String((await c.req.raw.body.getReader().read()).done)))
    .post('/cancel', async (c) => {
      const reader = c.req.raw.body.getReader();
      await reader.read();
      return c.text(String(await reader.cancel()));
    })
    .post('/node', async (c) => c.text(String(Buffer.concat(await c.env.incoming.toArray()).length)))
    .post('/echo', (c) => c.body(c.req.raw.body));
  return unlimited(routes).run(async (context) => {
    const agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
    const post = (path) =>
      exchange(`http://127.0.0.1:${context.getBean(WebServer).getPort()}${path}`, {
        method: 'POST',
        agent,
        body: LARGE,
      });
    const answers = [await post('/part'), await post('/cancel'), await post('/node'), await post('/echo')];
    expect(answers.map(({ text }) => text.slice(0, 9))).toEqual(['false', 'undefined', '3000000', 'xxxxxxxxx']);
    expect([answers[3].text.length, answers[3].reused]).toEqual([LARGE.length, true]);
    agent.destroy();
  });
});

test('a read that began before the response goes on after it', () => {
  const read = gate();
  const routes = new Hono().post('/', (c) => (void c.req.text().then(read.open, read.open), c.body(null, 202)));
  return unlimited(routes).run(async (context) => {
    const agent = new http.Agent({ keepAlive: true });
    await exchange(`http://127.0.0.1:${context.getBean(WebServer).getPort()}`, { method: 'POST', agent, body: LARGE });
    expect(await read.opened).toHaveLength(LARGE.length);
    agent.destroy();
  });
});

test.each(['after the response', 'after its client has left'])('a short body can still be read %s', (when) => {
  const [entered, read] = [gate(), gate()];
  const routes = new Hono().post('/', async (c) => {
    const closed = new Promise((resolve) => c.env.outgoing.once('close', resolve));
    void closed.then(() => c.req.text()).then(read.open, read.open);
    entered.open();
    if (when.includes('left')) await closed;
    return c.body(null, 202);
  });
  return serving(routes).run(async (context) => {
    const socket = net.connect(context.getBean(WebServer).getPort(), '127.0.0.1');
    socket.write('POST / HTTP/1.1\r\nHost: localhost\r\nContent-Length: 5\r\n\r\nwhole');
    await entered.opened;
    if (when.includes('left')) socket.destroy();
    expect(await read.opened).toBe('whole');
    socket.destroy();
  });
});

test("Hono's validator sees a form in its charset, and the body can still be read as text", () => {
  const routes = new Hono().post(
    '/',
    validator('form', (form) => form),
    async (c) => c.json([c.req.valid('form'), await c.req.text()]),
  );
  return serving(routes).run(async (context) => {
    const headers = { 'content-type': 'application/x-www-form-urlencoded; charset=latin1' };
    expect(await (await call(context, '/', { method: 'POST', headers, body: 'a=%E9' })).json()).toEqual([
      { a: 'é' },
      'a=%E9',
    ]);
  });
});

test('c.json() keeps the status and the content type that it is given, and OPTIONS lists the methods', () => {
  const routes = new Hono().get('/', (c) => c.json({ n: 1n }, 201, { 'content-type': 'application/hal+json' }));
  return serving(routes).run(async (context) => {
    const { status, headers } = await call(context, '/');
    expect([status, headers.get('content-type'), headers.get('content-length')]).toEqual([
      201,
      'application/hal+json',
      '7',
    ]);
    const options = await call(context, '/', { method: 'OPTIONS' });
    expect([options.status, options.headers.get('allow')]).toEqual([200, 'GET, HEAD, OPTIONS']);
  });
});
