import { application, run } from '#testing/application';

const IMPORTS = `import * as boot from '@vernal/boot'; const { Component, SpringApplication, SpringBootApplication } = boot;
  const say = (text: unknown) => console.log('> ' + text);`;
const app = (body: string, files = {}) => application({ 'src/main.ts': `${IMPORTS} ${body}`, ...files });
const START = '@SpringBootApplication() class App {} void SpringApplication.run(App)';

test('every extension point of a manifest is called, in the order of Spring Boot', async () => {
  const dir = app(
    `@Component() class Bean { constructor() { say('bean'); } }
     @Component() class Runner extends boot.CommandLineRunner { run() { say('runner'); } }
     ${START};`,
    {
      'resources/application.yml': 'from: file',
      'META-INF/spring.factories': [
        'BootstrapRegistryInitializer=./hooks.js#Bootstrap',
        'SpringApplicationRunListener=./hooks.js#RunListener',
        'ApplicationListener=./hooks.js#listener',
        'org.springframework.boot.env.EnvironmentPostProcessor=./hooks.js#Late,./hooks.js#Early',
        'ApplicationContextInitializer=./hooks.js#Initializer',
      ].join('\n'),
      'hooks.js': `const { Order, Ordered, token } = require('@vernal/boot');
        const say = (text) => console.log('> ' + text);
        const VAULT = token('vault');
        exports.Bootstrap = class { initialize(registry) {
          say('bootstrap');
          registry.register(VAULT, () => 'vault');
          registry.addCloseListener(() => say('bootstrap closed'));
        } };
        exports.RunListener = class { constructor(application, args) { say('listener for ' + args); } };
        for (const step of ['starting', 'environmentPrepared', 'contextPrepared', 'contextLoaded', 'started', 'ready']) {
          exports.RunListener.prototype[step] = async () => say(step + '()');
        }
        exports.listener = { onApplicationEvent: (event) => say(event.state ?? event.constructor.name) };
        exports.Late = class {
          constructor(bootstrap) { this.vault = bootstrap.get(VAULT); }
          postProcessEnvironment(env) { say('late sees ' + env.getProperty('from') + ' and ' + this.vault); }
        };
        exports.Early = class { postProcessEnvironment(env) { say('early sees ' + env.getProperty('from')); } };
        Order(Ordered.HIGHEST_PRECEDENCE)(exports.Early);
        exports.Initializer = class { initialize(context) { say('initializer of ' + context.getId()); } };`,
    },
  );
  const { status, said } = await run(dir, { args: ['--spring.application.name=shop'] });
  expect(said).toEqual([
    'listener for --spring.application.name=shop',
    'bootstrap',
    ...['ApplicationStartingEvent', 'starting()'],
    ...[
      'early sees undefined',
      'late sees file and vault',
      'ApplicationEnvironmentPreparedEvent',
      'environmentPrepared()',
    ],
    ...['initializer of shop', 'ApplicationContextInitializedEvent', 'contextPrepared()', 'bootstrap closed'],
    ...['ApplicationPreparedEvent', 'contextLoaded()'],
    ...['bean', 'ContextRefreshedEvent'],
    ...['ApplicationStartedEvent', 'CORRECT', 'started()'],
    'runner',
    ...['ApplicationReadyEvent', 'ACCEPTING_TRAFFIC', 'ready()'],
    ...['REFUSING_TRAFFIC', 'ContextClosedEvent'],
  ]);
  expect(status).toBe(0);
});

test('both kinds of runner share one order, and a service that merely has run() is left alone', async () => {
  const dir = app(`
    @Component() @boot.Order(3) class Last extends boot.ApplicationRunner { run(args) { say('last ' + args.getOptionValues('x')); } }
    @Component() @boot.Order(1) class First extends boot.CommandLineRunner { async run(...args) { await null; say('first ' + args); } }
    @Component() @boot.Order(2) @boot.Implements(boot.ApplicationRunner, boot.CommandLineRunner)
    class Both { run(arg) { say('both ' + typeof arg); } }
    @Component() class Marathon { run() { say('never'); } }
    ${START};`);
  expect((await run(dir, { args: ['--x=1', 'y'] })).said).toEqual([
    'first --x=1,y',
    'both object',
    'both string',
    'last 1',
  ]);
});

test('a normal start prints a handful of lines', async () => {
  const { output } = await run(app(`${START};`, { 'resources/application.yml': 'a: b' }), {
    args: ['--spring.profiles.active=lab'],
  });
  expect(output.trimEnd().split('\n')).toEqual([
    expect.stringMatching(/^:: Vernal \d/),
    expect.stringMatching(/Starting App 1\.0\.0 on Node .* with profiles lab$/),
    expect.stringMatching(/Configuration from resources.application\.yml$/),
    expect.stringMatching(/Started App in \d/),
  ]);
});

