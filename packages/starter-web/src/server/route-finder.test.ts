import { scratchFolder } from '#testing/scratch';
import { exchange } from '#testing/http';
import { RequestMappings } from '@vernal/boot';
import {
  FastifyCustomizer,
  GetMapping,
  HandlerInterceptor,
  MediaType,
  PathVariable,
  PostMapping,
  Req,
  RequestBody,
  RequestParam,
  RequestPart,
  RestController,
  WebSocketMapping,
} from '../index';
import { answersOf, expectAnswers, named, serve, webWith } from '../web.fixture';

test('a plain route has no hook and no constraint, whatever the routes beside it need', () => {
  let printed;
  class Printer extends FastifyCustomizer {
    customize(app) {
      app.addHook(
        'onListen',
        async () => (printed = app.printRoutes({ method: 'GET', includeHooks: true, commonPrefix: false })),
      );
    }
  }
  @RestController()
  class Covers {
    @PostMapping('/covers') upload(@RequestPart() _file) {}
  }
  @WebSocketMapping('/news')
  class News {
    handleTextMessage() {}
  }
  const Routes = named({ plain: { path: '/plain/{id}' }, a: { path: '/x', params: 'a' }, b: { path: '/x' } });
  return serve([Routes, Covers, News, Printer], () => {
    const lines = printed.split(/^(?=[├└])/m);
    expect(lines.find((line) => line.includes('/plain')).trim()).toMatch(/\/plain\/:id \(GET\)$/);
    expect(lines.find((line) => line.includes('/x'))).toContain('vernalChoice');
  });
});

describe('by path', () => {
  test('regular expressions share a position, and what all turn down goes on', () =>
    expectAnswers(
      [
        named({
          any: { path: '/owls/{other}' },
          id: { path: '/owls/{id:[0-9]+}' },
          uuid: { path: '/owls/{id:[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}}' },
          word: { path: '/owls/{name:\\p{L}+}' },
          slug: { path: '/owls/{slug:[a-z]+(-[a-z]+)+}' },
          literal: { path: '/owls/7' },
          feed: { path: '/owls/{id:\\d+}/food', method: 'POST' },
          rest: { path: '/owls/**' },
        }),
      ],
      {
        '/owls/12': 'id',
        '/owls/7': 'literal',
        '/owls/123e4567-e89b-12d3-a456-426614174000': 'uuid',
        '/owls/Сова': 'word',
        '/owls/barn-owl': 'slug',
        '/owls/a_1': 'any',
        '/owls/': 'rest',
        '/owls': 'rest',
        '/owls/1/food': 'rest',
        'POST /owls/1/food': 'feed',
        'POST /owls/x/food': 405,
        '/owlsx': 404,
      },
    ));

  test('a segment may hold several variables, which hooks see too, and the longer text wins', () => {
    @RestController()
    class Jars {
      @GetMapping('/{name:[a-z-]+}-{version:\\d\\.\\d\\.\\d}{ext:\\.[a-z]+}') jar(
        @Req() { seen },
        @PathVariable() ext: string,
      ) {
        return [seen, ext];
      }
      @GetMapping('/{name}.gz') gz() {
        return 'gz';
      }
      @GetMapping('/{name}.tar.gz') tar() {
        return 'tar';
      }
      @GetMapping('/log*') log() {
        return 'log';
      }
    }
    class Peek extends FastifyCustomizer {
      customize(app) {
        app.addHook(
          'onRequest',
          async (request) => void (request.seen = `${request.params.name} ${request.params.version}`),
        );
      }
    }
    return expectAnswers([Jars, Peek], {
      '/my-lib-3.0.5.jar': ['my-lib 3.0.5', '.jar'],
      '/a.tar.gz': 'tar',
      '/a.gz': 'gz',
      '/log': 'log',
      '/logs': 'log',
      '/x': 404,
    });
  });

  test('a catch-all has its 405s, and its variable may be empty', () => {
    @RestController()
    class Files {
      @GetMapping('/docs/{*rest}') docs(@PathVariable() rest: string) {
        return [rest];
      }
      @GetMapping('/wiki/{*page}') wiki(@PathVariable() page = 'home') {
        return [page];
      }
    }
    return expectAnswers([Files], {
      '/docs': [''],
      '/docs/': [''],
      '/docs/a/b': ['a/b'],
      '/wiki': ['home'],
      'PUT /docs/a': 405,
      'PUT /docs': 405,
      'PUT /other': 404,
    });
  });

  test("'' and '/' each get their own, and '/' alone gets both, behind the same guards", async () => {
    const both = { '/owls': 'list', '/owls/': 'list' };
    await expectAnswers([named({ list: { path: ['', '/'] } }, { path: '/owls' })], both);
    await expectAnswers([named({ slash: { path: '/' }, bare: { path: '' } }, { path: '/owls' })], {
      '/owls': 'bare',
      '/owls/': 'slash',
    });
    await expectAnswers([named({ list: {} }, { path: '/owls' })], { '/owls': 'list', '/owls/': 404 });
    const Slash = named({ list: { path: '/' } }, { path: '/owls' });
    await serve([Slash], async ({ call, context }) => {
      expect(await answersOf(call, both)).toEqual(both);
      expect(
        context
          .getBean(RequestMappings)
          .list()
          .map(({ path }) => path),
      ).toEqual(['/owls']);
    });
    class Guard extends HandlerInterceptor {
      pathPatterns = ['/owls'];
      preHandle() {
        return false;
      }
    }
    await expectAnswers([Slash, Guard], { '/owls': 403, '/owls/': 403 });
  });

  test("the context path, static files and a customizer's router options all still apply", () => {
    class Lenient extends FastifyCustomizer {
      customizeOptions({ routerOptions }) {
        Object.assign(routerOptions, { ignoreTrailingSlash: true, caseSensitive: false, ignoreDuplicateSlashes: true });
      }
      customize() {}
    }
    const parts = [
      named({ id: { path: '/owls/{id:\\d+}' }, slash: { path: ['/list', '/'] } }),
      Lenient,
      { 'server.servlet.context-path': '/app' },
    ];
    const expected = { '/APP//Owls/1/': 'id', '/app/owls/barn.txt': 'file', '/owls/1': 404, '/app/list/': 'slash' };
    const runner = webWith(parts).withClasspath(scratchFolder({ 'static/owls/barn.txt': 'file' }));
    return serve([], async ({ call }) => expect(await answersOf(call, expected)).toEqual(expected), runner);
  });

  test.each(['(a+)+b', '(\\w+\\s?)*', '(-[\\w-]+)*', '(a|b+)*', '\\p{Nonsense}', '[a-'])(
    '%s stops the start',
    async (regex) => {
      expect((await webWith([named({ bad: { path: `/{x:${regex}}` } })]).runAndFail()).message).toMatch(
        /cannot be read/,
      );
    },
  );
});

