import { LockProvider, ManualClock, Scheduled } from './index';
import { sleep, withClock } from './runner.fixture';

/** When a job that runs until its signal aborts begins and ends, under a lease of 3 s. */
function lifeOf({ acquire = async () => {}, extend }) {
  const clock = new ManualClock(0);
  const times = [];
  class Job {
    @Scheduled({ fixedDelay: '1h', lock: true })
    async run({ signal }) {
      times.push(clock.now());
      await Promise.race([new Promise((resolve) => signal.addEventListener('abort', resolve)), sleep(clock, 20_000)]);
      times.push(clock.now());
    }
  }
  const provider = {
    acquire: ({ onLost }) =>
      acquire(clock).then(() => ({ extend: () => extend(clock, onLost), release: async () => {} })),
  };
  const runner = withClock(clock, Job).withBean(LockProvider, provider);
  return runner
    .withPropertyValues('spring.task.scheduling.lock-lease=3s')
    .run(() => clock.advance('1m').then(() => times));
}

test.each([
  ['is renewed', { extend: async () => true }, [0, 20_000]],
  ['cannot be renewed', { extend: () => Promise.reject(new Error('down')) }, [0, 3000]],
  ['is reported lost', { extend: async (clock, onLost) => !!clock.after(500, onLost) }, [0, 1500]],
  ['gets no answer', { extend: (clock) => sleep(clock, 30_000).then(() => true) }, [0, 3000]],
  [
    'is renewed once, slowly',
    { extend: (clock) => (clock.now() > 1000 ? Promise.reject(new Error()) : sleep(clock, 1500).then(() => true)) },
    [0, 4000],
  ],
  [
    'was granted slowly',
    { acquire: (clock) => sleep(clock, 2000), extend: () => Promise.reject(new Error()) },
    [2000, 3000],
  ],
  ['was granted too late', { acquire: (clock) => sleep(clock, 4000), extend: async () => true }, []],
])('a job whose lease %s runs only while the lease surely holds', async (_how, provider, times) => {
  expect(await lifeOf(provider)).toEqual(times);
});
