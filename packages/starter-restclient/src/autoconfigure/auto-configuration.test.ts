import {
  Autowired,
  Bean,
  Configuration,
  getConfigurationProperties,
  lazy,
  named,
  PreDestroy,
  Qualifier,
  Service,
  Tracer,
} from '@vernal/boot';
import { ActuatorAutoConfiguration, HealthIndicator, MeterRegistry } from '@vernal/starter-actuator';
import { startSdk } from '#testing/open-telemetry';
import { scratchFolder } from '#testing/scratch';
import { MockRestServiceServer, RestClient, RestClientBuilder, RestClientCustomizer } from '../index';
import { answering, failureOf, gate, runner, service } from '../service.fixture';

const under = (name: string, values: object) => ({ spring: { http: { serviceclient: { [name]: values } } } });
const books = (values: object) => runner.withPropertyValues(under('books', values));
const call = (context, name = 'books') => context.getBean(name).get().uri('/books/{id}', 7).retrieve().body();

@Service({ inject: [named('books', RestClient)] })
class Books {
  constructor(readonly client: RestClient) {}
}

describe('named clients', () => {
  test('one that is missing is reported with the property that makes it', async () => {
    @Service({ inject: [RestClient] })
    class Shop {
      constructor(readonly client: RestClient) {}
    }
    const { message } = await runner.withUserConfiguration(Shop).runAndFail();
    expect(message).toContain('set spring.http.serviceclient.<name>.base-url');
  });

  test('are found by name, alias and qualifier, and keep their settings apart', async () => {
    const { url, seen } = await service();
    @Service()
    class Shop {
      @Autowired(RestClient) @Qualifier('book-store') store!: RestClient;
    }
    await books({ 'base-url': `${url}/a`, 'default-header': { 'X-Key': 'a, b', Accept: ['x/y', 'x/z'] } })
      .withPropertyValues(under('book-store', { baseUrl: `${url}/b` }))
      .withUserConfiguration(Shop)
      .run(async (context) => {
        expect(context.getBean('booksRestClient')).toBe(context.getBean('books'));
        expect(context.getBean(Shop).store).toBe(context.getBean('book-store'));
        await call(context);
        await call(context, 'book-store');
        const shown = getConfigurationProperties(context).flatMap(({ values }) => values);
        expect(shown.filter(({ name }) => /key/i.test(name))).toMatchObject([{ secret: true }]);
      });
    expect(seen).toMatchObject([
      { url: '/a/books/7', headers: { 'x-key': 'a, b', accept: 'x/y, x/z' } },
      { url: '/b/books/7' },
    ]);
    expect(seen[1].headers['x-key']).toBeUndefined();
  });

  test('keep their qualifier when another bean has their name', () =>
    books({ 'base-url': 'http://shop.test' })
      .withUserConfiguration(Books)
      .run((context, log) => {
        expect(context.getBean(Books).client).toBe(context.getBean('booksRestClient'));
        expect(log.text).not.toContain('WARN');
      }));

  test('one that no property defines fails the wiring check', async () => {
    const failure = await runner
      .withPropertyValues(under('book', { 'base-url': 'http://shop.test' }))
      .withBean('shop', Books)
      .runAndFail();
    expect(failure.message).toMatch(/BEAN_MISSING[^]*"books"/);
  });

  test('variables define and override them', async () => {
    const { url, seen } = await service();
    const inFile = under('book-store', { 'base-url': `${url}/old`, 'default-header': { 'X-Api-Key': 'old' } });
    await runner
      .withClasspath(scratchFolder({ 'application.yml': JSON.stringify(inFile) }))
      .withEnvironmentVariables({
        SPRING_HTTP_SERVICECLIENT_BOOKSTORE_BASEURL: url,
        SPRING_HTTP_SERVICECLIENT_BOOKSTORE_DEFAULTHEADER_X_API_KEY: 'new',
        SPRING_HTTP_SERVICECLIENT_BOOKS_BASE_URL: url,
        SPRING_HTTP_SERVICECLIENT_BOOKS_DEFAULT_HEADER_X_API_KEY: 'other',
      })
      .run(async (context) => [await call(context, 'book-store'), await call(context)]);
    expect(seen.map(({ url, headers }) => `${url} ${headers['x-api-key']}`)).toEqual([
      '/books/7 new',
      '/books/7 other',
    ]);
  });

  test('their own settings outrank spring.http.clients, which injected builders have too', async () => {
    const { url } = await service(
      (response, request) =>
        request.url !== '/slow' && answering('', null, 302, { location: '/slow' })(response, request),
    );
    await books({ 'base-url': url, redirects: 'FOLLOW' })
      .withPropertyValues('spring.http.clients.redirects=dont-follow', 'spring.http.clients.read-timeout=300ms')
      .run(async (context) => {
        await expect(call(context)).rejects.toThrow(/within 300 ms[^]*spring.http.serviceclient.books.read-timeout/);
        const builder = context.getBean(RestClientBuilder);
        expect(builder).not.toBe(context.getBean(RestClientBuilder));
        await expect(builder.baseUrl(url).build().get().retrieve().body()).rejects.toMatchObject({ status: 302 });
      });
  });

  test.each([
    [{ 'base-url': 'ann:hunter2@shop.test' }, 'books.base-url cannot be used'],
    [{ 'base-url': '' }, 'books.base-url cannot be used'],
    [{ 'read-timeout': '-1s' }, 'books.read-timeout cannot be used'],
    [{ 'connect-timeout': 'soon' }, 'books.connect-timeout'],
    [{ redirects: 'never' }, 'dont-follow'],
    [{ 'default-header': { 'X-A': 'hunter2' } }, 'Without a base-url'],
    [{ 'base-url': 'http://shop.test', 'default-header': { 'X-A': 'hunter2\nb' } }, 'X-A has no value'],
    [
      { 'base-url': 'http://shop.test', ssl: { bundle: 'a' } },
      'Nothing reads spring.http.serviceclient.books.ssl.bundle',
    ],
    [{ 'base-url': 'http://shop.test', 'default-headers': { 'X-A': 'hunter2' } }, 'books.default-headers'],
    [{ url: 'http://shop.test' }, 'Nothing reads spring.http.serviceclient.books.url'],
    [{ 'base-url': 'http://shop.test', 'health-path': '/up' }, 'There is no actuator'],
  ])('%j stops the start', async (values, text) => {
    const { message } = await books(values).withoutModules('@vernal/starter-actuator').runAndFail();
    expect(message).toContain(text);
    expect(message).not.toContain('hunter2');
  });

  test("a client of the application's under the same name stops the start", async () => {
    @Configuration()
    class Own {
      @Bean(RestClient) books() {
        return RestClient.create();
      }
    }
    const failure = await books({ 'base-url': 'http://shop.test' }).withUserConfiguration(Own).runAndFail();
    expect(failure.message).toContain('would have no effect');
  });
});

