// What both web stacks promise alike. Each runs this against the same small service, written in its own way.
import http from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import zlib from 'node:zlib';
import { HttpEndpoint, HttpObserver, WebServer } from '@vernal/boot';
import type { ApplicationContextRunner } from '@vernal/test';
import { exchange, until, withUpstream } from './http';
import { startSdk } from './open-telemetry';

export const FRONT = 'https://front.example';

/** What the service's routes do. The stack maps each to the verb and path that are named here. */
export class Service {
  entered = 0;
  /** GET /values */
  values = () => ({
    id: 2n ** 60n + 1n,
    tags: new Set(['a']),
    byName: new Map([['n', 1]]),
    items: [1, 2].values(),
    none: {},
  });
  /** GET /query */
  query = () => ({
    rows: new (class {
      execute() {}
      compile() {}
    })(),
  });
  /** GET /text?n= */
  text = (length: number) => 'x'.repeat(length);
  /** GET /stream?n=, as text/plain */
  failing = (chunks: number) =>
    new ReadableStream({
      async start(controller) {
        for (let left = chunks; left > 0; left--) controller.enqueue(Buffer.from('part'));
        if (chunks > 0) await sleep(20);
        controller.error(new Error('disk gone'));
      },
    });
  /** GET /stuck */
  stuck = () => (this.entered++, new Promise(() => {}));
  // POST /json and /form answer with what they read, as JSON. POST /private is refused with 401, unread.
  // GET /latin sends "café" as ISO-8859-1, GET /relay?to= returns a fetch(), and GET /vary varies by Accept-Language.
  // GET /broken sets cache-control and content-encoding, and throws. CORS allows FRONT.
  // A guard in front of everything refuses a request that has x-intruder with 401.
}

class Recorder extends HttpObserver {
  seen = [];
  onExchange({ route, status, error }) {
    this.seen.push([route, status, error?.message]);
  }
}

class Status extends HttpEndpoint {
  path = '/status';
  fetch = () => new Response('up');
}

