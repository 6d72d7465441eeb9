import { shutdownSignals } from '@vernal/context/internal';
import { application, launch, run } from '#testing/application';

const app = (beans: string, options = '{}') =>
  application({
    'src/main.ts': `import * as boot from '@vernal/boot'; const { Component, PostConstruct, PreDestroy } = boot;
      const say = (text: unknown) => console.log('> ' + text);
      const forever = () => new Promise((resolve) => setTimeout(resolve, 600_000));
      @Component() class Pool { @PreDestroy() async end() { await null; say('pool destroyed'); } }
      ${beans}
      @boot.SpringBootApplication() class App {}
      void new boot.SpringApplication(App, ${options}).run().then(() => say('up'));`,
  });

const SERVER = `@Component() class Server extends boot.SmartLifecycle {
  timer: unknown;
  constructor(pool: Pool) { super(); }
  start() { this.timer = setInterval(() => {}, 1000); }
  stop() { say('server stopped'); }
  isRunning() { return !!this.timer; }
  @boot.EventListener(boot.AvailabilityChangeEvent) hear({ state }) { if (state === 'REFUSING_TRAFFIC') say(state); }
}`;
const HANGS = `@Component() class Queue { constructor(pool: Pool) { setInterval(() => {}, 1000); } @PreDestroy() drain() { say('draining'); return forever(); } }`;

async function started(dir: string, args: string[] = []) {
  const process = launch(dir, { args });
  await process.prints(/> up/);
  return process;
}

test.each(['SIGINT', 'SIGTERM'] as const)(
  '%s takes readiness down, stops, destroys and exits with 0, past a forgotten timer',
  async (signal) => {
    const { status, said } = await (await started(app(SERVER))).stop(signal);
    expect({ status, said }).toEqual({
      status: 0,
      said: ['up', 'REFUSING_TRAFFIC', 'server stopped', 'pool destroyed'],
    });
  },
);

test('an idle process closes the context', async () => {
  expect(await run(app(''))).toMatchObject({ status: 0, said: ['up', 'pool destroyed'] });
});

test('without the shutdown hook nothing closes it', async () => {
  expect(await run(app('', '{ registerShutdownHook: false }'))).toMatchObject({ status: 0, said: ['up'] });
});

test('the delay comes after readiness has gone down, and before anything stops', async () => {
  const process = await started(app(SERVER), [
    '--spring.lifecycle.shutdown-delay=1h',
    '--spring.lifecycle.shutdown-timeout=100ms',
  ]);
  const { said, output } = await process.stop();
  expect(said).toEqual(['up', 'REFUSING_TRAFFIC']);
  expect(output).toContain('It hung in spring.lifecycle.shutdown-delay');
});

test('a missed deadline names what hung, and the exit code is 1', async () => {
  const { status, output } = await (await started(app(HANGS), ['--spring.lifecycle.shutdown-timeout=200ms'])).stop();
  expect(status).toBe(1);
  expect(output).toMatch(/did not end within .*shutdown-timeout.* Queue, in drain\(\)/);
});

test('a second signal forces the exit', async () => {
  const process = await started(app(HANGS));
  process.child.kill('SIGTERM');
  await process.prints(/> draining/);
  const { status, output } = await process.stop('SIGTERM');
  expect(status).toBe(143);
  expect(output).toMatch(/second SIGTERM.*Queue, in drain\(\)/);
});

test('a signal during the start lets the bean under way finish, makes no more, and destroys what exists', async () => {
  const process = launch(
    app(`@Component() class Slow {
        constructor(pool: Pool) {}
        @PostConstruct() open() { say('opening'); const busy = setInterval(() => {}, 1000); return new Promise((resolve) => process.once('SIGTERM', () => resolve(clearInterval(busy)))); }
        @PreDestroy() end() { say('slow destroyed'); }
      }
      @Component() class Job extends boot.CommandLineRunner { constructor(slow: Slow) { super(); } run() { say('never'); } }`),
  );
  await process.prints(/> opening/);
  const { status, said, output } = await process.stop();
  expect({ status, said }).toEqual({ status: 143, said: ['opening', 'slow destroyed', 'pool destroyed'] });
  expect(output).not.toContain('FAILED');
});

test('a signal during a start that hangs gives up on that bean, and names it', async () => {
  const process = launch(
    app(
      `@Component() class Slow { constructor(pool: Pool) {} @PostConstruct() open() { say('opening'); return forever(); } }`,
    ),
  );
  await process.prints(/> opening/);
  const { status, said, output } = await process.stop();
  expect({ status, said }).toEqual({ status: 0, said: ['opening', 'pool destroyed'] });
  expect(output).toContain('Slow, in open()');
});

test('a signal during a runner closes the context, and the job has not succeeded', async () => {
  const process = launch(
    app(`@Component() class Job extends boot.CommandLineRunner { run() { say('working'); return forever(); } }`),
  );
  await process.prints(/> working/);
  expect(await process.stop()).toMatchObject({ status: 143, said: ['working', 'pool destroyed'] });
});

const WORKER = `@Component() @boot.Order(1) class Worker extends boot.CommandLineRunner {
  end = () => {};
  run() { say('working'); return Promise.race([forever(), new Promise<void>((resolve) => (this.end = resolve))]); }
  @boot.EventListener(boot.ContextClosedEvent) async finish() { this.end(); await new Promise(setImmediate); }
}`;

test.each([
  ['is the last', '', 0],
  [
    'leaves a later one uncalled',
    `@Component() class Later extends boot.CommandLineRunner { run() { say('never'); } }`,
    130,
  ],
])('a runner that returns during the shutdown and %s', async (_what, others, status) => {
  const process = launch(app(WORKER + others));
  await process.prints(/> working/);
  expect(await process.stop('SIGINT')).toMatchObject({ status, said: expect.not.arrayContaining(['never']) });
});

test('what a runner throws during the shutdown is logged, and is no success', async () => {
  const process = launch(
    app(WORKER.replace('resolve))]);', `resolve))]).then(() => { throw new Error('half a file'); });`)),
  );
  await process.prints(/> working/);
  expect(await process.stop()).toMatchObject({ status: 143, output: expect.stringContaining('half a file') });
});

test('a signal before there is a context ends the process without making a bean', async () => {
  const process = launch(app('', `{ initializers: [() => { say('initializing'); return forever(); }] }`));
  await process.prints(/> initializing/);
  expect(await process.stop()).toMatchObject({ status: 143, said: ['initializing'] });
});

test("the application's own handler gets its time, also one that listens once and came first", async () => {
  const handler = `process.once('SIGTERM', () => setTimeout(() => say('flushed'), 50));`;
  expect((await (await started(app(SERVER + handler))).stop()).said).toContain('flushed');
});

test('Windows adds the signals that its console sends', () => {
  expect(shutdownSignals('win32')).toEqual(expect.arrayContaining(['SIGINT', 'SIGBREAK', 'SIGHUP']));
  expect(shutdownSignals('linux')).toEqual(['SIGINT', 'SIGTERM']);
});
