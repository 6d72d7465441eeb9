import { application, MAIN, run } from '#testing/application';

const report = (output: string) =>
  output.slice(output.indexOf('APPLICATION FAILED')).replace(/\/[^\s(]*vernal-\w{6}\b/g, '<app>');

const THROWS = `import { PostConstruct, Service } from '@vernal/boot';

@Service()
export class Pool {
  @PostConstruct()
  async connect() {
    await null;
    throw new Error('no route to postgres://shop:hunter2@db/shop', { cause: 'the cable' });
  }
}

@Service()
export class Orders {
  constructor(readonly pool: Pool) {}
}`;

const manifest = (
  text: string,
  code = 'exports.MailAutoConfiguration = class {}; exports.Broken = class { constructor() { throw new Error("boom"); } };',
) => ({
  'node_modules/mail-starter/package.json': '{"name":"mail-starter"}',
  'node_modules/mail-starter/META-INF/spring.factories': text,
  'node_modules/mail-starter/index.js': code,
});

test.each([
  ["an exception in a bean's own code", { 'src/pool.ts': THROWS }],
  [
    'a runner that throws',
    {
      'src/job.ts': `import { CommandLineRunner, Component } from '@vernal/boot';
@Component()
export class Job extends CommandLineRunner {
  run() { throw new TypeError('no input'); }
}`,
    },
  ],
  [
    'a listener that throws something that is no error',
    {
      'src/ears.ts': `import { ApplicationReadyEvent, Component, EventListener } from '@vernal/boot';
@Component() export class Ears { @EventListener(ApplicationReadyEvent) hear() { throw 'deaf'; } }`,
    },
  ],
  [
    'a property that is read too strictly in a constructor',
    {
      'src/shop.ts': `import { Component, Environment } from '@vernal/boot';
@Component() export class Shop { constructor(env: Environment) { env.getProperty('shop.size', Number); } }`,
      'resources/application.yml': 'shop:\n  size: large\n',
    },
  ],
  [
    'a connection that every address of a host refuses',
    {
      'src/cache.ts': `import { Component } from '@vernal/boot';
@Component() export class Cache {
  constructor() { throw new AggregateError(['::1', '127.0.0.1'].map((host) => new Error('connect ECONNREFUSED ' + host))); }
}`,
    },
  ],
  ['a malformed configuration file', { 'resources/application.yml': 'shop:\n  name: "open\n' }],
  ['a bad spring.main property', { 'resources/application.yml': 'spring.main.web-application-type: express\n' }],
  ['a banner that is not there', { 'resources/application.yml': 'spring.banner.location: art.txt\n' }],
  [
    'a manifest entry without its file',
    manifest('EnableAutoConfiguration=./index.js#MailAutoConfiguration,\\\n  ./queue.js#Queue'),
  ],
  ['a manifest entry without its export', manifest('# mail\nEnableAutoConfiguration=./index.js#MailAutoconfiguration')],
  ['a manifest entry of the wrong kind', manifest('ApplicationListener=./index.js#MailAutoConfiguration')],
  ['a manifest entry that cannot be constructed', manifest('ApplicationContextInitializer=./index.js#Broken')],
  [
    'a starter that throws on load',
    manifest('EnableAutoConfiguration=./index.js#A', 'throw new Error("half installed");'),
  ],
  ['a misspelt manifest key', manifest('EnableAutoconfiguraton=./index.js#MailAutoConfiguration')],
  [
    'a manifest list that lost its backslash',
    manifest('EnableAutoConfiguration=./index.js#MailAutoConfiguration,\n./index.js#Broken'),
  ],
])('the report of %s', async (_what, files) => {
  const others = Object.keys(files).some((name) => name.startsWith('node_modules')) ? ['mail-starter'] : [];
  const { status, output } = await run(application({ 'src/main.ts': MAIN, ...files }, { others }));
  expect(status).toBe(1);
  expect(report(output)).toMatchSnapshot();
});

describe.each([
  ['commonjs', 'void SpringApplication.run(App);'],
  ['commonjs', 'void (async () => { await SpringApplication.run(App); })();'],
  ['commonjs', 'void SpringApplication.run(App).then(() => {});'],
  ['module', 'await SpringApplication.run(App);'],
] as const)('in %s, with %s', (type, call) => {
  test('a failure gives one report, no second dump, and exit code 1', async () => {
    const { status, output } = await run(
      application({ 'src/main.ts': MAIN.replace(/void .*/, call), 'src/pool.ts': THROWS }, { type }),
    );
    expect(status).toBe(1);
    expect(output.match(/BEAN_CREATION_FAILED/g)).toHaveLength(1);
    expect(output).not.toMatch(/node:internal|Node\.js v/);
  });
});

test.each([
  ['a handler of its own', "process.on('unhandledRejection', console.error);", []],
  ["Node's flag", '', ['--unhandled-rejections=warn']],
])('a process that survives rejections by %s still ends a failed start with code 1', async (_how, code, nodeArgs) => {
  const dir = application({ 'src/main.ts': MAIN + code, 'src/pool.ts': THROWS });
  const { status, output } = await run(dir, { nodeArgs });
  expect(status).toBe(1);
  expect(output.match(/BEAN_CREATION_FAILED/g)).toHaveLength(1);
});

test.each([256, 1.5, 'E_INPUT'])(
  'a failure whose exit code is %p, which no process can have, ends with 1',
  async (code) => {
    const job = `import { CommandLineRunner, Component } from '@vernal/boot';
@Component() export class Job extends CommandLineRunner {
  run() { throw Object.assign(new Error('no input'), { getExitCode: () => ${JSON.stringify(code)} }); }
}`;
    const { status, output } = await run(application({ 'src/main.ts': MAIN, 'src/job.ts': job }));
    expect(status).toBe(1);
    expect(output).not.toContain('node:internal');
  },
);

test('a caller that catches the failure carries on, and a later crash of its own is still shown', async () => {
  const app = (then: string) =>
    application({ 'src/main.ts': MAIN.replace(/;$/, `.catch((error) => { ${then} });`), 'src/pool.ts': THROWS });
  expect(await run(app("setTimeout(() => console.log('> ' + error.code), 10);"))).toMatchObject({
    status: 0,
    said: ['BEAN_CREATION_FAILED'],
  });
  expect(await run(app("throw new Error('my own');"))).toMatchObject({
    status: 1,
    output: expect.stringContaining('Error: my own'),
  });
});

test("--debug adds the whole stacks, and the report survives the log's being switched off", async () => {
  const dir = application({ 'src/main.ts': MAIN, 'src/pool.ts': THROWS });
  expect((await run(dir, { args: ['--debug'] })).output).toMatch(
    /BeanCreationError: Pool failed[^]*creationFailure[^]*Caused by Error: no route/,
  );
  expect((await run(dir, { args: ['--logging.level.root=off'] })).output).toContain('BEAN_CREATION_FAILED');
});

test('places are mapped whatever the folder is called, from wherever it is run', async () => {
  const dir = application(
    { 'src/main.ts': MAIN, 'src/pool.ts': THROWS },
    { type: 'module', prefix: 'my shop (2) #1-' },
  );
  const { output } = await run(dir, { cwd: '/' });
  expect(output).toContain(`Where:      ${dir}/src/pool.ts:4:`);
  expect(output).toContain(`(${dir}/src/pool.ts:8:`);
});

test.each([
  ['throws', 'analyze() { throw new Error("oops"); }'],
  ['is asynchronous', 'async analyze() { throw new Error("oops"); }'],
  ['gives a malformed answer', 'analyze: () => ({ description: "oops", action: ["one", "two"] })'],
])('an analyzer that %s does not hide the failure', async (_what, method) => {
  const files = manifest('FailureAnalyzer=./index.js#faulty', `exports.faulty = { ${method} };`);
  const { output } = await run(
    application({ 'src/main.ts': MAIN, 'src/pool.ts': THROWS, ...files }, { others: ['mail-starter'] }),
  );
  expect(output).toContain('Pool failed in connect()');
});