test('a customizer hears each name, and the mock answers for every client', () => {
  class Naming extends RestClientCustomizer {
    customize(builder: RestClientBuilder, name: string | undefined) {
      builder.defaultHeader('X-Name', String(name));
    }
  }
  return books({ 'base-url': 'http://shop.test' })
    .withUserConfiguration(Naming, MockRestServiceServer)
    .run(async (context) => {
      const server = context.getBean(MockRestServiceServer);
      server
        .expect('GET', '/books/7')
        .andRespond(new Response(null, { status: 503 }))
        .andRespond({ id: 2n ** 60n });
      server.expect('GET', /other/).andRespond(({ url }) => url.pathname);
      await expect(call(context)).rejects.toMatchObject({ status: 503 });
      expect(await call(context)).toEqual({ id: 2n ** 60n });
      expect(() => server.verify()).toThrow('GET /other/ did not come');
      expect(await context.getBean(RestClientBuilder).build().get().uri('http://other.test/a').retrieve().body()).toBe(
        '/a',
      );
      server.verify();
      expect(server.requests.map(({ headers }) => headers.get('x-name'))).toEqual(['books', 'books', 'undefined']);
      await expect(call(context)).rejects.toThrow('was not expected');
      expect(() => server.verify()).toThrow('GET http://shop.test/books/7 was not expected');
    });
});

test("an interceptor's bean may itself use a client", async () => {
  const { url, seen } = await service(answering('token', 'text/plain'));
  @Service({ inject: [named('login', RestClient)] })
  class Tokens {
    constructor(private readonly client: RestClient) {}
    current() {
      return this.client.post().retrieve().body(String);
    }
  }
  @Service({ inject: [lazy(Tokens)] })
  class Login extends RestClientCustomizer {
    constructor(private readonly tokens: Tokens) {
      super();
    }
    customize(builder: RestClientBuilder, name: string | undefined) {
      if (name !== 'books') return;
      builder.requestInterceptor(async (request, next) => {
        request.headers.set('authorization', await this.tokens.current());
        return next(request);
      });
    }
  }
  await books({ 'base-url': url })
    .withPropertyValues(under('login', { 'base-url': url }))
    .withUserConfiguration(Tokens, Login)
    .run((context) => call(context));
  expect(seen.map(({ headers }) => headers.authorization)).toEqual([undefined, 'token']);
});

