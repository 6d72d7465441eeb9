import { AsyncLocalStorage } from 'node:async_hooks';
import { Bean, Component, Configuration, EventListener, MapPropertySource, PreDestroy, Service } from '@vernal/context';
import { application, run } from '#testing/application';
import { Around, Aspect, Async, AsyncUncaughtExceptionHandler, TaskExecutor } from '../index';
import { contextOf, start, warnings } from '../context.fixture';

const turn = () => new Promise((resolve) => setImmediate(resolve));
const storage = new AsyncLocalStorage<string>();
let said: unknown[];
beforeEach(() => (said = []));

@Service()
class Mailer {
  @Async() async send(to: string) {
    said.push(`begin ${to}`);
    await turn();
    if (to === 'nobody') throw new Error('no such address');
    said.push(`end ${to}`);
    return storage.getStore() ?? 'detached';
  }
  @PreDestroy() close() {
    said.push('destroyed');
  }
}

async function startWith(properties: object, ...classes) {
  const context = contextOf(...classes);
  context.getEnvironment().getPropertySources().addFirst(new MapPropertySource('test', properties));
  await context.refresh();
  return context;
}

test("the caller goes on first, and the method and its advice are out of the caller's context", async () => {
  @Aspect()
  class Watch {
    @Around('within(Mailer)') around(call) {
      said.push(`advice in ${storage.getStore()}`);
      return call.proceed();
    }
  }
  const mailer = (await start(Mailer, Watch)).getBean(Mailer);
  const result = storage.run('request', () => mailer.send('ada'));
  said.push('called');
  expect([await result, said]).toEqual(['detached', ['called', 'advice in undefined', 'begin ada', 'end ada']]);
});

test('a failure goes to the caller that waits, else to the log, or to a handler', async () => {
  const context = await start(Mailer);
  await expect(context.getBean(Mailer).send('nobody')).rejects.toThrow('no such address');
  expect(warnings).toEqual([]);
  void context.getBean(Mailer).send('nobody');
  await context.close();
  await turn();
  expect(warnings.splice(0)).toEqual(['Mailer.send() failed, and nothing was waiting for it: no such address']);

  @Component()
  class Handler extends AsyncUncaughtExceptionHandler {
    handleUncaughtException(error, call) {
      said.push([error.message, call.args]);
    }
  }
  const handled = await start(Mailer, Handler);
  void handled.getBean(Mailer).send('nobody');
  await handled.close();
  expect([said, warnings]).toEqual([expect.arrayContaining([['no such address', ['nobody']]]), []]);
});

test('a close waits for running and queued tasks, before it destroys their beans', async () => {
  const context = await startWith(
    { 'spring.task.execution.simple.concurrency-limit': 1, 'spring.task.execution.pool.queue-capacity': 1 },
    Mailer,
  );
  const mailer = context.getBean(Mailer);
  void mailer.send('a');
  void mailer.send('b');
  await expect(mailer.send('c')).rejects.toMatchObject({ code: 'TASK_REJECTED' });
  await context.close();
  expect(said).toEqual(['begin a', 'end a', 'begin b', 'end b', 'destroyed']);
});

test('at the deadline, the tasks that have not begun are rejected', async () => {
  const executor = new TaskExecutor({ concurrency: 1 });
  const tasks = Promise.allSettled([executor.submit(() => 'first'), executor.submit(() => 'second')]);
  await executor.stop(AbortSignal.abort());
  expect(await tasks).toMatchObject([{ value: 'first' }, { reason: { code: 'TASK_REJECTED' } }]);
  expect(() => new TaskExecutor({ concurrency: 0 })).toThrow('ASYNC_INVALID');
});

test("an executor is chosen by name or placeholder, and the application's only one is the default", async () => {
  class Noting extends TaskExecutor {
    override submit(work) {
      said.push('own executor');
      return super.submit(work);
    }
  }
  @Configuration()
  class Executors {
    @Bean(TaskExecutor) reports() {
      return new Noting();
    }
  }
  @Service()
  class Jobs {
    @Async('${pool}') a() {}
    @Async() b() {}
    @Async('applicationTaskExecutor') c() {}
  }
  const jobs = (await startWith({ pool: 'reports' }, Executors, Jobs)).getBean(Jobs);
  await Promise.all([jobs.a(), jobs.b(), jobs.c()]);
  expect(said).toEqual(['own executor', 'own executor']);
});

test('on a class it leaves synchronous methods alone, and a listener does not hold its publisher up', async () => {
  @Service()
  @Async()
  class Journal {
    size() {
      return 1;
    }
    @EventListener(Date) async note() {
      await turn();
      said.push('noted');
    }
  }
  const context = await start(Journal);
  await context.publishEvent(new Date());
  said.push(context.getBean(Journal).size());
  await context.close();
  expect(said).toEqual([1, 'noted']);
});

test('a result that cannot be given, and an executor that is not there, stop the start', async () => {
  @Service()
  class Jobs {
    @Async() count(): number {
      return 1;
    }
    @Async('absent') run() {}
  }
  await expect(start(Jobs)).rejects.toThrow(/Jobs.count\(\) cannot return Number[^]*names the executor "absent"/);
});

test('in a real process, a failure that nobody waits for does not end it, and a job ends after its tasks', async () => {
  const main = `import { Async } from '@vernal/aop'; import { Service, SpringApplication, SpringBootApplication } from '@vernal/boot';
    @Service() class Jobs {
      @Async() async fail() { throw new Error('lost letter'); }
      @Async() async slow() { await new Promise((resolve) => setTimeout(resolve, 50)); console.log('> done'); }
    }
    @SpringBootApplication() class App {}
    void SpringApplication.run(App).then(async (c) => { c.getBean(Jobs).fail(); c.getBean(Jobs).slow(); process.exit(await SpringApplication.exit(c)); });`;
  const outcome = await run(application({ 'src/main.ts': main }, { uses: ['boot', 'aop'] }));
  expect(outcome).toMatchObject({
    status: 0,
    said: ['done'],
    output: expect.stringMatching(/ERROR.*Jobs.fail\(\) failed[^]*lost letter/),
  });
});