export function describeWebContract(runnerFor: (service: Service) => ApplicationContextRunner) {
  function serve(use, properties = {}) {
    const service = new Service();
    return runnerFor(service)
      .withBean(Recorder)
      .withBean(Status)
      .withPropertyValues({ 'server.port': 0, 'server.address': '127.0.0.1', ...properties })
      .run((context, log) => {
        const url = `http://127.0.0.1:${context.getBean(WebServer).getPort()}`;
        const ask = (path, options?) => exchange(url + path, options);
        const post = (path, type, body) => ask(path, { method: 'POST', headers: { 'content-type': type }, body });
        return use({ url, ask, post, context, log, service, seen: context.getBean(Recorder).seen });
      });
  }

  test('no value is lost on its way into JSON, and a query that was never executed is an error', () =>
    serve(async ({ ask, log }) => {
      expect((await ask('/values')).text).toBe(
        '{"id":1152921504606846977,"tags":["a"],"byName":{"n":1},"items":[1,2],"none":{}}',
      );
      expect((await ask('/query')).status).toBe(500);
      expect(log.text).toContain('"rows" in the response is a query that was never executed');
    }));

  test("a request's span has what was thrown, also in mid-stream, and a refusal is no failure", async () => {
    const sdk = startSdk();
    await serve(async ({ ask, post }) => {
      await ask('/broken');
      await ask('/stream?n=1').catch(() => undefined);
      await post('/json', 'application/json', '{');
      await until(() => sdk.spans().length === 3);
    }).finally(sdk.stop);
    expect(sdk.spans().map(({ name, status, events }) => [name, status.message, events.length])).toEqual([
      ['GET /broken', 'broken', 1],
      ['GET /stream', 'disk gone', 1],
      ['POST /json', undefined, 0],
    ]);
  });

  test('a long integer in a body keeps its digits', () =>
    serve(async ({ post }) => {
      const json = '{"ids":[9007199254740993,-1152921504606846977],"text":"9007199254740993"}';
      expect((await post('/json', 'application/json', json)).text).toBe(json);
    }));

  test('a charset is obeyed or refused, coming in and going out', () =>
    serve(async ({ ask, post }) => {
      const latin = Buffer.from('{"a":"café"}', 'latin1');
      expect((await post('/json', 'application/json; charset=ISO-8859-1', latin)).text).toBe('{"a":"café"}');
      expect((await post('/json', 'application/json;charset=utf-16le', Buffer.from('["€"]', 'utf16le'))).text).toBe(
        '["€"]',
      );
      expect((await post('/json', 'application/json', '\uFEFF[1]')).text).toBe('[1]');
      expect((await post('/json', 'application/json', latin)).status).toBe(400);
      expect((await post('/json', 'application/json; charset=klingon', '{}')).status).toBe(415);
      const form = 'application/x-www-form-urlencoded';
      expect((await post('/form', `${form}; charset=windows-1252`, 'a=caf%E9+%80')).text).toBe('{"a":"café €"}');
      expect((await post('/form', form, 'a=caf%E9')).status).toBe(400);
      expect((await ask('/latin')).bytes).toEqual(Buffer.from('café', 'latin1'));
    }));

  test('JSON that is nested past the limit gets 400', () =>
    serve(async ({ post }) => {
      const nested = (depth) => post('/json', 'application/json', '['.repeat(depth) + ']'.repeat(depth));
      expect([(await nested(500)).status, (await nested(501)).status]).toEqual([200, 400]);
      expect(JSON.parse((await nested(200_000)).text).detail).toMatch(/at most 500 levels/);
    }));

  test('a response from fetch() can be returned as it is', () => {
    const packed = zlib.gzipSync('plum '.repeat(300));
    const headers = {
      'content-encoding': 'gzip',
      'content-length': packed.length,
      'set-cookie': ['a=1', 'b=2'],
      vary: 'Cookie',
      'access-control-allow-origin': '*',
    };
    return withUpstream(
      (_request, response) => response.writeHead(203, headers).end(packed),
      (upstream) =>
        serve(async ({ ask }) => {
          const relayed = await ask(`/relay?to=${upstream}`, { headers: { origin: FRONT } });
          expect([relayed.status, relayed.text, relayed.headers['content-encoding']]).toEqual([
            203,
            'plum '.repeat(300),
            undefined,
          ]);
          expect(relayed.headers).toMatchObject({ 'set-cookie': ['a=1', 'b=2'], 'access-control-allow-origin': FRONT });
          expect(relayed.headers.vary.split(', ').sort()).toEqual(['Cookie', 'Origin']);
          expect((await ask(`/relay?to=${upstream}`, { method: 'HEAD' })).status).toBe(203);
        }),
    );
  });

  test("an error drops the failed answer's headers and keeps those of CORS, and Vary is merged", () =>
    serve(async ({ ask }) => {
      const { status, headers, text } = await ask('/broken', { headers: { origin: FRONT } });
      expect([status, headers['cache-control'], headers['content-encoding']]).toEqual([500, undefined, undefined]);
      expect(headers).toMatchObject({ 'access-control-allow-origin': FRONT, vary: 'Origin' });
      expect(JSON.parse(text)).toEqual({
        type: 'about:blank',
        title: 'Internal Server Error',
        status: 500,
        instance: '/broken',
      });
      expect((await ask('/vary', { headers: { origin: FRONT } })).headers.vary.split(', ').sort()).toEqual([
        'Accept-Language',
        'Origin',
      ]);
    }));

  test('a wrong path is 404, a wrong verb 405, and a body past the limit 413', () =>
    serve(
      async ({ ask, post }) => {
        const wrong = await ask('/values', { method: 'DELETE' });
        expect([(await ask('/none')).status, wrong.status, wrong.headers.allow]).toEqual([
          404,
          405,
          'GET, HEAD, OPTIONS',
        ]);
        expect((await post('/json', 'application/json', `"${'x'.repeat(2000)}"`)).status).toBe(413);
      },
      { 'server.max-http-request-body-size': '1KB' },
    ));

  test('one guard can stand in front of routes, endpoints and paths that nothing has', () =>
    serve(async ({ ask }) => {
      for (const path of ['/values', '/status', '/none'])
        expect((await ask(path, { headers: { 'x-intruder': '1' } })).status).toBe(401);
      expect((await ask('/status')).text).toBe('up');
    }));

  test('a body that is not read leaves the connection to the next request', () =>
    serve(async ({ ask }) => {
      const agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
      for (const framing of [{}, { 'transfer-encoding': 'chunked' }]) {
        const headers = { 'content-type': 'application/json', ...framing };
        expect(
          (await ask('/private', { method: 'POST', agent, headers, body: `"${'x'.repeat(900_000)}"` })).status,
        ).toBe(401);
        expect(await ask('/text?n=1', { agent })).toMatchObject({ status: 200, reused: true });
      }
      agent.destroy();
    }));

  test('a client that leaves is 499, and its handler does not hold a shutdown to the deadline', () =>
    serve(
      async ({ url, service, seen, context, log }) => {
        const request = http.get(`${url}/stuck`).on('error', () => {});
        await until(() => service.entered);
        request.destroy();
        await until(() => seen.length);
        await context.close();
        expect([seen, /WARN|ERROR/.test(log.text)]).toEqual([[['/stuck', 499, undefined]], false]);
      },
      { 'spring.lifecycle.timeout-per-shutdown-phase': '1h' },
    ));

  test('a stream that fails is a 500 before its first byte, is cut after it, and counts as failed', () =>
    serve(async ({ ask, seen, log }) => {
      const early = await ask('/stream?n=0', { headers: { origin: FRONT } });
      expect([early.status, JSON.parse(early.text).status, early.headers['access-control-allow-origin']]).toEqual([
        500,
        500,
        FRONT,
      ]);
      await expect(ask('/stream?n=2')).rejects.toThrow('aborted');
      await until(() => seen.length === 2);
      expect(seen).toEqual(Array(2).fill(['/stream', 500, 'disk gone']));
      expect(log.text).toMatch(/GET \/stream failed in mid-stream\nError: disk gone/);
    }));

  test('compression is off by default, and then takes what is listed and long enough', async () => {
    const headers = { 'accept-encoding': 'gzip' };
    await serve(async ({ ask }) => expect((await ask('/text?n=5000', { headers })).text).toHaveLength(5000));
    await serve(
      async ({ ask }) => {
        const packed = await ask('/text?n=5000', { headers });
        expect([packed.headers['content-encoding'], String(zlib.gunzipSync(packed.bytes))]).toEqual([
          'gzip',
          'x'.repeat(5000),
        ]);
        expect(packed.headers.vary.split(', ').sort()).toEqual(['Accept-Encoding', 'Origin']);
        expect((await ask('/text?n=99', { headers })).text).toHaveLength(99);
        expect(await ask('/text?n=5000')).toMatchObject({
          text: 'x'.repeat(5000),
          headers: { vary: expect.stringContaining('Accept-Encoding') },
        });
        const json = {
          method: 'POST',
          headers: { ...headers, 'content-type': 'application/json' },
          body: `["${'x'.repeat(5000)}"]`,
        };
        expect((await ask('/json', json)).text).toBe(json.body);
      },
      { 'server.compression': { enabled: true, 'mime-types': 'text/*', 'min-response-size': 100 } },
    );
  });
}
