import { AsyncLocalStorage } from 'node:async_hooks';
import { PostConstruct, Service } from '@vernal/boot';
import { LockProvider, ManualClock, Scheduled, TaskScheduler } from './index';
import { runner, withClock } from './runner.fixture';

let clock: ManualClock;
let seen: unknown[];
beforeEach(() => ([clock, seen] = [new ManualClock(0), []]));
const note = () => void seen.push(clock.now());

test('a schedule may be an expression over properties and beans', async () => {
  class Pace {
    cron = '*/5 * * * * *';
  }
  class Jobs {
    @Scheduled({ fixedDelayString: '#{${pause:2} * 2000}' })
    @Scheduled({ cron: '#{pace.cron}' })
    run() {
      note();
    }
  }
  await withClock(clock, Pace, Jobs).run(() => clock.advance('9s'));
  expect(seen).toEqual([0, 4000, 5000, 8000]);
});

test('an expression that gives no schedule stops the start', async () => {
  class Jobs {
    @Scheduled({ cron: '#{1 + 1}' }) run() {}
  }
  expect((await withClock(clock, Jobs).runAndFail()).message).toContain('Jobs.run() cannot be scheduled');
});

test('a job that is added while the beans are made waits for the start, and outlasts a restart', async () => {
  @Service({ inject: [TaskScheduler] })
  class Tenants {
    constructor(private readonly scheduler) {}
    @PostConstruct async load() {
      this.scheduler.schedule('sweep', { fixedRate: '${pace:2s}' }, note);
      await clock.advance('1s');
    }
  }
  await withClock(clock, Tenants).run(async (context) => {
    await clock.advance('2s');
    await context.stop();
    await clock.advance('5s');
    await context.start();
    await clock.advance('1s');
  });
  expect(seen).toEqual([1000, 3000, 8000]);
});

test('a job that is added later runs under its lock until it is removed, which it may do itself', () => {
  const provider = {
    prepare: async () => void seen.push('prepare'),
    acquire: async ({ name }) => seen.push(name) && { extend: async () => true, release: async () => {} },
  };
  return withClock(clock)
    .withBean(LockProvider, provider)
    .run(async (context) => {
      const remove = context
        .getBean(TaskScheduler)
        .schedule('report', { cron: '* * * * * *', lock: true }, () => clock.now() > 1000 && remove());
      await clock.advance('5s');
      expect(seen).toEqual(['prepare', 'report', 'report']);
    });
});

test('it does not run in what was ambient where it was added', () =>
  runner.run(async (context) => {
    const request = new AsyncLocalStorage();
    const scheduler = context.getBean(TaskScheduler);
    const found = new Promise((resolve) =>
      request.run('mine', () => scheduler.schedule('once', { initialDelay: 0 }, () => resolve(request.getStore()))),
    );
    expect(await found).toBeUndefined();
    request.disable();
  }));

test('one that cannot run is refused where it is added', () =>
  runner.run((context) => {
    const scheduler = context.getBean(TaskScheduler);
    expect(() => scheduler.schedule('a', 'never', note)).toThrow('The job "a" cannot be scheduled');
    expect(() => scheduler.schedule('a', { cron: '@daily', lock: true }, note)).toThrow('LOCK_PROVIDER_MISSING');
    expect(() => scheduler.schedule(note, '@daily')).toThrow('it takes a name, a schedule and a function');
  }));
