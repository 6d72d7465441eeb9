import path from 'node:path';
import { application } from '#testing/application';
import { replaceBean, springBootTest, webMvcTest } from '../index';

const imports = `import { AutoConfiguration, Bean, Service, SpringApplication, SpringBootApplication, token } from '@vernal/boot';
  import { ControllerAdvice, ExceptionHandler, GetMapping, PathVariable, PostMapping, PutMapping, RequestBody, RequestHeader, ResponseEntity, RestController } from '@vernal/starter-web';`;

const folder = application(
  {
    'resources/application.yml': 'server.port: 8080\nserver.address: 127.0.0.1\nmanagement.server.port: 8081',
    'META-INF/spring.factories': `EnableAutoConfiguration=./dist/auto.js#DatabaseAutoConfiguration,./dist/auto.js#CookieAutoConfiguration,./dist/auto.js#UnwantedAutoConfiguration
WebSliceConfiguration=./dist/auto.js#CookieAutoConfiguration`,
    'src/main.ts': `${imports}
      @SpringBootApplication({ exclude: ['UnwantedAutoConfiguration'] }) export class Library {}
      void SpringApplication.run(Library);`,
    'src/auto.ts': `${imports}
      export class Database { name = 'real'; }
      @AutoConfiguration() export class DatabaseAutoConfiguration { @Bean({ type: Database }) database() { return new Database(); } }
      @AutoConfiguration() export class CookieAutoConfiguration {}
      @AutoConfiguration() export class UnwantedAutoConfiguration {}`,
    'src/web.ts': `${imports}
      import { Database } from './auto';
      export class Unknown extends Error {}
      @Service() export class Books { title(id: number) { if (id === 0) throw new Unknown(); if (id < 0) throw new Error('shelf fell'); return 'Emma'; } }
      @RestController() export class BookController {
        constructor(private books: Books) {}
        @GetMapping('/books/{id}') find(@PathVariable('id') id: number) { return { title: this.books.title(id) }; }
        @PostMapping('/books') add(@RequestBody() book: object) { return { added: book }; }
        @PutMapping('/books') put(@RequestHeader('x-user') user: string) { return { user }; }
        @GetMapping('/text') text() { return 'plain'; }
        @GetMapping('/nothing') nothing() { return ResponseEntity.noContent(); }
      }
      @RestController() export class StatusController {
        constructor(private database: Database) {}
        @GetMapping('/status') status() { return { database: this.database.name }; }
      }
      @Service() class Censor { beforeBodyWrite(body) { return body?.title === 'Secret' ? {} : body; } }
      @Service() class Stamp { preHandle(_request, reply) { reply.header('x-stamp', 'seen'); return true; } }
      @ControllerAdvice() export class Advice {
        @ExceptionHandler(Unknown) unknown() { return ResponseEntity.status(404).body({ advised: true }); }
      }`,
  },
  { uses: ['boot', 'starter-web', 'starter-actuator', 'starter-scheduling', 'starter-sql'] },
);
const load = (file) => require(path.join(folder, 'src', file));
const { Library } = load('main.ts');
const { Database } = load('auto.ts');
const { BookController, Books, StatusController } = load('web.ts');

describe('a whole web application', () => {
  let app;
  beforeAll(async () => (app = await springBootTest(Library)));
  afterAll(() => app.close());

  test('answers without a port, although its files name two', async () => {
    expect(await app.json('/books/1')).toEqual({ title: 'Emma' });
    expect(app.context.getEnvironment().getProperty('local.management.port')).toBeUndefined();
    expect(() => app.url).toThrow('TEST_PORT_CLOSED');
  });

  test('sends JSON, by POST unless told otherwise, and keeps the headers', async () => {
    expect(await app.json('/books', { json: { title: 'Ö' } })).toEqual({ added: { title: 'Ö' } });
    expect(await app.json('/books', { method: 'PUT', json: {}, headers: { 'x-user': 'ada' } })).toEqual({
      user: 'ada',
    });
  });

  test('gives any response to fetch, for a path or a Request', async () => {
    expect((await app.fetch('/books/0')).status).toBe(404);
    expect(await (await app.fetch(new Request('http://localhost/text'))).text()).toBe('plain');
  });

  test('gives undefined for an empty body, and explains any answer that is not JSON or not a success', async () => {
    expect(await app.json('/nothing')).toBeUndefined();
    await expect(app.json('/text')).rejects.toThrow(/other than JSON[^]*plain/);
    await expect(app.json('/books/-1')).rejects.toThrow(/status 500[^]*shelf fell/);
  });
});

