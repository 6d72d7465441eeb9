import { EventEmitter, on } from 'node:events';
import { Readable } from 'node:stream';
import { Lazy, Scope } from '@vernal/boot';
import {
  FastifyCustomizer,
  GetMapping,
  HttpStatus,
  PathVariable,
  PostMapping,
  ProblemDetail,
  RequestBody,
  RequestSignal,
  Res,
  ResponseEntity,
  ResponseStatus,
  ResponseStatusError,
  RestController,
  ServerSentEvent,
} from '../index';
import { gate, serve } from '../web.fixture';

/** A controller whose `/{name}` answers with what that function returns. */
function answering(results, options = {}) {
  @RestController()
  class Answers {
    @GetMapping('/{name}', options) get(@PathVariable() name: string, @RequestSignal() signal) {
      return results[name](signal);
    }
  }
  return Answers;
}

async function* yielding(...items) {
  yield* items;
}

test.each([
  ['an object', () => ({ a: 1 }), 'application/json', { a: 1 }],
  ['a promise', async () => [1], 'application/json', [1]],
  ['false', () => false, 'application/json', false],
  ['text', () => '<b>', 'text/plain', '<b>'],
  ['nothing', () => undefined, undefined, ''],
  ['a promise of null', async () => null, undefined, ''],
  ['a Map', () => new Map([['a', 1]]), 'application/json', { a: 1 }],
  ['a Set', () => new Set([1]), 'application/json', [1]],
  ['bytes', () => Buffer.from('hi'), 'application/octet-stream', 'hi'],
  ['a Blob', () => new Blob(['a,b'], { type: 'text/csv' }), 'text/csv', 'a,b'],
  ['a Node stream', () => Readable.from(['a', 'b'], { objectMode: false }), 'application/octet-stream', 'ab'],
  ['a stream of objects', () => Readable.from([{ a: 1 }]), 'application/x-ndjson', '{"a":1}\n'],
  ['a web stream', () => new Response('web').body, 'application/octet-stream', 'web'],
  ['a Response', () => Response.json({ a: 1 }), 'application/json', { a: 1 }],
  ['an async generator of text', () => yielding('a', 'b'), 'text/plain', 'ab'],
  ['an async generator of values', () => yielding(1, null), 'application/x-ndjson', '1\nnull\n'],
])('a handler can return %s', (_what, result, type, body) =>
  serve([answering({ result })], async ({ call }) => {
    const response = await call('/result');
    expect([response.status, response.headers['content-type']?.split(';')[0], response.body]).toEqual([
      200,
      type,
      body,
    ]);
  }),
);

test('an entity brings its status and headers, and a problem its own', () => {
  const results = {
    created: () => ResponseEntity.created('/books/é 1').header('X-Tag', 'a').header('x-tag', 'b').body({ id: 1 }),
    absent: () => ResponseEntity.of(undefined),
    problem: () => ProblemDetail.forStatusAndDetail(409, 'Out').setProperty('due', 3).setProperty('status', 1),
    tagged: () => ResponseEntity.ok('text').eTag('v1'),
  };
  return serve([answering(results)], async ({ call }) => {
    expect(await call('/created')).toMatchObject({
      status: 201,
      headers: { location: '/books/%C3%A9%201', 'x-tag': 'a, b' },
      body: { id: 1 },
    });
    expect(await call('/absent')).toMatchObject({ status: 404, body: '' });
    expect((await call('/problem')).body).toEqual({
      type: 'about:blank',
      title: 'Conflict',
      status: 409,
      detail: 'Out',
      instance: '/problem',
      due: 3,
    });
    expect((await call('/tagged', { headers: { 'if-none-match': '"v0", W/"v1"' } })).status).toBe(304);
    expect((await call('/tagged', { headers: { 'if-none-match': '"v0"' } })).body).toBe('text');
  });
});

test('@ResponseStatus, consumes and produces are honoured', () => {
  @RestController()
  class Notes {
    @PostMapping('/', { consumes: 'text/*', produces: ['text/html', 'text/csv'] })
    @ResponseStatus(HttpStatus.CREATED)
    add(@RequestBody() text: string) {
      return text;
    }
  }
  return serve([Notes], async ({ call }) => {
    const post = (type, accept) => call('/', { method: 'POST', body: 'x', headers: { 'content-type': type, accept } });
    expect(await post('text/markdown', 'text/*;q=0.5, text/csv')).toMatchObject({
      status: 201,
      headers: { 'content-type': 'text/csv; charset=utf-8', vary: 'Accept' },
    });
    expect((await post('image/png', '*/*')).status).toBe(415);
    expect((await post('text/plain', 'image/*, text/*;q=0')).status).toBe(406);
  });
});

