import { LockProvider, ManualClock, Scheduled } from './index';
import { sleep, withClock } from './runner.fixture';

let clock: ManualClock;
let seen: string[];
beforeEach(() => ([clock, seen] = [new ManualClock(1234), []]));

function locked(options, work, { grants = (_tick) => true, keeps = true } = {}) {
  class Job {
    @Scheduled(options) run(run) {
      seen.push('run');
      return work(run);
    }
  }
  const provider = {
    async acquire({ name, tick, lease }) {
      seen.push(`acquire ${name} ${tick} ${lease}`);
      if (!grants(tick)) return undefined;
      return {
        extend: async () => seen.push('extend') > 0 && keeps,
        release: async (rest) => void seen.push(`release ${rest}`),
      };
    },
  };
  return withClock(clock, Job)
    .withBean(LockProvider, provider)
    .withPropertyValues('spring.task.scheduling.lock-lease=3s');
}

test('a locked rate ticks at its multiples, and runs only the ticks that it wins', async () => {
  await locked({ fixedRate: '1s', lock: true }, () => {}, { grants: (tick) => tick === 3000 }).run(() =>
    clock.advance('2s'),
  );
  expect(seen).toEqual(['acquire job.run 2000 3000', 'acquire job.run 3000 3000', 'run', 'release 0']);
});

test('the lock is extended during a long run, and rests for a fixed delay after it', async () => {
  await locked({ fixedDelay: '1m', lock: 'sweep' }, () => sleep(clock, 2500)).run(() => clock.advance('10s'));
  expect(seen).toEqual(['acquire sweep 1234 3000', 'run', 'extend', 'extend', 'release 60000']);
});

test('a job that loses its lock is told through its signal', () => {
  const untilAborted = ({ signal }) => new Promise((resolve) => signal.addEventListener('abort', resolve));
  return locked({ fixedDelay: '1m', lock: true }, untilAborted, { keeps: false }).run(async (_context, log) => {
    await clock.advance('10s');
    expect(seen.slice(1)).toEqual(['run', 'extend', 'release 60000']);
    expect(log.text).toContain('has lost its lock');
  });
});

test('a tick is missed while locks cannot be had, and the next is tried', () => {
  const grants = (tick) => {
    if (tick === 2000) throw new Error('database down');
    return true;
  };
  return locked({ cron: '* * * * * *', lock: true }, () => {}, { grants }).run(async (_context, log) => {
    await clock.advance('2s');
    expect(seen.filter((step) => step === 'run')).toHaveLength(1);
    expect(log.text).toMatch(/misses a tick[^]*database down/);
  });
});
