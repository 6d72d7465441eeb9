import {
  ApplicationContext,
  ApplicationEnvironmentPreparedEvent,
  ApplicationReadyEvent,
  Component,
  Conditional,
} from '@vernal/boot';
import { ApplicationFailedEvent, Autowired, Configuration, PropertySource, SpringApplication } from '@vernal/boot';
import { failureReport } from './failure/failure-report';
import { RecordedLog, start } from './quiet-application.fixture';

@Configuration()
class Empty {}

test("the events of a run have Spring's getters", async () => {
  const events = [];
  const context = await start(Empty, { listeners: [(event) => events.push(event)] });
  const ready = events.find((event) => event instanceof ApplicationReadyEvent);
  expect(ready.getApplicationContext()).toBe(context);
  expect(ready.getSource()).toBeInstanceOf(SpringApplication);
  const prepared = events.find((event) => event instanceof ApplicationEnvironmentPreparedEvent);
  expect(prepared.getEnvironment()).toBe(context.getEnvironment());
});

test('each event that has a context gives it, and each tells its time', async () => {
  const events = [];
  const before = Date.now();
  const context = await start(Empty, { listeners: [(event) => events.push(event)] });
  const names = ['ContextInitialized', 'Prepared', 'Started', 'Ready'].map((step) => `Application${step}Event`);
  for (const name of names) {
    const event = events.find((each) => each.constructor.name === name);
    expect(event.getApplicationContext()).toBe(context);
    expect(event.getTimestamp()).toBeGreaterThanOrEqual(before);
  }
});

test('a failed start gives its exception to listeners, and its report shows the shape of a thrown object', async () => {
  @Component()
  class Client {
    constructor() {
      throw { status: 401, apiKey: 'hunter2' };
    }
  }
  const events = [];
  const error = await start(Client, { listeners: [(event) => events.push(event)] }).catch((thrown) => thrown);
  const failed = events.find((event) => event instanceof ApplicationFailedEvent);
  expect(failed.getException()).toBe(error);
  expect(failed.getApplicationContext().isActive()).toBe(false);
  const report = failureReport(error, { debug: true });
  expect(report).toContain('failed in its constructor: an object { status: 401, apiKey }');
  expect(report).not.toMatch(/hunter2|object Object/);
});

test("SpringApplication's setters shape the run", async () => {
  const made = jest.fn();
  @Component()
  class Costly {
    constructor() {
      made();
    }
  }
  const loggingSystem = new RecordedLog();
  const context = await start(Costly, {
    loggingSystem,
    configure(application) {
      application.setAdditionalProfiles('a', 'b');
      application.setDefaultProperties({ motto: 'read' });
      application.setWebApplicationType('none');
      application.setBanner((environment) => `Shop: ${environment.getProperty('motto')}`);
      application.setBannerMode('log');
      application.setLogStartupInfo(false);
      application.setLazyInitialization(true);
    },
  });
  expect(context.getEnvironment().getActiveProfiles()).toEqual(['a', 'b']);
  expect(loggingSystem.lines).toEqual(['Shop: read']);
  expect(made).not.toHaveBeenCalled();
  context.getBean(Costly);
  expect(made).toHaveBeenCalledTimes(1);
});

test('setWebApplicationType() refuses a stack that is not installed', async () => {
  const configure = (application) => application.setWebApplicationType('reactive');
  await expect(start(Empty, { configure })).rejects.toThrow('WEB_STARTER_MISSING');
});

test('its setters for overriding and for circular references reach the factory', async () => {
  @Component()
  class Hen {
    @Autowired(() => Egg) egg;
  }
  @Component()
  class Egg {
    @Autowired(() => Hen) hen;
  }
  const initializers = [(context) => [1, 2].forEach((n) => context.registerBean('n', { factory: () => n }))];
  const allowing = (overriding, cycles) =>
    start([Hen, Egg], {
      initializers,
      configure(application) {
        application.setAllowBeanDefinitionOverriding(overriding);
        application.setAllowCircularReferences(cycles);
      },
    });
  const context = await allowing(true, true);
  expect(context.getBean('n')).toBe(2);
  expect(context.getBean(Hen).egg).toBe(context.getBean(Egg));
  await expect(allowing(false, true)).rejects.toThrow('"n"');
  await expect(allowing(true, false)).rejects.toThrow(/CYCLE|CIRCULAR/);
});

test("a condition's context has them too", async () => {
  @Component()
  @Conditional(
    (context) => context.getEnvironment().matchesProfiles('a') && context.getBeanFactory().containsBean('empty'),
  )
  class Wanted {}
  expect((await start([Empty, Wanted], { additionalProfiles: ['a'] })).containsBean('wanted')).toBe(true);
  expect((await start([Empty, Wanted])).containsBean('wanted')).toBe(false);
});

test('@PropertySource takes its locations as `value`', async () => {
  @Configuration()
  @PropertySource({ value: ['file:mail.properties', 'file:absent.properties'], ignoreResourceNotFound: true })
  class Mail {}
  const context = await start(Mail, { files: { 'mail.properties': 'mail.host=here' } });
  expect(context.getEnvironment().getProperty('mail.host')).toBe('here');
});

test('overriding can be switched on with a setter', async () => {
  await using context = new ApplicationContext();
  context.setAllowBeanDefinitionOverriding(true);
  context.registerBean('n', { factory: () => 1 });
  context.registerBean('n', { factory: () => 2 });
  await context.refresh();
  expect(context.getBean('n')).toBe(2);
});
