import { ApplicationContext, Component, MapPropertySource, RequestMappings, Service } from '@vernal/boot';
import {
  DeleteMapping,
  ExceptionHandler,
  GetMapping,
  PatchMapping,
  PathVariable,
  PostMapping,
  PutMapping,
  Req,
  RequestBody,
  RequestMapping,
  RequestParam,
  RequestScopeAutoConfiguration,
  RestController,
  WebMvcAutoConfiguration,
} from '../index';
import { serve, webWith } from '../web.fixture';

@RestController()
@RequestMapping(['/books', '${old.prefix:/livres}/'])
class Books {
  @GetMapping list() {
    return 'list';
  }
  @PostMapping() add() {
    return 'add';
  }
  @GetMapping('new') fresh() {
    return 'fresh';
  }
  @GetMapping('/{id}') find(@PathVariable() id: string) {
    return `find ${id}`;
  }
  @PutMapping('/:id') put() {
    return 'put';
  }
  @PatchMapping({ path: '/{book-id}' }) patch(@PathVariable('book-id') id: string) {
    return `patch ${id}`;
  }
  @DeleteMapping('/{id}') remove() {
    return 'remove';
  }
}

test('every verb finds its handler, under each prefix', () =>
  serve([Books], async ({ call, context }) => {
    const answers = [];
    for (const line of [
      'GET /books',
      'POST /livres',
      'GET /books/new',
      'GET /books/a%2Fb%20c',
      'PUT /books/1',
      'PATCH /books/2',
      'DELETE /books/1',
    ]) {
      const [method, path] = line.split(' ');
      answers.push((await call(path, { method })).body);
    }
    expect(answers).toEqual(['list', 'add', 'fresh', 'find a/b c', 'put', 'patch 2', 'remove']);
    expect(await call('/books', { method: 'HEAD' })).toMatchObject({ status: 200, headers: { 'content-length': '4' } });
    expect(context.getBean(RequestMappings).list()).toContainEqual({
      method: 'GET',
      path: '/livres/{id}',
      handler: 'Books.find',
    });
  }));

test('a wrong verb gets 405 with the right ones, where Fastify says 404', () =>
  serve([Books], async ({ call }) => {
    const allow = 'GET, HEAD, POST, OPTIONS';
    expect(await call('/books?x=1', { method: 'PUT' })).toMatchObject({
      status: 405,
      headers: { allow },
      body: { instance: '/books' },
    });
    expect(await call('/books', { method: 'OPTIONS' })).toMatchObject({ status: 200, headers: { allow } });
    expect((await call('/nothing')).body).toMatchObject({ status: 404, title: 'Not Found' });
  }));

test('a path variable may be long and may not be empty, where Fastify has it the other way round', () =>
  serve([Books], async ({ call }) => {
    expect((await call(`/books/${'x'.repeat(4000)}`)).status).toBe(200);
    expect((await call('/books/')).status).toBe(404);
  }));

test('a URL that cannot be decoded, and headers that are too large, get problem details too', () =>
  serve([Books], async ({ call }) => {
    expect((await call('/books/%E0%A4')).body).toMatchObject({ type: 'about:blank', status: 400 });
    const large = await call('/books', { headers: { cookie: 'x'.repeat(20_000) } });
    expect(large.body).toMatchObject({ type: 'about:blank', status: 431 });
  }));

