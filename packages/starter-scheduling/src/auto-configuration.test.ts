import { ApplicationContext, Configuration, Scope } from '@vernal/boot';
import { application, MAIN, launch } from '#testing/application';
import { EnableScheduling, Scheduled, TaskScheduler } from './index';
import { runner } from './runner.fixture';

function jobWith(options) {
  class Job {
    @Scheduled(options) run() {}
  }
  return Job;
}

test("under boot, jobs run by the system's clock and SIGTERM waits for one", async () => {
  const job = `import { Component } from '@vernal/boot';
    import { Scheduled } from '@vernal/starter-scheduling';
    @Component() export class Job {
      @Scheduled({ fixedDelay: 5 }) async run() {
        const signalled = new Promise((resolve) => process.once('SIGTERM', resolve));
        const keepAlive = setInterval(() => {}, 1000);
        console.log('> began');
        await signalled;
        await new Promise((resolve) => setTimeout(resolve, 50));
        clearInterval(keepAlive);
        console.log('> ended');
      }
    }`;
  const app = launch(application({ 'src/main.ts': MAIN, 'src/job.ts': job }, { uses: ['boot', 'starter-scheduling'] }));
  await app.prints(/> began/);
  expect((await app.stop()).said).toEqual(['began', 'ended']);
});

test('it can be switched off', () =>
  runner
    .withUserConfiguration(jobWith('wrong'))
    .withPropertyValues('spring.task.scheduling.enabled=false')
    .run((context) => expect(context.getBeanNamesForType(TaskScheduler)).toEqual([])));

test('@EnableScheduling works in a plain context, and beside the starter', async () => {
  @Configuration()
  @EnableScheduling()
  class Jobs {}
  const plain = new ApplicationContext();
  plain.register(Jobs);
  await plain.refresh();
  expect(plain.getBean(TaskScheduler).isRunning()).toBe(true);
  await plain.close();
  await runner
    .withUserConfiguration(Jobs)
    .run((context) => expect(context.getBeanNamesForType(TaskScheduler)).toHaveLength(1));
});

test.each([
  [{ cron: '0 0 25 * * *' }],
  [{ cron: 'daily' }],
  [{ cron: '0 0 0 30 2 *' }],
  [{ cron: '@daily', zone: 'Mars/Olympus' }],
  [{ cron: '${no.such.key}' }],
  [{ cron: '@daily', fixedRate: 5 }],
  [{ fixedRate: 0 }],
  [{ fixedDelay: 'soon' }],
  [{ fixedrate: 5 }],
  [{}],
  [{ fixedRate: 5, lock: true }],
])('%j is reported by a check that makes no bean', async (options) => {
  @Configuration()
  @EnableScheduling()
  class Jobs {}
  const context = new ApplicationContext();
  context.register(Jobs, jobWith(options));
  const { code, description } = await context.check().catch((error) => error);
  expect(`${code}: ${description}`).toMatchSnapshot();
});

test('a job on a prototype stops the start', async () => {
  @Scope('prototype')
  class Many extends jobWith({ fixedRate: 5 }) {}
  expect((await runner.withUserConfiguration(Many).runAndFail()).message).toContain('its bean is not a singleton');
});

test('a lease without its unit stops the start', async () => {
  const failure = await runner.withPropertyValues('spring.task.scheduling.lock-lease=30').runAndFail();
  expect(failure.message).toContain('spring.task.scheduling.lock-lease is 30 ms');
});
