import { Bean, Configuration, Duration, Lazy, PreDestroy } from '@vernal/boot';
import { ManualClock, Scheduled, TaskScheduler } from './index';
import { sleep, withClock } from './runner.fixture';

let clock: ManualClock;
let runs: unknown[];
beforeEach(() => ([clock, runs] = [new ManualClock(), []]));

/** A job that notes when it starts, and takes some time. */
function job(options, takes = 0) {
  class Job {
    @Scheduled(options) async run() {
      runs.push(clock.now());
      if (takes) await sleep(clock, takes);
    }
  }
  return withClock(clock, Job).withPropertyValues('every=40ms', 'never=-');
}

test.each([
  ['a fixed rate counts from start to start', { fixedRate: 30 }, 10, [0, 30, 60, 90]],
  ['a fixed delay counts from end to start', { fixedDelay: 30 }, 10, [0, 40, 80]],
  ['ticks that pass during a run are left out', { fixedRate: 20 }, 50, [0, 60]],
  ['an initial delay comes first', { fixedRate: Duration.ofMillis(50), initialDelay: 20 }, 0, [20, 70]],
  ['an initial delay alone gives one run', { initialDelay: 20 }, 0, [20]],
  ['placeholders are resolved', { fixedRateString: '${every}', initialDelay: '${first:5}' }, 0, [5, 45, 85]],
  ['a dash switches a job off', { cron: '${never}' }, 0, []],
])('%s', (_title, options, takes, expected) =>
  job(options, takes).run(async () => {
    await clock.advance(115);
    expect(runs).toEqual(expected);
  }),
);

test('a cron job runs in its zone, and is told when it was due', async () => {
  class Report {
    @Scheduled({ cron: '0 0 12 * * *', zone: '${zone:Asia/Tokyo}' }) send({ scheduledAt }) {
      runs.push(scheduledAt.toISOString());
    }
  }
  await withClock(clock, Report).run(() => clock.advance('28h'));
  expect(runs).toEqual(['1970-01-01T03:00:00.000Z', '1970-01-02T03:00:00.000Z']);
});

test("a wait beyond the range of Node's timers is made of short ones", () =>
  job({ initialDelay: 30, timeUnit: 'd' }).run(async () => {
    const after = jest.spyOn(clock, 'after');
    await clock.advance('3m');
    expect(after.mock.calls.map(([millis]) => millis)).toEqual([60_000, 60_000, 60_000]);
    expect(runs).toEqual([]);
  }));

test('a fixed rate goes on when the clock is set back', () =>
  job({ fixedRate: '10s' }).run(async () => {
    await clock.advance('5s');
    const now = clock.now.bind(clock);
    clock.now = () => now() - 3_600_000;
    await clock.advance('20s');
    expect(runs).toHaveLength(3);
  }));

test('the schedules of one method never overlap', async () => {
  class Job {
    @Scheduled({ fixedRate: 100 }) @Scheduled({ fixedRate: 40, initialDelay: 10 }) async run() {
      runs.push(clock.now());
      await sleep(clock, 15);
    }
  }
  await withClock(clock, Job).run(() => clock.advance(120));
  expect(runs).toEqual([0, 50, 90]);
});

test('a failure is logged, and the next run happens', () => {
  class Flaky {
    @Scheduled({ fixedDelay: 10 }) run() {
      if (runs.push('run') === 1) throw new Error('at once');
      return Promise.reject(new Error('later'));
    }
  }
  return withClock(clock, Flaky).run(async (_context, log) => {
    await clock.advance(25);
    expect(runs).toHaveLength(3);
    expect(log.text).toMatch(/ERROR vernal.scheduling: The job flaky.run failed\nError: at once[^]*Error: later/);
  });
});

test('lazy beans, and classes that a factory hides, are scheduled too', async () => {
  abstract class Poller {}
  @Lazy()
  class Idle extends Poller {
    @Scheduled({ initialDelay: 1 }) poll() {
      runs.push(this.constructor.name);
    }
  }
  class Hidden extends Idle {}
  @Configuration()
  class Pollers {
    @Bean({ type: Poller }) poller() {
      return new Hidden();
    }
  }
  await withClock(clock, Idle, Pollers).run(() => clock.advance(1));
  expect(runs).toEqual(['Idle', 'Hidden']);
});

test('shutdown waits for a running job before it destroys beans, and starts no other', () => {
  class Slow {
    @Scheduled({ fixedRate: 10 }) async run() {
      await sleep(clock, 50);
      runs.push('ended');
    }
    @PreDestroy destroy() {
      runs.push('destroyed');
    }
  }
  return withClock(clock, Slow).run(async (context) => {
    await clock.advance(5);
    await Promise.all([context.close(), clock.advance(200)]);
    expect(runs).toEqual(['ended', 'destroyed']);
  });
});

test('a job that outlasts the shutdown timeout is named, and its signal aborts', () => {
  class Endless {
    @Scheduled({ fixedRate: 10 }) run({ signal }) {
      return new Promise((resolve) => signal.addEventListener('abort', () => resolve(runs.push('aborted'))));
    }
  }
  return withClock(clock, Endless)
    .withPropertyValues('spring.lifecycle.timeout-per-shutdown-phase=10ms')
    .run(async (context, log) => {
      await clock.advance(1);
      await context.close();
      expect(runs).toEqual(['aborted']);
      expect(log.text).toContain('The job endless.run is still running');
    });
});

test('a stopped scheduler can be started again', () =>
  job({ fixedRate: 10 }).run(async (context) => {
    await clock.advance(5);
    await context.stop();
    await clock.advance(100);
    await context.start();
    await clock.advance(15);
    await context.getBean(TaskScheduler).idle();
    expect(runs).toEqual([0, 105, 115]);
  }));
