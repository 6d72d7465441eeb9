import { AsyncLocalStorage } from 'node:async_hooks';
import { on, once } from 'node:events';
import http from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { exchange, until } from '#testing/http';
import { HttpObserver, PreDestroy } from '@vernal/boot';
import WebSocket from 'ws';
import {
  FastifyCustomizer,
  HandlerInterceptor,
  PostMapping,
  RequestBody,
  ResponseStatusError,
  RestController,
  WebSocketMapping,
} from '../index';
import { named, serve, webWith } from '../web.fixture';

@WebSocketMapping('/rooms/{room:[a-z]+}', { allowedOrigins: 'https://*.example.com', protocols: ['chat'] })
class Chat {
  trace = [];
  async afterConnectionEstablished(session) {
    await sleep(10);
    await session.sendMessage({ room: session.pathVariables.room, user: session.request.user, n: 1n });
  }
  async handleTextMessage(session, text) {
    if (text === 'throw') throw new Error('careless');
    if (text === 'flood') while (session.isOpen()) await sleep(1, void session.sendMessage(Buffer.alloc(1_000_000)));
    if (text === 'wait') await session.sendMessage(Buffer.alloc(30_000_000));
    await sleep(text === 'slow' ? 20 : 0);
    await session.sendMessage(text);
  }
  async afterConnectionClosed(_session, { code }) {
    await sleep(10);
    this.trace.push(code);
  }
  @PreDestroy() destroy() {
    this.trace.push('destroyed');
  }
}

function connect(url, path = '/rooms/a', options = {}, protocols = []) {
  const socket = new WebSocket(url.replace('http', 'ws') + path, protocols, options);
  const messages = on(socket, 'message');
  const closed = new Promise((resolve) => socket.on('error', () => {}).on('close', resolve));
  const status = new Promise((resolve) => {
    socket
      .on('open', () => resolve(101))
      .on('unexpected-response', (request, response) => (resolve(response.statusCode), request.destroy()));
  });
  return { socket, closed, status, next: async () => String((await messages.next()).value[0]) };
}

test('messages are handled in order, also those that come before the handler is ready', () =>
  serve([Chat], async ({ url }) => {
    const { socket, status, next } = connect(url, '/rooms/red', {}, ['other', 'chat']);
    await status;
    for (const text of ['slow', 'fast']) socket.send(text);
    expect([await next(), await next(), await next(), socket.protocol]).toEqual([
      '{"room":"red","n":1}',
      'slow',
      'fast',
      'chat',
    ]);
  }));

test.each([
  ['a handler that throws', 'throw', 1011, /WebSocket at \/rooms\/a failed\nError: careless/],
  ['a kind of message that it has no method for', Buffer.from('x'), 1003, /^(?![^]*ERROR)/],
  ['a message past the limit', 'x'.repeat(2000), 1009, /^(?![^]*ERROR)/],
])('%s closes the connection', (_what, message, code, logged) =>
  serve([Chat, { 'spring.websocket.max-message-size': '1KB' }], async ({ url, log }) => {
    const { socket, status, closed } = connect(url);
    await status;
    socket.send(message);
    expect([await closed, log.text]).toEqual([code, expect.stringMatching(logged)]);
  }),
);

test("a customizer's hook, an interceptor and the origin each guard the handshake", () => {
  const seen = [];
  class Hook extends FastifyCustomizer {
    customize(app) {
      app.addHook('onRequest', async ({ query }) => {
        if (query.hook) throw new ResponseStatusError(401);
      });
    }
  }
  class Login extends HandlerInterceptor {
    pathPatterns = ['/rooms/**'];
    preHandle(request) {
      return (request.user = request.query.as) !== 'nobody';
    }
  }
  class Recorder extends HttpObserver {
    onExchange({ route, status }) {
      seen.push(`${route} ${status}`);
    }
  }
  return serve([Chat, Hook, Login, Recorder], async ({ url, call }) => {
    const statusOf = (path, origin?) => connect(url, path, { origin }).status;
    expect(await connect(url, '/rooms/a?as=ada').next()).toContain('"user":"ada"');
    await until(() => seen.length);
    expect(seen).toEqual(['/rooms/{room:[a-z]+} 101']);
    expect([
      await statusOf('/rooms/a?hook=1'),
      await statusOf('/rooms/a?as=nobody'),
      await statusOf('/rooms/1'),
      (await call('/rooms/a')).status,
    ]).toEqual([401, 403, 404, 426]);
    expect([
      await statusOf('/rooms/a', url),
      await statusOf('/rooms/a', 'https://a.example.com'),
      await statusOf('/rooms/a', 'https://other.example'),
    ]).toEqual([101, 101, 403]);
  });
});

