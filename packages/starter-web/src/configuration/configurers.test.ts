import { scratchFolder } from '#testing/scratch';
import { Component, Configuration, Order } from '@vernal/boot';
import {
  FastifyCustomizer,
  GetMapping,
  HandlerInterceptor,
  RequestParam,
  RestController,
  WebMvcConfigurer,
} from '../index';
import { expectAnswers, named, serve, webWith } from '../web.fixture';

const Pages = named({ key: { path: '/vault/key' }, door: { path: '/vault/door' }, hall: { path: '/hall/{n}' } });
const warningsOf = (log) => log.events.filter(({ level }) => level === 'warn').map(({ message }) => message);

test('addInterceptors guards the paths that it names, and a bean that it adds runs only there', () => {
  @Component()
  class Doorman {
    preHandle() {
      return false;
    }
  }
  @Configuration()
  class Setup {
    constructor(private readonly doorman: Doorman) {}
    addInterceptors(registry) {
      registry.addInterceptor(this.doorman).addPathPatterns(['/vault/**']).excludePathPatterns('/vault/door');
    }
  }
  return expectAnswers([Pages, Doorman, Setup], { '/vault/key': 403, '/vault/door': 'door', '/hall/1': 'hall' });
});

test('added interceptors take their places among those that are beans', () => {
  const trace = [];
  @Order(1)
  class Bean extends HandlerInterceptor {
    preHandle() {
      trace.push('bean');
    }
  }
  class Setup extends WebMvcConfigurer {
    async addInterceptors(registry) {
      registry.addInterceptor({ preHandle: () => void trace.push('last') }).order(2);
      registry.addInterceptor({ preHandle: () => void trace.push('first') });
    }
  }
  return serve([Pages, Bean, Setup], async ({ call }) =>
    expect([(await call('/hall/1')).body, trace]).toEqual(['hall', ['first', 'bean', 'last']]),
  );
});

test('a pattern that matches no route, and a method that is not called, are each named', () => {
  class Guard extends HandlerInterceptor {
    pathPatterns = ['/api/vault/**', '/hall/7', '/actuator/**'];
    excludePathPatterns = ['/vault/dor'];
  }
  @Configuration()
  class Setup {
    configurePathMatch() {}
    addCorsMappings(registry) {
      registry.addMapping('/v1/**');
    }
  }
  @Component()
  class Client {
    addInterceptors() {
      throw new Error('for axios');
    }
  }
  return serve([Pages, Guard, Setup, Client, { 'server.servlet.context-path': '/api' }], ({ log }) =>
    expect(warningsOf(log)).toEqual([
      expect.stringMatching(/^Setup.configurePathMatch\(\) is not called/),
      expect.stringMatching(/^Client.addInterceptors\(\) is not called.*@Configuration/),
      expect.stringMatching(/"guard" has the pattern \/api\/vault\/\*\*, which matches no route.*leave out \/api/),
      expect.stringMatching(/\/actuator\/\*\*, which matches no route. Interceptors run only around controllers/),
      expect.stringMatching(/\/vault\/dor, which/),
      expect.stringMatching(/CORS mapping \/v1\/\*\* matches no route/),
    ]),
  );
});

test('addFormatters and addResourceHandlers work', () => {
  class Isbn {
    constructor(readonly digits: string) {}
  }
  @RestController()
  class Books {
    @GetMapping() find(@RequestParam() isbn: Isbn) {
      return isbn;
    }
  }
  @Configuration()
  class Setup {
    addFormatters(registry) {
      registry.addConverter(Isbn, (text) => new Isbn(text.replaceAll('-', '')));
    }
    addResourceHandlers(registry) {
      registry
        .addResourceHandler('/covers/**')
        .addResourceLocations(`file:${scratchFolder({ 'a.txt': 'a' })}/`)
        .setCachePeriod(60);
    }
  }
  return serve([Books, Setup], async ({ call }) => {
    expect((await call('/?isbn=1-2')).body).toEqual({ digits: '12' });
    expect(await call('/covers/a.txt')).toMatchObject({
      body: 'a',
      headers: { 'cache-control': 'public, max-age=60' },
    });
  });
});

test.each([
  [(registry) => registry.addInterceptor(class Doorman {}), /needs an instance/],
  [(registry) => registry.addWebRequestInterceptor({}), /addWebRequestInterceptor is not a function/],
])('a configurer that asks for what cannot work stops the start', async (add, message) => {
  class Setup extends WebMvcConfigurer {
    addInterceptors = add;
  }
  const failure = (await webWith([Setup]).runAndFail()).message;
  expect([failure, failure]).toEqual([
    expect.stringContaining('Setup.addInterceptors() failed'),
    expect.stringMatching(message),
  ]);
});

test('a reactive application names the beans that only Fastify would serve', () => {
  class Guard extends HandlerInterceptor {
    preHandle() {}
  }
  class Plugins extends FastifyCustomizer {
    customize() {}
  }
  return webWith([Pages, Guard, Plugins])
    .withWebApplicationType({ getWebApplicationType: () => 'reactive' })
    .run((_context, log) =>
      expect(warningsOf(log).map((text) => text.split(',')[0])).toEqual([
        'Named is not served',
        'Guard has no effect',
        'Plugins has no effect',
      ]),
    );
});
