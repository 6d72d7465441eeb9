import path from 'node:path';
import { application } from '#testing/application';
import { Autowired, Component, PostConstruct } from '@vernal/boot';
import { replaceBean, springBootTest, StartupFailure } from '../index';

const imports = `import { all, AutoConfiguration, Autowired, Bean, CommandLineRunner, Configuration, EventListener, Lifecycle, named, PreDestroy,
  Profile, Qualifier, Service, SmartLifecycle, SpringApplication, SpringBootApplication, token, Value, ContextRefreshedEvent } from '@vernal/boot';`;

const folder = application({
  'resources/application.yml': 'shop.name: Corner\nspring.profiles.active: dev',
  'resources/application-test.yml': 'shop.name: Test',
  'META-INF/spring.factories': 'EnableAutoConfiguration=./dist/audit/audit.js#AuditAutoConfiguration',
  'src/main.ts': `${imports}
    import { calls } from './beans';
    @SpringBootApplication() export class Shop {}
    export const start = () => SpringApplication.run(Shop, '--spring.main.register-shutdown-hook=false', '--spring.main.banner-mode=off', '--logging.level.root=off');
    void new SpringApplication(Shop, { defaultProperties: { 'shop.from-entry': 'yes' } }).run().then(() => calls.push('then'));`,
  'src/audit/audit.ts': `${imports}
    export class Audit {}
    @AutoConfiguration() export class AuditAutoConfiguration { @Bean({ type: Audit }) audit() { return new Audit(); } }`,
  'src/beans.ts': `${imports}
    export const calls: string[] = [];
    export const NOW = token<() => number>('now');
    export abstract class Channel {}
    @Service() export class Sms extends Channel {}
    @Service() @Qualifier('bulk') export class Mailer extends Channel {
      @Autowired() sms!: Sms;
      constructor(@Value('\${shop.smtp:none}') readonly host: string) { super(); calls.push('new Mailer'); }
      @EventListener(ContextRefreshedEvent) refreshed() {}
      send() { return 'sent'; }
    }
    @Service() export class Push extends Channel {}
    @Service() @Profile('live') export class Payments { constructor(@Value('\${shop.key}') key: string) {} }
    @Service() export class Poller extends SmartLifecycle { start() { calls.push('poll'); } stop() {} isRunning() { return false; } }
    @Configuration() class Clocks { @Bean({ type: NOW }) now() { return () => 1; } }
    @Service({ inject: [named('bulk', Channel), all(Channel)] }) export class Signup extends CommandLineRunner {
      constructor(readonly mailer: Mailer, readonly channels: Channel[]) { super(); }
      run(...args: string[]) { calls.push('run ' + args); }
      @PreDestroy() end() { calls.push('end'); }
    }`,
});
const load = (file) => require(path.join(folder, 'src', file));
const { Shop, start } = load('main.ts');
const { calls, Channel, Mailer, NOW, Payments, Poller, Signup, Sms } = load('beans.ts');

const propertyWith = async (options, name = 'shop.name') => {
  await using app = await springBootTest(Shop, options);
  return app.context.getEnvironment().getProperty(name);
};

afterEach(() => void calls.splice(0));

test('starts the application once, although importing the entry file runs it, and closes it', async () => {
  {
    await using app = await springBootTest(Shop, { args: ['a'] });
    expect(app.getBean(Signup).mailer).toBeInstanceOf(Mailer);
  }
  expect(calls).toEqual(['new Mailer', 'poll', 'run a', 'end']);
});

test('lets a test run the application itself, also through a function of the entry file', async () => {
  await using context = await start();
  expect(context.getBean(Mailer).send()).toBe('sent');
});

test("keeps the options of the entry file's run", async () => {
  expect(await propertyWith({}, 'shop.from-entry')).toBe('yes');
});

test('ranks properties over arguments over profiles over the plain file', async () => {
  const profiles = ['test'];
  const args = ['--shop.name=Argument'];
  expect(await propertyWith({})).toBe('Corner');
  expect(await propertyWith({ profiles })).toBe('Test');
  expect(await propertyWith({ profiles, args })).toBe('Argument');
  expect(await propertyWith({ profiles, args, properties: { shop: { name: 'Given' } } })).toBe('Given');
  expect(await propertyWith({ properties: ['shop.name=A', 'shop.name=B'] })).toBe('B');
});

test("takes the classes of the application's own manifest from the sources", async () => {
  await using app = await springBootTest(Shop);
  const { Audit } = load('audit/audit.ts');
  expect(app.getBean(Audit)).toBeInstanceOf(Audit);
});