test("Spring's patterns reach the router", () => {
  @RestController()
  class Patterns {
    @GetMapping('/n/{id:(\\d\\d)(\\d{2})}/{rest}') digits(@PathVariable() id: number, @PathVariable() rest: string) {
      return [id, rest];
    }
    @GetMapping('/f/{name}.{ext}') file(@PathVariable() name: string, @PathVariable() ext: string) {
      return [name, ext];
    }
    @GetMapping('/jobs/{id}:cancel') cancel(@PathVariable() id: string) {
      return [id];
    }
    @GetMapping('/tree/{*path}') tree(@PathVariable() path = '') {
      return [path];
    }
    @GetMapping('/any/*/café') any() {
      return ['any'];
    }
    @GetMapping(['/page', '/page/{n}']) page(@PathVariable() n = 1) {
      return [n];
    }
  }
  return serve([Patterns], async ({ call }) => {
    const answers = {};
    const expected = {
      '/n/1234/x': [1234, 'x'],
      '/n/123/x': 404,
      '/f/a.tar.gz': ['a.tar', 'gz'],
      '/jobs/7:cancel': ['7'],
      '/jobs/7': 404,
      '/tree/a/b': ['a/b'],
      '/tree': [''],
      '/any/x/café': ['any'],
      '/any/x/y/café': 404,
      '/page': [1],
      '/page/2': [2],
    };
    for (const path of Object.keys(expected)) answers[path] = await call(path).then(({ body }) => body.status ?? body);
    expect(answers).toEqual(expected);
  });
});

test('a mapping without a verb takes those that are left, and HEAD can have its own handler', () => {
  @RestController()
  class Verbs {
    @RequestMapping('/**') any(@Req() request) {
      return `any ${request.method}`;
    }
    @GetMapping('/**') get() {
      return 'get';
    }
    @GetMapping('/x') x() {
      return 'x';
    }
    @RequestMapping('/x', { method: 'HEAD' }) head() {
      return 'head';
    }
  }
  return serve([Verbs, { 'spring.web.cors.allowed-origins': 'https://a.example' }], async ({ call }) => {
    expect([(await call('/')).body, (await call('/a', { method: 'PUT' })).body]).toEqual(['get', 'any PUT']);
    expect((await call('/x', { method: 'HEAD' })).headers['content-length']).toBe('4');
  });
});

test('a subclass inherits mappings and their parameters', () => {
  @RestController()
  @RequestMapping('/comics')
  class Comics extends Books {
    override find(id) {
      return `comic ${id}`;
    }
  }
  return serve([Comics], async ({ call }) => expect((await call('/comics/3')).body).toBe('comic 3'));
});

test('two handlers for one route stop the start, which names both', async () => {
  @RestController()
  class Rival {
    @GetMapping('/books/:isbn') lookUp() {}
  }
  const { message } = await webWith([Books, Rival]).runAndFail();
  expect(message).toMatch(/GET \/books\/:isbn has two handlers[^]*Books\.find[^]*Rival\.lookUp/);
});

test('check() reports every mistake with the wiring errors, and constructs nothing', async () => {
  let constructed = 0;
  class Missing {}
  @Service()
  class Needy {
    constructor(_missing: Missing) {}
  }
  @RestController()
  class Mistakes {
    count = constructed++;
    @GetMapping('/a') unbound(_id: string) {}
    @GetMapping('/b') untyped(@RequestParam('n') _n: number | string) {}
    @GetMapping('/c/{id}') misnamed(@PathVariable('key') _key: string) {}
    @GetMapping('/d/{id') unclosed() {}
    @GetMapping('/e/**/x') wildcard() {}
    @GetMapping('/f/${nothing}') placeholder() {}
    @GetMapping('/g') body(@RequestBody() _body) {}
    @GetMapping('/h', { params: '!x=1' }) condition() {}
    @ExceptionHandler() vague(_error) {}
  }
  @Component()
  class Plain {
    @GetMapping('/p') get() {}
  }
  @RestController('/cats')
  class Cats {
    @GetMapping() get() {}
  }

  const context = new ApplicationContext();
  context
    .getEnvironment()
    .getPropertySources()
    .addFirst(new MapPropertySource('test', { 'spring.main.web-application-type': 'servlet' }));
  context.register(Needy, Mistakes, Plain, Cats, RequestScopeAutoConfiguration, WebMvcAutoConfiguration);
  const { errors } = await context.check().catch((error) => error);
  expect(
    errors.slice(0, -1).map(({ code, description, action }) => `${code}: ${description}\n${action}`),
  ).toMatchSnapshot();
  expect(errors.at(-1).message).toMatch(/Missing/);
  expect(errors[0].place.file).toBe(__filename);
  expect(constructed).toBe(0);
});
