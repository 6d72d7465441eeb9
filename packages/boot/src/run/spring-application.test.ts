import {
  ApplicationArguments,
  ApplicationAvailability,
  ApplicationContext,
  ApplicationStartingEvent,
  Autowired,
  AvailabilityChangeEvent,
  Bean,
  Component,
  Configuration,
  Lazy,
  Logger,
  PostConstruct,
  PropertySource,
  SpringApplication,
  token,
} from '@vernal/boot';
import { RecordedLog, start } from '../quiet-application.fixture';

@Configuration()
class Empty {}

test.each([
  [[], /given no class/],
  [undefined, /given undefined/],
  [class Plain {}, /Plain, which is not decorated/],
])('the sources %p are refused', async (sources, message) => {
  await expect(start(sources)).rejects.toThrow(message);
});

class Audit {
  onApplicationEvent() {}
}

test.each([
  ['options among the arguments', { args: [{ logger: false }] }],
  ['a class for a listener', { listeners: [Audit] }],
  ['an initializer without its method', { initializers: [{}] }],
  ['text for the banner', { banner: 'Shop' }],
  ['one profile for a list', { additionalProfiles: 'dev' }],
])('%s is refused with advice', async (_what, options) => {
  await expect(start(Empty, options as object)).rejects.toThrowErrorMatchingSnapshot();
});

test('default properties are the weakest, and additional profiles join the active ones', async () => {
  const context = await start(Empty, {
    defaultProperties: { shop: { name: 'default', size: 1 } },
    additionalProfiles: ['extra'],
    args: ['--spring.profiles.active=lab'],
    files: { 'application-extra.yml': 'shop.name: file' },
  });
  const environment = context.getEnvironment();
  expect([environment.getProperty('shop.name'), environment.getProperty('shop.size')]).toEqual(['file', '1']);
  expect(environment.getActiveProfiles()).toEqual(['extra', 'lab']);
});

test('@PropertySource reads YAML, and ranks between the config files and the defaults', async () => {
  @Configuration()
  @PropertySource('file:extra.yml')
  class App {}
  const files = { 'extra.yml': 'a: extra\nb: extra', 'application.yml': 'a: file' };
  const environment = (await start(App, { files, defaultProperties: { b: 'default' } })).getEnvironment();
  expect([environment.getProperty('a'), environment.getProperty('b')]).toEqual(['file', 'extra']);
});

test('lazy initialisation spares the beans that say otherwise, and still checks the wiring', async () => {
  const made: string[] = [];
  @Configuration()
  class App {
    @Bean() idle() {
      return made.push('idle');
    }
    @Bean() @Lazy(false) eager() {
      return made.push('eager');
    }
  }
  await start(App, { args: ['--spring.main.lazy-initialization=true'] });
  expect(made).toEqual(['eager']);

  @Component({ inject: [token('absent')] })
  class Broken {}
  await expect(start(Broken, { lazyInitialization: true })).rejects.toThrow('Nothing provides absent');
});

test('a spring.main property outranks the option of the same name', async () => {
  @Component('twin')
  class First {}
  @Component('twin')
  class Second {}
  const overriding = '--spring.main.allow-bean-definition-overriding';
  expect((await start([First, Second], { args: [`${overriding}=true`] })).getBean('twin')).toBeInstanceOf(Second);
  await expect(
    start([First, Second], { allowBeanDefinitionOverriding: true, args: [`${overriding}=false`] }),
  ).rejects.toThrow('Two beans');
});

test('cycles through fields can be forbidden', async () => {
  @Component()
  class Hen {
    @Autowired(() => Egg) egg: unknown;
  }
  @Component()
  class Egg {
    @Autowired(Hen) hen: unknown;
  }
  await start([Hen, Egg]);
  await expect(start([Hen, Egg], { args: ['--spring.main.allow-circular-references=false'] })).rejects.toThrow(
    'BEAN_CYCLE',
  );
});

test.each([
  [true, 'a b a b'],
  [false, 'a a b b'],
])('with concurrent initialisation %p, two waits go %s', async (concurrent, expected) => {
  const steps: string[] = [];
  const slow = async (name) => steps.push(name) && (await new Promise(setImmediate), steps.push(name));
  @Configuration()
  class App {
    @Bean() a() {
      return slow('a');
    }
    @Bean() b() {
      return slow('b');
    }
  }
  await start(App, { args: [`--spring.main.concurrent-initialization=${concurrent}`] });
  expect(steps.join(' ')).toBe(expected);
});

