import { application, launch, run } from '#testing/application';

const app = (beans: string, afterRun = '') =>
  application({
    'src/main.ts': `import * as boot from '@vernal/boot'; const { Component, PostConstruct, PreDestroy } = boot;
      const say = (text: unknown) => console.log('> ' + text);
      const forever = () => new Promise((resolve) => setTimeout(resolve, 600_000));
      @Component() class Pool { @PreDestroy() end() { say('pool destroyed'); } }
      ${beans}
      @boot.SpringBootApplication() class App {}
      const listeners = [(event) => event instanceof boot.ApplicationFailedEvent && say('heard')];
      void new boot.SpringApplication(App, { listeners }).run()${afterRun};`,
  });

const FAILS = `@Component() class Tariffs { @PostConstruct() async load() { await null; throw new Error('no tariffs'); } }`;
const SLOW_CLOSE = `@Component() class Broker { @PreDestroy() end() { say('closing'); return forever(); } }`;
const SHORT = { args: ['--spring.lifecycle.shutdown-timeout=2s'] };

test('the one report comes before anything is destroyed', async () => {
  const { status, output, said } = await run(app(FAILS));
  expect({ status, said }).toEqual({ status: 1, said: ['pool destroyed', 'heard'] });
  expect(output.match(/FAILED TO START|> pool destroyed/g)).toEqual(['FAILED TO START', '> pool destroyed']);
});

test.each([
  ['a destroy method', SLOW_CLOSE + FAILS, ['closing', 'heard'], 'It hung in Broker, in end()'],
  [
    'a bean that is still being made',
    `@Component() class Cache { @PostConstruct() fill() { return forever(); } } ${FAILS}`,
    ['pool destroyed', 'heard'],
    'any longer for Cache, in fill()',
  ],
  [
    'a Lifecycle bean, after another failed to start',
    `abstract class Part extends boot.SmartLifecycle { isUp = false; start() { this.isUp = true; } isRunning() { return this.isUp; } }
     @Component() class Poller extends Part { stop() { return forever(); } }
     @Component() class Server extends Part { start() { throw new Error('no tariffs'); } }`,
    ['heard'],
    'It hung in Poller, in stop()',
  ],
  [
    'a listener of the failure',
    `@Component() class Job extends boot.CommandLineRunner {
       run() { throw new Error('no tariffs'); }
       @boot.EventListener(boot.ApplicationFailedEvent) page() { return forever(); }
     }`,
    ['heard', 'pool destroyed'],
    'any longer for a listener of the failure',
  ],
])('the process ends, also for a caller that catches, although %s hangs', async (_what, beans, said, culprit) => {
  const outcome = await run(app(beans, '.catch(() => {})'), SHORT);
  expect(outcome).toMatchObject({ status: 1, said, output: expect.stringContaining(culprit) });
  expect(outcome.output).toContain('no tariffs');
});

test('a destroy method that can never end is not waited for', async () => {
  const beans = `@Component() class Broker { constructor(pool: Pool) {} @PreDestroy() end() { return new Promise(() => {}); } }`;
  const outcome = await run(app(beans + FAILS), { args: ['--spring.lifecycle.shutdown-timeout=1h'] });
  expect(outcome).toMatchObject({ status: 1, said: ['pool destroyed', 'heard'] });
});

test.each(['SIGINT', 'SIGTERM'] as const)(
  '%s during the clean-up does not turn the failure into a success',
  async (signal) => {
    const beans = `@Component() class Broker {
    @PreDestroy() end() { setImmediate(say, 'closing'); return Promise.race([forever(), new Promise((resolve) => process.once('${signal}', resolve))]); }
  }`;
    const process = launch(app(beans + FAILS));
    await process.prints(/> closing/);
    expect(await process.stop(signal)).toMatchObject({ status: 1, said: expect.arrayContaining(['pool destroyed']) });
  },
);
