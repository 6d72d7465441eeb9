import { Order } from '@vernal/boot';
import {
  ControllerAdvice,
  ExceptionHandler,
  FastifyCustomizer,
  GetMapping,
  InvalidRequestError,
  PathVariable,
  ProblemDetail,
  RequestParam,
  Res,
  ResponseEntity,
  ResponseStatus,
  ResponseStatusException,
  RestController,
  RestControllerAdvice,
} from '../index';
import { serve } from '../web.fixture';

class LibraryError extends Error {}
class OverdueError extends LibraryError {}
@ResponseStatus(410)
class GoneError extends Error {}

const fail = (error) => {
  throw error;
};
const circular = {};
circular.self = circular;

const failures = {
  sync: () => fail(new Error('secret')),
  async: async () => fail(new Error('secret')),
  text: () => fail('secret'),
  nothing: async () => fail(undefined),
  upstream: () => fail(Object.assign(new Error('secret'), { statusCode: 401 })),
  explicit: () => fail(new ResponseStatusException(500, 'secret')),
  circular: () => circular,
  header: () => ResponseEntity.ok('x').header('x-name', 'secret\r\nset-cookie: a=1'),
  errorHeader: () => fail(new ResponseStatusException(400, 'x', { headers: { 'x-name': 'secret\n' } })),
  status: () => ResponseEntity.status(1000),
  teapot: () => fail(new ResponseStatusException(418, 'No coffee', { headers: { 'retry-after': 5 } })),
  exposed: () => fail(Object.assign(new Error('Log in'), { statusCode: 401, expose: true })),
  gone: () => fail(new GoneError('Pulped')),
  library: () => fail(new LibraryError('closed')),
  overdue: async () => fail(new OverdueError('late')),
  wrapped: () => fail(new Error('outer', { cause: new OverdueError('inner') })),
  range: () => fail(new RangeError('far')),
};

@RestController()
class Failing {
  @GetMapping('/{name}') get(@PathVariable() name: string, @RequestParam('n') _n = 1) {
    return failures[name]();
  }
}

test.each(['sync', 'async', 'text', 'nothing', 'upstream', 'explicit', 'circular', 'header', 'errorHeader', 'status'])(
  'a 500 hides its message and is logged once, without the query: %s',
  (name) =>
    serve([Failing], async ({ call, log }) => {
      const { status, headers, body } = await call(`/${name}?token=t0k`);
      expect([status, headers['content-type']]).toEqual([500, 'application/problem+json; charset=utf-8']);
      expect(body).toEqual({ type: 'about:blank', title: 'Internal Server Error', status: 500, instance: `/${name}` });
      expect(log.events.filter(({ level }) => level === 'error').map(({ message }) => message)).toEqual([
        `GET /${name} failed`,
      ]);
    }),
);

test('an error that carries a status on purpose is answered with it, and not logged', () =>
  serve([Failing], async ({ call, log }) => {
    expect(await call('/teapot')).toMatchObject({
      status: 418,
      headers: { 'retry-after': '5' },
      body: { detail: 'No coffee' },
    });
    expect((await call('/exposed')).body).toMatchObject({ status: 401, detail: 'Log in' });
    expect((await call('/gone')).body).toMatchObject({ status: 410, detail: 'Pulped' });
    expect(log.text).not.toMatch(/ERROR/);
  }));

test("a plugin's refusal keeps its status, and its schema errors name their fields", () => {
  class Guard extends FastifyCustomizer {
    customize(app) {
      app.get('/p/limited', { onRequest: async () => fail({ statusCode: 429, message: 'Slow down' }) }, () => '');
      app.get('/p/schema', { schema: { querystring: { type: 'object', required: ['q'] } } }, () => '');
    }
  }
  return serve([Guard], async ({ call }) => {
    expect((await call('/p/limited')).body).toMatchObject({ status: 429, detail: 'Slow down' });
    expect((await call('/p/schema')).body.errors).toMatchObject([{ in: 'query', field: 'q' }]);
  });
});