test('banner.txt is printed with its placeholders, logged, or left out', async () => {
  const dir = app(`${START};`, {
    'resources/banner.txt':
      '${AnsiColor.RED}${application.title}${application.formatted-version} ${motto:hi} ${unknown}\n',
  });
  const firstLine = async (...args: string[]) => (await run(dir, { args })).output.split('\n')[0];
  expect(await firstLine('--motto=read')).toBe('app (v1.0.0) read ${unknown}');
  expect(await firstLine('--spring.main.banner-mode=LOG')).toMatch(/INFO.* app \(v1\.0\.0\) hi/);
  expect(await firstLine('--spring.main.banner-mode=off')).toContain('Starting App');
  expect(await firstLine('--logging.structured.format.console=json')).toMatch(/^\{/);
});

test('exit() takes the first code other than 0, announces it and closes the context', async () => {
  const dir = app(`
    @Component() @boot.Order(2) class Late { getExitCode() { return 9; } }
    @Component() @boot.Order(1) class Early {
      getExitCode() { return 4; }
      @boot.EventListener(boot.ExitCodeEvent) hear(event) { say('event ' + event.exitCode); }
      @boot.PreDestroy() bye() { say('bye'); }
    }
    ${START}.then(async (context) => process.exit(await SpringApplication.exit(context, () => 0)));`);
  expect(await run(dir)).toMatchObject({ status: 4, said: ['event 4', 'bye'] });
});

test('a failing runner is heard by beans, mapped to an exit code, and followed by the close', async () => {
  const dir = app(`
    @Component() class Job extends boot.CommandLineRunner {
      run() { throw new RangeError('too far'); }
      @boot.EventListener(boot.ApplicationFailedEvent) hear(event) { say('failed ' + event.exception.cause.message); }
      @boot.PreDestroy() bye() { say('bye'); }
    }
    @Component() class Codes extends boot.ExitCodeExceptionMapper { getExitCode(error) { return error instanceof RangeError ? 7 : 0; } }
    ${START};`);
  expect(await run(dir)).toMatchObject({ status: 7, said: ['failed too far', 'bye'] });
});

test('a runner may close the context, and the later ones are then not called', async () => {
  const dir = app(`
    @Component({ inject: [boot.ApplicationContext] }) class Quit extends boot.CommandLineRunner {
      constructor(readonly context) { super(); }
      async run() { process.exitCode = await SpringApplication.exit(this.context, () => 5); }
    }
    @Component() class Next extends boot.CommandLineRunner { run() { say('never'); } }
    ${START};`);
  expect(await run(dir)).toMatchObject({ status: 5, said: [] });
});

test.each([
  [
    'a runner',
    '@Component() class Job extends boot.CommandLineRunner { run() { return new Promise(() => {}); } }',
    '{}',
    /Job, in run\(\)/,
  ],
  ['an initializer', '', '{ initializers: [() => new Promise(() => {})] }', /an initializer/],
])('%s whose promise can never settle is a failure, and no silent exit', async (_what, beans, options, named) => {
  const { status, output } = await run(
    app(`${beans} @SpringBootApplication() class App {} void new SpringApplication(App, ${options}).run();`),
  );
  expect(status).toBe(1);
  expect(output).toContain('PROMISE_NEVER_SETTLES');
  expect(output).toMatch(named);
});

test('a second entry file in the scanned folder is not started', async () => {
  const worker = `import { SpringApplication, SpringBootApplication } from '@vernal/boot';
    console.log('> worker'); @SpringBootApplication() class Worker {} void SpringApplication.run(Worker);`;
  expect(await run(app(`${START};`, { 'src/worker.ts': worker }))).toMatchObject({ status: 0, said: [] });
});

test('starting and closing 1,000 applications leaves the heap flat, and no listener or handle behind', async () => {
  const dir = app(`
    @boot.ConfigurationProperties('shop') class Shop { size = 1; }
    @Component() class Store { ballast = new Array(2000).fill(0); constructor(readonly shop: Shop) {} @boot.PostConstruct() async open() {} }
    @SpringBootApplication() class App {}
    const state = () => JSON.stringify([process.eventNames().map((name) => [name, process.listenerCount(name)]), process.getActiveResourcesInfo()]);
    async function cycle(times: number) {
      for (let i = 0; i < times; i++) {
        await (await SpringApplication.run(App, '--spring.main.banner-mode=off', '--logging.level.root=warn', '--shop.size=' + i)).close();
      }
      await new Promise((resolve) => setTimeout(resolve));
      gc();
      return process.memoryUsage().heapUsed;
    }
    void (async () => {
      void process.stdout; // Node opens it on first use.
      await cycle(0);
      const before = state();
      const warm = await cycle(300);
      const grown = (await cycle(1000)) - warm;
      const after = state();
      say(grown); say(before); say(after);
    })();`);
  const { said, status } = await run(dir, { nodeArgs: ['--expose-gc'] });
  expect(status).toBe(0);
  // Optimised code adds up to 2 kB a start at this stage. A leaked application would keep 16 kB of ballast alone.
  expect(Number(said[0]) / 1000).toBeLessThan(4000);
  expect(said[2]).toBe(said[1]);
});