test('prints nothing and adds no signal handler', async () => {
  const write = jest.spyOn(process.stdout, 'write');
  const handlers = process.listenerCount('SIGTERM');
  await using app = await springBootTest(Shop);
  expect(process.listenerCount('SIGTERM')).toBe(handlers);
  expect(app.context.containsBean('springBootBanner')).toBe(false);
  expect(app.log.text).toContain('INFO vernal.boot: Started Shop');
  expect(write).not.toHaveBeenCalled();
  write.mockRestore();
});

test('rejects with the report when the start fails', async () => {
  const failure = await springBootTest(Shop, { profiles: ['live'] }).catch((error) => error);
  expect(failure).toBeInstanceOf(StartupFailure);
  expect(failure.message).toMatch(/shop\.key[^]*Fix:/);
  expect(process.exitCode).toBeUndefined();
});

test('leads with what a test can do about a placeholder that has no value', async () => {
  const failure = await springBootTest(Shop, { properties: { 'shop.smtp': '${NO_SUCH_HOST}' } }).catch(
    (error) => error,
  );
  expect(failure.message).toMatch(/Fix: +Give it under the test's `properties`.*\n.*\.env.*\n {14}Outside a test: Set/);
});

test('explains that a plain application answers no request', async () => {
  await using app = await springBootTest(Shop);
  await expect(app.fetch('/')).rejects.toMatchObject({ code: 'TEST_NOT_WEB' });
  expect(() => app.url).toThrow('TEST_PORT_CLOSED');
});

test('refuses a web environment that does not exist', async () => {
  await expect(springBootTest(Shop, { webEnvironment: 'random' as never })).rejects.toThrow('random-port');
});

describe('replaceBean', () => {
  const failureWith = (...beans) => springBootTest(Shop, { beans }).catch((error) => error);

  test("takes the original's qualifier, types and place in a list, and the original is never made", async () => {
    const fake = { send: () => 'faked' };
    await using app = await springBootTest(Shop, { beans: [replaceBean(Mailer, fake)] });
    expect(app.getBean(Signup).mailer).toBe(fake);
    expect(app.getBean(Signup).channels.indexOf(fake)).toBe(1);
    expect(calls).not.toContain('new Mailer');
  });

  test('leaves an object as it is, also one of the same class', async () => {
    const fake = Object.create(Mailer.prototype);
    await using app = await springBootTest(Shop, { beans: [replaceBean('mailer', fake)] });
    expect(app.getBean(Mailer)).toBe(fake);
    expect(fake.sms).toBeUndefined();
  });

  test("spares the test the original's configuration", async () => {
    await using app = await springBootTest(Shop, {
      profiles: ['live'],
      beans: [replaceBean(Payments, { isFake: true })],
    });
    expect(app.getBean(Payments)).toEqual({ isFake: true });
  });

  test('makes an ordinary bean of a class', async () => {
    class Outbox {
      @Autowired(Sms) sms;
      isReady = false;
      @PostConstruct() ready() {
        this.isReady = true;
      }
    }
    await using app = await springBootTest(Shop, { beans: [replaceBean(Mailer, Outbox)] });
    expect(app.getBean(Signup).mailer).toMatchObject({ sms: expect.any(Sms), isReady: true });
  });

  test('takes a mock function for the bean itself', async () => {
    await using app = await springBootTest(Shop, {
      beans: [
        replaceBean(
          NOW,
          jest.fn(() => 2),
        ),
      ],
    });
    expect(app.getBean<() => number>(NOW)()).toBe(2);
  });

  test('silences a runner or a lifecycle bean with an empty object', async () => {
    await using app = await springBootTest(Shop, {
      beans: [replaceBean(Poller, Object.freeze({})), replaceBean(Signup, {})],
    });
    expect(app.context.isActive()).toBe(true);
    expect(calls).toEqual(['new Mailer']);
  });

  test('is an error when it matches nothing, several, or what another matches', async () => {
    expect(await failureWith(replaceBean(Payments, {}))).toMatchObject({ code: 'TEST_REPLACEMENT_UNMATCHED' });
    expect((await failureWith(replaceBean('mailler', {}))).message).toMatch(/Close: +mailer/);
    expect((await failureWith(replaceBean(Channel, {}))).message).toMatch(/AMBIGUOUS[^]*sms, mailer, push/);
    expect((await failureWith(replaceBean(Mailer, {}), replaceBean('mailer', {}))).message).toContain('replaced twice');
    expect(() => replaceBean(Mailer, undefined)).toThrow('TEST_REPLACEMENT_INVALID');
  });
});

test('registers the classes under imports', async () => {
  @Component({ inject: [Mailer] })
  class Probe {
    constructor(readonly mailer) {}
  }
  await using app = await springBootTest(Shop, { imports: [Probe] });
  expect(app.getBean(Probe).mailer).toBe(app.getBean(Mailer));
});

test('starts and closes under fake timers', async () => {
  jest.useFakeTimers();
  try {
    expect(await propertyWith({})).toBe('Corner');
  } finally {
    jest.useRealTimers();
  }
});
