import { getEventListeners, once } from 'node:events';
import net from 'node:net';
import { inspect } from 'node:util';
import { Agent } from 'undici';
import { HttpClientError, HttpServerError, ResourceAccessError, RestClient, RestClientTimeoutError } from '../index';
import { answering, failureOf, gate, service } from '../service.fixture';

test("a request's headers replace the client's, and a client is not changed by its builder", async () => {
  const { builder, seen } = await service(answering('[1]', 'application/json', 201, { location: '/books/7' }));
  const shared = builder().defaultHeaders({ 'X-A': 'a', 'X-B': 'b' });
  const client = shared.build();
  shared.defaultHeader('X-A', 'later');
  client.mutate().defaultHeader('X-A', 'later');
  const request = client
    .put()
    .uri('/books/{id}', 7)
    .queryParams({ tag: ['a', 'b'], none: undefined });
  const entity = await request.header('x-b', '1').header('X-B', '2').accept('text/csv').retrieve().toEntity();
  expect([entity.status, entity.headers.get('location'), entity.body]).toEqual([201, '/books/7', [1]]);
  expect(seen).toMatchObject([
    { method: 'PUT', url: '/books/7?tag=a&tag=b', headers: { 'x-a': 'a', 'x-b': '1, 2', accept: 'text/csv' } },
  ]);
});

test('mistakes are refused before anything is sent', async () => {
  const { client, seen } = await service();
  expect(() => client.get().header('X-Key', 'hunter2\r\nx: y')).toThrow(/^(?![^]*hunter2)[^]*X-Key has no value/);
  expect(() => client.get().header('X-Key', undefined as never)).toThrow('X-Key has no value');
  expect(() => client.get().readTimeout(-1)).toThrow('REST_CLIENT_SETTING_INVALID');
  await expect(
    client
      .post()
      .retrieve()
      .body(Date as never),
  ).rejects.toThrow('Standard Schema');
  await expect(Promise.resolve(client.post().retrieve())).rejects.toThrow('has not been sent');
  await expect(Promise.resolve(client.post().body({}))).rejects.toThrow('has not been sent');
  expect(seen).toEqual([]);
});

test('calls share connections, whether or not their bodies are read', async () => {
  const { client, server } = await service();
  let connections = 0;
  server.on('connection', () => connections++);
  for (let i = 0; i < 10; i++) await client.get().retrieve()[i % 2 ? 'body' : 'toBodilessEntity']();
  expect(connections).toBeLessThanOrEqual(2);
});

describe('a status from 400 up', () => {
  const problem = '{"title":"Gone","status":"404","detail":"No book hunter2","isbn":12345678901234567890}';

  test('is an error with the problem, which shows no secret', async () => {
    const { url } = await service(answering(problem, 'application/problem+json', 404, { 'set-cookie': 'a=hunter2' }));
    const client = RestClient.create(`${url.replace('//', '//ann:hunter2@')}/hunter2?k=hunter2`);
    const error = await failureOf(
      client.get().uri('/books/{id}?k=hunter2', 'hunter2').header('X-Key', 'hunter2').retrieve().body(),
    );
    expect(error).toBeInstanceOf(HttpClientError);
    expect(error.message).toBe(`REST_CLIENT_STATUS: GET /books/{id} at ${url} was answered with 404 Not Found.`);
    expect(error.problem).toEqual({ title: 'Gone', detail: 'No book hunter2', isbn: 12345678901234567890n });
    expect([error.status, error.responseBody, error.headers.get('set-cookie')]).toEqual([404, problem, 'a=hunter2']);
    expect(inspect(error, { depth: 9 }) + JSON.stringify(error)).not.toContain('hunter2');
  });

  test.each([
    ['too large', answering('a'.repeat(99), 'application/problem+json', 503)],
    ['stalled', (response) => response.writeHead(503).write('a')],
  ])('stays the news when its body is %s', async (_name, handler) => {
    const client = (await service(handler)).builder().maxResponseSize(9).readTimeout(500).build();
    const error = await failureOf(client.get().retrieve().body());
    expect([error.constructor, error.status, error.responseBody, error.problem]).toEqual([
      HttpServerError,
      503,
      undefined,
      undefined,
    ]);
  });

  test("goes to the request's handlers, then to the client's, and not to exchange()", async () => {
    const { builder } = await service(answering('"taken"', 'application/json', 409));
    const refuse = async (_request, response) => Promise.reject(new RangeError(await response.body()));
    const request = builder()
      .defaultStatusHandler((status) => status >= 400, refuse)
      .build()
      .get();
    await expect(
      request
        .retrieve()
        .onStatus(404, () => {})
        .body(),
    ).rejects.toEqual(new RangeError('taken'));
    expect(
      await request
        .retrieve()
        .onStatus(409, (_request, response) => response.body())
        .body(),
    ).toBe('taken');
    expect(await request.exchange(({ method }, { status }) => `${method} ${status}`)).toBe('GET 409');
  });
});