describe('by condition', () => {
  test('params: more conditions win, then a value, and none met is 400', () =>
    expectAnswers(
      [
        named({
          plain: { path: '/a' },
          named: { path: '/a', params: 'view' },
          valued: { path: '/a', params: 'view=full' },
          two: { path: '/a', params: ['view', 'mode!=x'] },
          only: { path: '/b', params: ['key=${wanted:1}', '!other'] },
          narrow: { path: '/c/d', params: 'x' },
          wide: { path: '/c/{any}' },
        }),
      ],
      {
        '/a': 'plain',
        '/a?view&mode=x': 'named',
        '/a?view=full&mode=x': 'valued',
        '/a?view=full': 'two',
        '/b?key=2&key=1': 'only',
        '/b?key=2': 400,
        '/b?key=1&other': 400,
        '/c/d?x': 'narrow',
        '/c/d': 'wide',
      },
    ));

  test("headers add to the class's, and a refusal does not give their values away", () =>
    serve(
      [named({ one: { headers: 'X-Version=1' }, two: { headers: 'x-version=2' } }, { headers: 'x-key=s3cret' })],
      async ({ call }) => {
        const ask = (headers) => call('/', { headers });
        expect((await ask({ 'x-version': '2', 'x-key': 's3cret' })).body).toBe('two');
        const refused = await ask({ 'x-version': '2' });
        expect([refused.status, JSON.stringify(refused.body).includes('s3cret')]).toEqual([404, false]);
      },
    ));

  test('consumes: the most precise type wins, and each handler has its own parser', () => {
    @RestController()
    class Inbox {
      @PostMapping({ consumes: MediaType.APPLICATION_JSON_VALUE }) json(@RequestBody() body) {
        return ['json', body];
      }
      @PostMapping({ consumes: 'application/*+json' }) suffix(@RequestBody() body) {
        return ['suffix', body];
      }
      @PostMapping({ consumes: 'application/vnd.a+json;version=2' }) second() {
        return ['second'];
      }
      @PostMapping({ headers: 'content-type=text/*' }) text(@RequestBody() body: string) {
        return ['text', body];
      }
      @PostMapping('/not', { consumes: '!text/plain' }) not(@RequestBody() body: string) {
        return [body];
      }
    }
    return serve([Inbox], async ({ call }) => {
      const post = (type, path = '/') => call(path, { method: 'POST', body: '[1]', headers: { 'content-type': type } });
      expect((await post('Application/JSON; charset=utf-8')).body).toEqual(['json', [1]]);
      expect((await post('application/vnd.a+json;version=1')).body).toEqual(['suffix', [1]]);
      expect((await post('application/vnd.a+json; version=2')).body).toEqual(['second']);
      expect((await post('text/csv')).body).toEqual(['text', '[1]']);
      expect([
        (await post('image/png')).status,
        (await post('text/plain', '/not')).status,
        (await post('image/png', '/not')).status,
      ]).toEqual([415, 415, 200]);
    });
  });

  test.each([
    ['text/csv', 'csv', 'text/csv'],
    ['text/html;q=0.5, text/csv;q=0.9', 'csv', 'text/csv'],
    ['text/csv, text/html', 'csv', 'text/csv'],
    ['text/*, text/html', 'html', 'text/html'],
    ['*/*', 'html', 'text/html'],
    ['text/html;q=0, */*;q=0.1', 'csv', 'text/csv'],
    ['application/hal+json', 'suffix', 'application/hal+json'],
    ['application/json', 'suffix', 'application/json'],
    ['image/png', 406, 'application/problem+json'],
  ])('produces: %s is answered by %s', (accept, expected, type) =>
    serve(
      [
        named({
          html: { produces: 'text/html' },
          csv: { produces: 'text/csv' },
          suffix: { produces: 'application/*+json' },
        }),
      ],
      async ({ url }) => {
        const { status, text, headers } = await exchange(url, { headers: { accept } });
        expect([status === 200 ? text : status, headers['content-type'].split(';')[0], headers.vary]).toEqual([
          expected,
          type,
          'Accept',
        ]);
      },
    ),
  );

  test('a suffix with a wildcard admits its plain type, and no other', () =>
    serve([named({ json: { produces: 'application/json' } })], async ({ url }) => {
      const statusOf = async (accept) => (await exchange(url, { headers: { accept } })).status;
      const accepts = ['application/*+json', 'application/*+xml', 'text/*+json', 'application/hal+json'];
      expect(await Promise.all(accepts.map(statusOf))).toEqual([200, 406, 406, 406]);
    }));

  test('under */* the result decides, whatever a browser would like', () =>
    serve([named({ any: { produces: '*/*' } })], async ({ call }) => {
      expect(await call('/', { headers: { accept: 'text/html' } })).toMatchObject({
        body: 'any',
        headers: { 'content-type': 'text/plain; charset=utf-8' },
      });
    }));

  test('a verb that is named beats none, and HEAD follows the choice of GET', () =>
    serve(
      [named({ any: { method: [], params: 'a' }, get: { params: 'b' }, long_name: { params: ['b', 'c'] } })],
      async ({ call }) => {
        expect([(await call('/?a&b')).body, (await call('/?a&b', { method: 'PUT' })).body]).toEqual(['get', 'any']);
        expect((await call('/?b&c', { method: 'HEAD' })).headers['content-length']).toBe('9');
      },
    ));

  test("a form's fields meet params, as the query's do", () => {
    @RestController()
    class Form {
      @PostMapping({ params: 'save' }) save(@RequestParam() title: string) {
        return `save ${title}`;
      }
      @PostMapping({ params: 'drop' }) drop(@RequestParam() title: string) {
        return `drop ${title}`;
      }
      @PostMapping() other() {
        return 'other';
      }
    }
    return serve([Form], async ({ call }) => {
      const post = async (body) => (await call('/', { method: 'POST', body: new URLSearchParams(body) })).body;
      expect([await post('title=a&save='), await post('title=b&drop='), await post('title=c')]).toEqual([
        'save a',
        'drop b',
        'other',
      ]);
    });
  });

  test('a form that is read after the choice cannot reach the wrong handler', () =>
    serve([named({ save: { method: 'POST', params: 'save' }, other: { method: 'POST' } })], async ({ url }) => {
      const post = (body, framing) =>
        exchange(url, {
          method: 'POST',
          body,
          headers: { 'content-type': MediaType.APPLICATION_FORM_URLENCODED, ...framing },
        });
      const chunked = { 'transfer-encoding': 'chunked' };
      expect([(await post('save=', chunked)).status, (await post('a=', chunked)).text]).toEqual([400, 'other']);
      expect([(await post(`a=${'x'.repeat(300_000)}&save=`, {})).text, (await post('save=%E9', {})).status]).toEqual([
        'save',
        400,
      ]);
    }));

  test('the same conditions in another order are a conflict, and an option that means nothing is named', async () => {
    expect(
      (await webWith([named({ a: { params: ['x', 'y'] }, b: { params: ['y', 'x'] } })]).runAndFail()).message,
    ).toMatch(/has two handlers/);
    await serve([named({ a: { consume: 'text/csv' } })], ({ log }) =>
      expect(log.text).toMatch(/WARN.*Named\.a has the option "consume"/),
    );
  });
});