test('a request that offers another upgrade is answered as usual, and keeps its connection', () => {
  @RestController()
  class Echo {
    @PostMapping() echo(@RequestBody() text: string) {
      return text;
    }
  }
  return serve([Chat, Echo], async ({ url }) => {
    const agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
    const post = (body) =>
      exchange(url, {
        method: 'POST',
        agent,
        body,
        headers: { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c' },
      });
    expect([(await post('a')).text, await post('b'.repeat(200_000))]).toMatchObject([
      'a',
      { text: 'b'.repeat(200_000), reused: true },
    ]);
    agent.destroy();
  });
});

test('a shutdown closes with 1001, also a client that does not answer, before beans are destroyed', () =>
  serve([Chat, { 'spring.lifecycle.timeout-per-shutdown-phase': '1h' }], async ({ url, context }) => {
    const [polite, deaf] = [connect(url), connect(url)];
    await Promise.all([polite.next(), deaf.next()]);
    deaf.socket.pause();
    const { trace } = context.getBean(Chat);
    await context.close();
    expect([await polite.closed, trace]).toEqual([1001, [1001, 1006, 'destroyed']]);
    deaf.socket.terminate();
  }));

test.each([
  ['answers no ping', { 'spring.websocket.ping-interval': '30ms' }, 'x'],
  ['reads nothing', { 'spring.websocket.send-buffer-size': '1MB' }, 'flood'],
  ['keeps its handler waiting', { 'spring.websocket.ping-interval': '30ms' }, 'wait'],
])('a client that %s is dropped', (_what, properties, message) =>
  serve([Chat, properties], async ({ url, context }) => {
    const { socket, status } = connect(url);
    await status;
    socket.send(message);
    socket.send('next');
    socket.pause();
    const { trace } = context.getBean(Chat);
    await until(() => trace.length);
    expect(trace).toEqual([1006]);
    socket.terminate();
  }),
);

test("the sockets of a customizer's own plugin are closed in a shutdown too, beside those of beans", () => {
  class Own extends FastifyCustomizer {
    async customize(app) {
      await app.register(require('@fastify/websocket'));
      app.get('/own', { websocket: true }, () => {});
    }
  }
  return serve([Chat, Own], async ({ url, context }) => {
    const [own, bean] = [connect(url, '/own'), connect(url)];
    await Promise.all([once(own.socket, 'open'), bean.next()]);
    await context.close();
    expect([await own.closed, await bean.closed]).toEqual([1001, 1001]);
  });
});

test("an endpoint without methods, or on a controller's path, stops the start", async () => {
  @WebSocketMapping('/x')
  class Idle {}
  expect((await webWith([Idle]).runAndFail()).message).toMatch(/Give the class one of/);
  expect((await webWith([Chat, named({ get: { path: '/rooms/{id:[a-z]+}' } })]).runAndFail()).message).toMatch(
    /has two handlers/,
  );
});

test('messages know what the handshake knew, and a refusal closes with 1008', () => {
  const callers = new AsyncLocalStorage();
  class Guard extends FastifyCustomizer {
    customize(app) {
      app.addHook('onRequest', ({ query }, _reply, done) => callers.run(query.as, done));
    }
  }
  @WebSocketMapping('/who')
  class Who {
    handleTextMessage(session, text) {
      if (text === 'secret') throw new ResponseStatusError(403);
      return session.sendMessage(callers.getStore());
    }
  }
  return serve([Guard, Who], async ({ url, log }) => {
    const clients = { ada: connect(url, '/who?as=ada'), bob: connect(url, '/who?as=bob') };
    for (const [name, { status, socket, next, closed }] of Object.entries(clients)) {
      await status;
      socket.send('who');
      expect(await next()).toBe(name);
      socket.send('secret');
      expect(await closed).toBe(1008);
    }
    expect(log.text).not.toContain('ERROR');
    callers.disable();
  });
});