test('a handler that takes the reply may add to it or send it, also while a hook delays the sending', () => {
  class SlowHook extends FastifyCustomizer {
    customize(app) {
      app.addHook('onSend', () => new Promise((resolve) => setImmediate(resolve)));
    }
  }
  @RestController()
  class Replies {
    @GetMapping('/adds') adds(@Res() reply) {
      reply.header('x-a', '1');
      return 'added';
    }
    @GetMapping('/sends') sends(@Res() reply) {
      reply.code(202).send('sent');
    }
    @GetMapping('/async') async sendsAsync(@Res() reply) {
      reply.send('async');
    }
    @GetMapping('/later') later(@Res() reply) {
      setImmediate(() => reply.send('later'));
      return reply;
    }
  }
  return serve([Replies, SlowHook], async ({ call, log }) => {
    expect(await call('/adds')).toMatchObject({ headers: { 'x-a': '1' }, body: 'added' });
    expect(await call('/sends')).toMatchObject({ status: 202, body: 'sent' });
    expect([(await call('/async')).body, (await call('/later')).body]).toEqual(['async', 'later']);
    expect(log.text).not.toMatch(/WARN|ERROR/);
  });
});

test('events flow as they come, and a client that leaves ends their source', () => {
  const source = new EventEmitter();
  const left = gate();
  source.on('removeListener', (name) => name === 'news' && left.open());
  const results = {
    live: () => on(source, 'news'),
    named: () => yielding(new ServerSentEvent('a\nb', { event: 'x\ndata: y', id: 1 })),
  };
  return serve([answering(results, { produces: 'text/event-stream' })], async ({ call, url, log }) => {
    expect((await call('/named')).body).toBe('event: x data: y\nid: 1\ndata: a\ndata: b\n\n');
    const reader = (await fetch(`${url}/live`)).body.getReader();
    source.emit('news', 'first');
    expect(Buffer.from((await reader.read()).value).toString()).toBe('data: ["first"]\n\n');
    await reader.cancel();
    await left;
    expect(log.text).not.toMatch(/WARN|ERROR/);
  });
});

test('HEAD does not read a stream, which Fastify would drain for ever', () => {
  const endless = new Readable({ read: jest.fn() });
  const read = jest.fn();
  async function* counting() {
    yield read();
  }
  return serve([answering({ node: () => endless, generator: counting })], async ({ call }) => {
    for (const path of ['/node', '/generator']) {
      const { status, headers } = await call(path, { method: 'HEAD' });
      expect([status, headers['content-length']]).toEqual([200, undefined]);
    }
    expect([endless.destroyed, read.mock.calls]).toEqual([true, []]);
  });
});

test('a stream that fails gets a 500 before its first byte, and is cut and logged after it', () => {
  async function* failing(...items) {
    yield* items;
    await new Promise(setImmediate);
    throw new Error('disk gone');
  }
  return serve([answering({ early: () => failing(), late: () => failing('a') })], async ({ call, log }) => {
    expect((await call('/early')).body).toMatchObject({ status: 500 });
    await expect(call('/late')).rejects.toThrow();
    expect(log.text).toMatch(/GET \/late failed in mid-stream\nError: disk gone/);
  });
});

test('a handler that takes too long gets 503 and its signal aborts, also after a body was read', () => {
  const aborted = gate();
  @RestController()
  class Slow {
    @PostMapping() async wait(@RequestBody() _body, @RequestSignal() signal) {
      signal.addEventListener('abort', aborted.open);
      await aborted;
      return 'late';
    }
  }
  return serve([Slow, { 'spring.mvc.async.request-timeout': '20ms' }], async ({ call }) => {
    expect((await call('/', { json: {} })).body).toMatchObject({ status: 503 });
    await aborted;
  });
});

test('a prototype controller is made for each request, and a lazy one for the first', () => {
  let made = 0;
  @RestController()
  @Scope('prototype')
  class Fresh {
    id = ++made;
    @GetMapping('/fresh') get() {
      return this.id;
    }
  }
  @RestController()
  @Lazy()
  class Late {
    id = ++made;
    @GetMapping('/late') get() {
      return this.id;
    }
  }
  return serve([Fresh, Late], async ({ call }) => {
    const ids = [];
    for (const path of ['/fresh', '/fresh', '/late', '/late']) ids.push((await call(path)).body);
    expect(ids).toEqual([1, 2, 3, 3]);
  });
});