test('opens a free loopback port on request, and closes it', async () => {
  await using app = await springBootTest(Library, { webEnvironment: 'random-port' });
  const { url } = app;
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:(?!8080$)\d+$/);
  expect(app.context.getEnvironment().getProperty('local.management.port')).toMatch(/^(?!8081$)\d+$/);
  expect((await fetch(`${url}/books/1`)).status).toBe(200);
  await app.close();
  await expect(fetch(`${url}/books/1`)).rejects.toThrow('fetch failed');
});

test("opens the port that the test's own arguments ask for", async () => {
  await using app = await springBootTest(Library, { args: ['--server.port=0'] });
  expect((await fetch(`${app.url}/books/1`)).status).toBe(200);
});

test('is no web application on request', async () => {
  await using app = await springBootTest(Library, { webEnvironment: 'none' });
  await expect(app.fetch('/books/1')).rejects.toMatchObject({ code: 'TEST_NOT_WEB' });
});

describe('a web slice', () => {
  const controllers = [BookController];

  test('has the controllers named and no other, with stand-ins for what they need', async () => {
    await using app = await webMvcTest(Library, { controllers, beans: [replaceBean(Books, { title: () => 'Fake' })] });
    expect(await app.json('/books/1')).toEqual({ title: 'Fake' });
    expect((await app.fetch('/status')).status).toBe(404);
  });

  test('has the controller advice, and the real classes under imports', async () => {
    await using app = await webMvcTest(Library, { controllers, imports: [Books] });
    expect(await (await app.fetch('/books/0')).json()).toEqual({ advised: true });
  });

  test('has the interceptors and the advice on bodies that only their methods show', async () => {
    await using app = await webMvcTest(Library, {
      controllers,
      beans: [replaceBean(Books, { title: () => 'Secret' })],
    });
    const response = await app.fetch('/books/1');
    expect([response.headers.get('x-stamp'), await response.json()]).toEqual(['seen', {}]);
  });

  test('has only the auto-configurations that a manifest counts in', async () => {
    await using app = await webMvcTest(Library, { controllers, imports: [Books] });
    expect(app.context.containsBean('cookieAutoConfiguration')).toBe(true);
    expect(
      app.context.getBeanDefinitionNames().filter((name) => /database|dataSource|schedul|health/i.test(name)),
    ).toEqual([]);
  });

  test("takes a stand-in for a starter's bean, and for a service that these controllers do not need", async () => {
    const beans = [replaceBean(Database, { name: 'fake' }), replaceBean(Books, {})];
    await using app = await webMvcTest(Library, { controllers: [StatusController], beans });
    expect(await app.json('/status')).toEqual({ database: 'fake' });
  });

  test('refuses a stand-in for nothing', async () => {
    class Stranger {}
    const starting = webMvcTest(Library, { controllers, imports: [Books], beans: [replaceBean(Stranger, {})] });
    await expect(starting).rejects.toMatchObject({ code: 'TEST_REPLACEMENT_UNMATCHED' });
  });

  test('says how to supply what it has left out', async () => {
    const { message } = await webMvcTest(Library, { controllers }).catch((error) => error);

    expect(message.replace(/[^\s(]+:\d+:\d+/g, '<place>')).toMatchSnapshot();
  });

  test('needs a controller', async () => {
    await expect(webMvcTest(Library, { controllers: [] })).rejects.toMatchObject({ code: 'TEST_OPTION_INVALID' });
  });
});

test('answers under fake timers that leave the event loop alone', async () => {
  jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick', 'queueMicrotask'] });
  try {
    await using app = await springBootTest(Library);
    expect(await app.json('/books/1')).toEqual({ title: 'Emma' });
  } finally {
    jest.useRealTimers();
  }
});