test('the handler of the nearest class wins, and a cause is looked at after the error', () => {
  @RestControllerAdvice()
  class Advice {
    @ExceptionHandler(LibraryError) @ResponseStatus(503) general(error, request) {
      return { general: error.message, url: request.url };
    }
    @ExceptionHandler() async overdue(error: OverdueError) {
      return ProblemDetail.forStatusAndDetail(402, error.message);
    }
    @ExceptionHandler(InvalidRequestError) invalid({ errors }) {
      return ResponseEntity.status(422).body(errors.map(({ field }) => field));
    }
  }
  return serve([Failing, Advice], async ({ call }) => {
    expect(await call('/library')).toMatchObject({ status: 503, body: { general: 'closed', url: '/library' } });
    expect((await call('/overdue')).body).toMatchObject({ status: 402, detail: 'late' });
    expect((await call('/wrapped')).body).toMatchObject({ status: 402, detail: 'inner' });
    expect(await call('/sync?n=x')).toMatchObject({ status: 422, body: ['n'] });
    expect((await call('/range')).status).toBe(500);
  });
});

test("a controller's own handler comes first, and then the advice that applies, in order", () => {
  @RestController()
  class Own extends Failing {
    @ExceptionHandler(RangeError) own() {
      return 'own';
    }
  }
  @ControllerAdvice()
  @Order(3)
  class Last {
    @ExceptionHandler(OverdueError, RangeError) handle() {
      return 'last';
    }
  }
  @ControllerAdvice({ assignableTypes: [Failing] })
  @Order(2)
  class Second {
    @ExceptionHandler(LibraryError) handle() {
      return 'second';
    }
  }
  @ControllerAdvice({ assignableTypes: [Last] })
  @Order(1)
  class Elsewhere {
    @ExceptionHandler(Error) handle() {
      return 'elsewhere';
    }
  }
  return serve([Own, Last, Second, Elsewhere], async ({ call }) => {
    expect([(await call('/range')).body, (await call('/overdue')).body]).toEqual(['own', 'second']);
  });
});

test('an exception handler may throw: the same error, another with a status, or by accident', () => {
  @ControllerAdvice()
  class Advice {
    @ExceptionHandler(GoneError) same(error) {
      throw error;
    }
    @ExceptionHandler(LibraryError) translate() {
      throw new ResponseStatusException(409, 'Closed');
    }
    @ExceptionHandler(RangeError) broken() {
      return circular;
    }
  }
  return serve([Failing, Advice], async ({ call, log }) => {
    expect([(await call('/gone')).status, (await call('/library')).status]).toEqual([410, 409]);
    expect(log.text).not.toMatch(/ERROR/);
    expect((await call('/range')).body).toEqual({
      type: 'about:blank',
      title: 'Internal Server Error',
      status: 500,
      instance: '/range',
    });
    expect(log.text).toMatch(/RangeError: far[^]*circular/);
  });
});

test('a problem drops the headers of the response that failed, and one that has begun is cut', () => {
  @RestController()
  class Downloads {
    @GetMapping('/before') before(@Res() reply) {
      reply
        .header('content-disposition', 'attachment')
        .header('cache-control', 'max-age=600')
        .header('x-request-id', '1');
      throw new Error('before');
    }
    @GetMapping('/after') async after(@Res() reply) {
      reply.raw.write('part');
      throw new Error('after');
    }
  }
  return serve([Downloads], async ({ call, log }) => {
    const { headers } = await call('/before');
    expect([headers['content-disposition'], headers['cache-control'], headers['x-request-id']]).toEqual([
      undefined,
      undefined,
      '1',
    ]);
    await expect(call('/after')).rejects.toThrow();
    expect(log.text).toMatch(/GET \/after failed/);
  });
});

test("a library's error goes to the handler for its class before the one for every error, which it may skip", () => {
  class Gone extends Error {
    statusCode = 410;
    expose = true;
  }
  @ControllerAdvice()
  class Advice {
    @ExceptionHandler(Error) any() {
      return 'any';
    }
    @ExceptionHandler(Gone) gone(error) {
      return error.constructor.name;
    }
    @ExceptionHandler(RangeError) range() {
      return 'range';
    }
  }
  @RestController()
  class Failing {
    @GetMapping('/{kind}') fail(@PathVariable() kind: string) {
      if (kind === 'gone') throw new Gone();
      throw Object.assign(new RangeError(), { statusCode: 429, expose: true });
    }
    @GetMapping('/closed') closed() {
      throw Object.assign(new Error(), { statusCode: 403, expose: true, skipsCatchAll: true });
    }
  }
  return serve([Advice, Failing], async ({ call }) => {
    const [gone, other, closed] = [await call('/gone'), await call('/other'), await call('/closed')];
    expect([gone.body, other.body, closed.status]).toEqual(['Gone', 'any', 403]);
  });
});