test('a method that is installed on the instance, as advice is, is the one that runs', () => {
  const Answers = answering({});
  return serve([Answers], async ({ call, context }) => {
    context.getBean(Answers).get = (name) => `advised ${name}`;
    expect((await call('/x')).body).toBe('advised x');
  });
});

test.each([
  ['an iterator', () => new Map([[1, { a: 1 }]]).values(), undefined, '[{"a":1}]'],
  ['a bigint', () => -(2n ** 64n), undefined, '-18446744073709551616'],
  ['a number as text', () => 1.5, 'text/plain', '1.5'],
  ['a boolean in an entity', () => ResponseEntity.ok(false).contentType('text/plain'), undefined, 'false'],
  ['values as one document', () => yielding({ n: 1n }, null), 'application/json', '[{"n":1},null]'],
  ['words as one document', () => yielding('a', 'b'), 'application/json', '["a","b"]'],
  ['nothing as one document', () => yielding(), 'application/json', '[]'],
  ['a document in pieces', () => yielding('{"a":', 1, '}'), 'application/json', '{"a":1}'],
  ['JSON in another charset', () => ['é€'], 'application/json;charset=US-ASCII', '["\\u00e9\\u20ac"]'],
  ['a stream in another charset', () => yielding('é', '€'), 'text/csv;charset=windows-1252', '\xe9\x80'],
])('%s is sent as it is meant', (_what, result, produces, expected) =>
  serve([answering({ result }, { produces })], async ({ url }) => {
    expect(Buffer.from(await (await fetch(`${url}/result`)).arrayBuffer()).toString('latin1')).toBe(expected);
  }),
);

test.each([
  [
    'a character that its charset lacks',
    () => ResponseEntity.ok('€').contentType('text/plain;charset=ISO-8859-1'),
    /cannot be sent as iso-8859-1/,
  ],
  ['a promise that was not awaited', () => ({ user: Promise.resolve(1) }), /"user" in the response is a promise/],
  ['a Map whose keys are objects', () => new Map([[{}, 1]]), /keys are objects/],
])('%s is an error, which takes back the headers of its entity', (_what, result, logged) => {
  const wrapped = () => {
    const body = result();
    return (body instanceof ResponseEntity ? body : ResponseEntity.ok(body))
      .header('x-total', 1)
      .header('set-cookie', 'a=1');
  };
  return serve([answering({ wrapped })], async ({ call, log }) => {
    const { status, headers } = await call('/wrapped');
    expect([status, headers['x-total'], headers['set-cookie']]).toEqual([500, undefined, undefined]);
    expect(log.text).toMatch(logged);
  });
});

test("a customizer's serializer, and a response schema that its hook adds, keep their say", async () => {
  const customizer = (customize) =>
    class Own extends FastifyCustomizer {
      customize = customize;
    };
  const schema = { response: { 200: { type: 'object', properties: { a: { type: 'number' } } } } };
  for (const [customize, expected] of [
    [(app) => app.setReplySerializer(() => '"own"'), 'own'],
    [(app) => app.addHook('onRoute', (route) => void (route.schema = structuredClone(schema))), { a: 1 }],
  ]) {
    await serve([answering({ result: () => ({ a: 1, b: 2 }) }), customizer(customize)], async ({ call }) =>
      expect((await call('/result')).body).toEqual(expected),
    );
  }
});

test("a customizer's parser for all types is not replaced", () => {
  class Any extends FastifyCustomizer {
    customize(app) {
      app.addContentTypeParser('*', { parseAs: 'string' }, async (_request, text) => ({ text }));
    }
  }
  @RestController()
  class Echo {
    @PostMapping() echo(@RequestBody() body) {
      return body;
    }
  }
  return serve([Echo, Any], async ({ call }) => {
    expect((await call('/', { method: 'POST', body: 'x', headers: { 'content-type': 'text/csv' } })).body).toEqual({
      text: 'x',
    });
  });
});

test('headers by themselves are a response without a body', () =>
  serve([answering({ result: () => new Headers({ 'x-a': '1' }) })], async ({ call }) =>
    expect(await call('/result')).toMatchObject({ body: '', headers: { 'x-a': '1' } }),
  ));

test('an error whose cause has a status is answered with that', () => {
  const result = () => Promise.reject(new Error('outer', { cause: new ResponseStatusError(404, 'No such book') }));
  return serve([answering({ result })], async ({ call }) =>
    expect((await call('/result')).body).toMatchObject({ status: 404, detail: 'No such book' }),
  );
});
