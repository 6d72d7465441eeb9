import { once } from 'node:events';
import { Session } from 'node:inspector/promises';
import net from 'node:net';
import { ApplicationContext, Duration } from '@vernal/context';
import { ServerProperties } from './server-properties';
import { WebServer, WebServerInitializedEvent } from './web-server';

beforeAll(() => jest.spyOn(console, 'info').mockImplementation(() => {}));

const contexts = [];
afterEach(() => Promise.all(contexts.splice(0).map((context) => context.close())));

async function serve(listener, settings = {}, options = {}) {
  const context = new ApplicationContext();
  contexts.push(context);
  const events = [];
  context.addApplicationListener((event) => events.push(event));
  const properties = Object.assign(new ServerProperties(), { port: 0, address: '127.0.0.1' }, settings);
  const server = new WebServer(context, properties, { listener: () => listener, ...options });
  context.registerSingleton('webServer', server);
  await context.refresh();
  return { context, server, events, url: `http://127.0.0.1:${server.getPort()}` };
}

async function connect(server) {
  const accepted = once(server.getServer(), 'connection');
  const socket = net.connect(server.getPort(), '127.0.0.1').on('error', () => {});
  let text = '';
  socket.on('data', (chunk) => (text += chunk));
  await accepted;
  return { socket, received: new Promise((resolve) => socket.on('close', () => resolve(text))) };
}

const GET = 'GET / HTTP/1.1\r\nHost: x\r\n\r\n';
const hello = (_request, response) => response.end('hello');

test('it takes a free port, and announces it', async () => {
  const { context, server, events, url } = await serve(hello);
  expect(await (await fetch(url)).text()).toBe('hello');
  expect(context.getEnvironment().getProperty('local.server.port', Number)).toBe(server.getPort());
  expect(events.find((event) => event instanceof WebServerInitializedEvent).getWebServer()).toBe(server);
});

test('port -1 opens none', async () => {
  const { context, server } = await serve(hello, { port: -1 });
  expect([server.getPort(), context.getEnvironment().getProperty('local.server.port')]).toEqual([-1, undefined]);
});

test('a port that cannot be had names its property', async () => {
  const { server } = await serve(hello);
  await expect(serve(hello, { port: server.getPort() }, { prefix: 'admin' })).rejects.toThrow(
    /PORT_IN_USE[^]*admin\.port/,
  );
  await expect(serve(hello, { port: 70000 })).rejects.toThrow(/PORT_FORBIDDEN[^]*server\.port/);
});

test('half a TLS configuration is refused, and does not fall back to plain HTTP', async () => {
  const ssl = Object.assign(new ServerProperties().ssl, { certificate: 'server.pem' });
  await expect(serve(hello, { ssl })).rejects.toThrow(/SERVER_SSL_INVALID.*both needed/);
});

test('a stop closes idle sockets, used or not, and answers the request in flight', async () => {
  const { server } = await serve((request, response) => request.url === '/' && response.end('hello'));
  const [unused, used, busy] = [await connect(server), await connect(server), await connect(server)];
  used.socket.write(GET);
  await once(used.socket, 'data');
  busy.socket.write(GET.replace('/', '/slow'));
  const [, response] = await once(server.getServer(), 'request');

  const stopped = server.stop();
  await Promise.all([unused.received, used.received]);
  response.end('late');
  expect(await busy.received).toMatch(/Connection: close[^]*late$/);
  await stopped;
});

test('a request that is half sent when the stop begins is answered', async () => {
  const { server } = await serve(hello);
  const [idle, slow] = [await connect(server), await connect(server)];
  slow.socket.write(GET.slice(0, 10));
  const stopped = server.stop();
  await idle.received;
  slow.socket.write(GET.slice(10));
  expect(await slow.received).toMatch(/hello$/);
  await stopped;
});

test('a large response reaches a slow reader whole', async () => {
  const size = 32 * 2 ** 20;
  const { server } = await serve((_request, response) => response.end(Buffer.alloc(size, 'x')));
  const [idle, slow] = [await connect(server), await connect(server)];
  slow.socket.pause().write(GET);
  await once(server.getServer(), 'request');
  const stopped = server.stop();
  await idle.received;
  slow.socket.resume();
  expect((await slow.received).length).toBeGreaterThan(size);
  await stopped;
});

test('an open stream is cut at the deadline', async () => {
  const { server } = await serve((_request, response) => response.write('first'));
  const { socket, received } = await connect(server);
  socket.write(GET);
  await once(socket, 'data');
  const deadline = new AbortController();
  const stopped = server.stop(deadline.signal);
  deadline.abort();
  await stopped;
  expect(await received).toMatch(/first\r\n$/);
});

test('an immediate shutdown cuts a request in flight, and an upgraded socket', async () => {
  const { server } = await serve(() => {}, { shutdown: 'immediate' });
  const [busy, upgraded] = [await connect(server), await connect(server)];
  busy.socket.write(GET);
  await once(server.getServer(), 'request');
  server.getServer().on('upgrade', () => {});
  upgraded.socket.write(GET.replace('Host', 'Connection: upgrade\r\nUpgrade: test\r\nHost'));
  await once(server.getServer(), 'upgrade');
  await server.stop();
  expect([await busy.received, await upgraded.received]).toEqual(['', '']);
});

test('a pipelined response closes, once, when its socket goes before its turn', async () => {
  const closes = [];
  const { context, server } = await serve((_request, response) => {
    const index = closes.push(0) - 1;
    response.on('close', () => closes[index]++);
    if (index === 2) socket.destroy();
  });
  const { socket, received } = await connect(server);
  socket.write(GET + GET + GET);
  await received;
  await context.close();
  await new Promise(setImmediate);
  expect(closes).toEqual([1, 1, 1]);
});

test("a response's listeners for 'close' are left to its handler", async () => {
  const { url } = await serve((_request, response) => response.end(String(response.listenerCount('close'))));
  expect(await (await fetch(url)).text()).toBe('0');
});

test('an open socket keeps none of its finished responses alive', async () => {
  const [kept, closed] = [[], []];
  const { server } = await serve((request, response) => {
    kept.push(new WeakRef(response));
    closed.push(once(response, 'close'));
    hello(request, response);
  });
  const { socket } = await connect(server);
  socket.write(GET + GET + GET);
  while (closed.length < 3) await once(socket, 'data');
  await Promise.all(closed);
  await new Promise(setImmediate);

  const session = new Session();
  session.connect();
  await session.post('HeapProfiler.collectGarbage');
  session.disconnect();

  expect([socket.readyState, kept.filter((response) => response.deref()).length]).toEqual(['open', 0]);
  socket.destroy();
});

test('a client that sends too slowly gets 408', async () => {
  const { server } = await serve(hello, { requestTimeout: Duration.ofMillis(40) });
  const { socket, received } = await connect(server);
  socket.write('GET / HT');
  expect(await received).toMatch(/^HTTP\/1.1 408/);
});

test('it starts again after a stop', async () => {
  const { context, server } = await serve(hello);
  await context.stop();
  await context.start();
  expect(await (await fetch(`http://127.0.0.1:${server.getPort()}`)).text()).toBe('hello');
});