describe('a service that is slow or gone', () => {
  const drip = (response) => {
    const timer = setInterval(() => response.write(' '), 10);
    response.on('close', () => clearInterval(timer));
  };

  test.each([
    ['says nothing', () => {}],
    ['drips its body', drip],
  ])('times out when it %s, and the connection is freed', async (_name, handler) => {
    const closed = gate();
    const { client } = await service((response) => handler(response.on('close', closed.open)));
    const error = await failureOf(client.get().readTimeout('400ms').retrieve().body());
    expect([error.constructor, error.description]).toEqual([
      RestClientTimeoutError,
      expect.stringContaining('within 400 ms'),
    ]);
    await closed;
  });

  test('either timeout ends a connection that is never completed', async () => {
    const sockets: net.Socket[] = [];
    const silent = net.createServer((socket) => sockets.push(socket)).listen(0, '127.0.0.1');
    await once(silent, 'listening');
    const builder = RestClient.builder().baseUrl(`https://127.0.0.1:${(silent.address() as net.AddressInfo).port}`);
    await expect(builder.clone().readTimeout(50).build().get().retrieve().body()).rejects.toThrow('read timeout');
    await expect(builder.connectTimeout(50).build().get().retrieve().body()).rejects.toThrow('got no connection');
    for (const socket of sockets) socket.destroy();
    silent.close();
  });

  test('it is reported while it is away, and reached again once it is back', async () => {
    const { client, stop, port, url } = await service();
    await stop();
    const error = await failureOf(client.get().uri(`${url}/hooks/hunter2`).retrieve().body());
    expect([error.constructor, error.cause.code]).toEqual([ResourceAccessError, 'ECONNREFUSED']);
    expect(inspect(error, { depth: 9 })).not.toContain('hunter2');
    await service(answering('1'), port);
    expect(await client.get().retrieve().body()).toBe(1);
  });

  test.each([
    ['before the answer', () => {}],
    ['in the body', drip],
  ])('a signal cancels %s', async (_name, handler) => {
    const [abort, closed, reason] = [new AbortController(), gate(), new Error('No longer wanted')];
    const { client, seen } = await service((response) => {
      handler(response.on('close', closed.open));
      setTimeout(() => abort.abort(reason), 40);
    });
    const request = client.get().signal(abort.signal).retrieve();
    await expect(request.body()).rejects.toBe(reason);
    await closed;
    await expect(request.body()).rejects.toBe(reason);
    expect([seen.length, getEventListeners(abort.signal, 'abort')]).toEqual([1, []]);
  });
});

describe('interceptors', () => {
  test('nest in order, and may send again', async () => {
    const { builder, seen } = await service((response, { headers }) =>
      response.writeHead(headers.authorization ? 200 : 401).end('ok'),
    );
    const client = builder()
      .requestInterceptor(async (request, next) => {
        const response = await next(request);
        if (response.status !== 401) return response;
        request.headers.set('authorization', String(request.attributes.token));
        return next(request);
      })
      .requestInterceptor((request, next) => next({ ...request, body: Buffer.from(`${request.body!.length}`) }))
      .build();
    expect(await client.post().attribute('token', 't').body('abc').retrieve().body(String)).toBe('ok');
    expect(seen.map(({ headers, body }) => `${headers.authorization} ${body}`)).toEqual(['undefined 3', 't 3']);
  });

  test('may answer by themselves, and must answer', async () => {
    const using = (interceptor) =>
      RestClient.builder().baseUrl('http://shop.test').requestInterceptor(interceptor).build().get();
    expect(
      await using(() => Response.json([1]))
        .retrieve()
        .body(),
    ).toEqual([1]);
    await expect(
      using(() => {})
        .retrieve()
        .body(),
    ).rejects.toThrow('gave no answer');
    const stuck = using(() => new Promise(() => {})).signal(AbortSignal.timeout(1));
    await expect(stuck.retrieve().body()).rejects.toMatchObject({ name: 'TimeoutError' });
  });
});

test("a dispatcher of the application's carries the requests", async () => {
  const { builder } = await service();
  const agent = new Agent();
  const connected = once(agent, 'connect');
  expect(await builder().dispatcher(agent).build().get().retrieve().body()).toEqual({});
  await connected;
  await agent.close();
});