test('beans can inject the arguments, and a logger that is named after them', async () => {
  @Component()
  class Job {
    constructor(
      readonly args: ApplicationArguments,
      readonly logger: Logger,
    ) {}
  }
  const loggingSystem = new RecordedLog();
  const { args, logger } = (
    await start(Job, { args: ['file.txt', '--logging.level.Job=debug'], loggingSystem })
  ).getBean(Job);
  logger.debug('heard');
  expect(args.getNonOptionArgs()).toEqual(['file.txt']);
  expect(loggingSystem.lines).toContain('heard');
});

test('availability follows the run, the events that beans publish, and the close', async () => {
  const context = await start(Empty);
  const availability = context.getBean(ApplicationAvailability);
  const states = () => `${availability.getLivenessState()} ${availability.getReadinessState()}`;
  expect(states()).toBe('CORRECT ACCEPTING_TRAFFIC');
  await AvailabilityChangeEvent.publish(context, 'BROKEN');
  expect(states()).toBe('BROKEN ACCEPTING_TRAFFIC');
  await context.close();
  expect(states()).toBe('BROKEN REFUSING_TRAFFIC');
});

test("a child sees its parent's beans, and its close leaves the parent ready", async () => {
  @Component()
  class Shared {}
  const parent = await start(Shared);
  const child = await start(Empty, { parent });
  expect(child.getBean(Shared)).toBe(parent.getBean(Shared));
  await child.close();
  expect(parent.getBean(ApplicationAvailability).getReadinessState()).toBe('ACCEPTING_TRAFFIC');
});

test('a listener can add an initializer while the run is under way', async () => {
  const listener = {
    eventType: ApplicationStartingEvent,
    onApplicationEvent: ({ source }) => source.addInitializers((context) => context.setId('added')),
  };
  expect((await start(Empty, { listeners: [listener] })).getId()).toBe('added');
});

test('a NestJS hook that nothing will call is warned of', async () => {
  @Component()
  class Ported {
    @PostConstruct() onModuleInit() {}
    onModuleDestroy() {}
  }
  const loggingSystem = new RecordedLog();
  await start(Ported, { loggingSystem });
  expect(loggingSystem.lines.filter((line) => line.includes('NestJS'))).toEqual([
    expect.stringContaining(
      'Ported.onModuleDestroy() is a NestJS hook, which Vernal does not call. Put @PreDestroy() on it.',
    ),
  ]);
});

test('a context of a subclass can be supplied', async () => {
  class Special extends ApplicationContext {}
  expect(await start(Empty, { applicationContextFactory: (options) => new Special(options) })).toBeInstanceOf(Special);
});

describe('the application type', () => {
  const stacks = (...types: string[]) => ({
    'META-INF/spring.factories': `WebApplicationType=${types.map((type) => `./types.js#${type}`)}`,
    'types.js': 'for (const type of ["servlet", "reactive"]) exports[type] = { getWebApplicationType: () => type };',
  });
  const typeOf = async (options) =>
    (await start(Empty, options)).getEnvironment().getProperty('spring.main.web-application-type');

  test('is deduced from the manifests, and servlet wins', async () => {
    expect(await typeOf({})).toBe('none');
    expect(await typeOf({ files: stacks('reactive') })).toBe('reactive');
    expect(await typeOf({ files: stacks('reactive', 'servlet') })).toBe('servlet');
    expect(await typeOf({ files: stacks('reactive', 'servlet'), webApplicationType: 'reactive' })).toBe('reactive');
  });

  test('needs a starter that provides it', async () => {
    await expect(typeOf({ args: ['--spring.main.web-application-type=SERVLET'] })).rejects.toThrow(
      'WEB_STARTER_MISSING',
    );
  });
});

test("Spring's setters set the options", async () => {
  const application = new SpringApplication(Empty, { loggingSystem: new RecordedLog() });
  application.setAdditionalProfiles('a', 'b');
  application.setDefaultProperties({ shop: { name: 'corner' } });
  application.setBannerMode('off');
  application.setRegisterShutdownHook(false);
  await using context = await application.run([]);
  expect(context.getEnvironment().getActiveProfiles()).toEqual(['a', 'b']);
  expect(context.getEnvironment().getProperty('shop.name')).toBe('corner');
  expect(context.containsBean('springBootBanner')).toBe(false);
});

test('process.argv, passed whole, loses Node and the script', async () => {
  const argv = jest.replaceProperty(process, 'argv', ['node', 'main.js', 'monday']);
  const options = { loggingSystem: new RecordedLog(), bannerMode: 'off' as const, registerShutdownHook: false };
  await using context = await new SpringApplication(Empty, options).run(process.argv).finally(() => argv.restore());
  expect(context.getBean(ApplicationArguments).getNonOptionArgs()).toEqual(['monday']);
});