describe('a shutdown', () => {
  test('waits for a call, and leaves the client to @PreDestroy', async () => {
    const arrived = gate();
    const { url, seen } = await service((response) => (seen.length === 1 ? arrived.open(response) : response.end()));
    @Service({ inject: [RestClient] })
    class Leaving {
      constructor(readonly client: RestClient) {}
      @PreDestroy leave() {
        return this.client.delete().retrieve().body();
      }
    }
    await books({ 'base-url': url })
      .withUserConfiguration(Leaving)
      .run(async (context) => {
        const [{ client }, answer, response] = [context.getBean(Leaving), call(context), await arrived];
        setTimeout(() => response.writeHead(200, { 'content-type': 'text/plain' }).end('late'), 50);
        await context.close();
        expect([await answer, seen[1].method]).toEqual(['late', 'DELETE']);
        await expect(client.get().retrieve().body()).rejects.toMatchObject({ code: 'REST_CLIENT_CLOSED' });
      });
  });

  test('gives a call up at its deadline', async () => {
    const { url } = await service(() => {});
    await books({ 'base-url': url })
      .withPropertyValues('spring.lifecycle.timeout-per-shutdown-phase=50ms')
      .run(async (context) => {
        const failure = failureOf(call(context));
        await context.close();
        expect((await failure).code).toBe('REST_CLIENT_CLOSED');
      });
  });
});

describe('beside the actuator', () => {
  test('calls are timed by their templates, of which there is a bound', async () => {
    const { url, stop } = await service(answering('{}', 'application/json', 404));
    await books({ 'base-url': url })
      .withConfiguration(ActuatorAutoConfiguration)
      .withPropertyValues(
        'management.endpoints.web.exposure.include=metrics',
        'management.metrics.web.client.max-uri-tags=1',
      )
      .run(async (context, log) => {
        await failureOf(call(context));
        await stop();
        await failureOf(context.getBean(RestClient).get().uri('/books/8').retrieve().body());
        const text = await context.getBean(MeterRegistry).getPrometheusRegistry().metrics();
        expect(text.split('\n').filter((line) => line.startsWith('http_client_requests_seconds_count'))).toEqual([
          expect.stringContaining(
            '{client_name="books",exception="HttpClientError",method="GET",outcome="CLIENT_ERROR",status="404",uri="/books/{id}"} 1',
          ),
          expect.stringContaining(
            'exception="ResourceAccessError",method="GET",outcome="UNKNOWN",status="CLIENT_ERROR",uri="OTHER"} 1',
          ),
        ]);
        expect(log.text.match(/^WARN.*(OTHER|max-uri)/gm)).toHaveLength(1);
      });
  });

  test('a health path makes an indicator', async () => {
    const { url, stop } = await service((response, request) =>
      response.writeHead(request.url === '/up' ? 200 : 404).end(),
    );
    await books({ 'base-url': url, 'health-path': '/up' })
      .withConfiguration(ActuatorAutoConfiguration)
      .run(async (context) => {
        const health = () =>
          context.getBean<HealthIndicator>('booksHealthIndicator').health(new AbortController().signal);
        expect(await health()).toMatchObject({ status: 'UP' });
        await stop();
        expect(await health()).toMatchObject({
          status: 'DOWN',
          details: { error: expect.stringContaining('no whole answer') },
        });
      });
  });
});

describe('the trace', () => {
  const traceparent = '00-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-01';

  test.each([
    [[], { traceparent, id: 'r-1' }],
    [['management.tracing.enabled=false'], {}],
  ])('with %j it is passed on as %j', async (properties, expected) => {
    const { url, seen } = await service();
    await books({ 'base-url': url })
      .withPropertyValues(...properties)
      .run((context) => context.getBean(Tracer).receive({ traceparent, 'x-request-id': 'r-1' }, () => call(context)));
    expect({ traceparent: seen[0].headers.traceparent, id: seen[0].headers['x-request-id'] }).toEqual(expected);
  });

  test("under an SDK a call has a span, which is the service's parent", async () => {
    const [sdk, { url, seen }] = [startSdk(), await service(answering('', null, 500))];
    await books({ 'base-url': url })
      .run((context) => failureOf(call(context)))
      .finally(sdk.stop);
    const [span] = sdk.spans();
    expect(span).toMatchObject({ name: 'GET /books/{id}', kind: sdk.api.SpanKind.CLIENT, status: { code: 2 } });
    expect(span.attributes).toMatchObject({ 'http.response.status_code': 500, 'error.type': 'HttpServerError' });
    expect(seen[0].headers.traceparent).toBe(`00-${span.spanContext().traceId}-${span.spanContext().spanId}-01`);
  });
});
