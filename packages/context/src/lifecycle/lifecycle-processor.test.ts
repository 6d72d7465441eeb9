import { failureOf, gate, logged, said, say, started, textOf, turn, Worker } from '../context.fixture';
import {
  ApplicationContextEvent,
  Autowired,
  Bean,
  EventListener,
  Implements,
  Lazy,
  Lifecycle,
  PreDestroy,
  SmartLifecycle,
} from '../index';

const inPhase = (phase: number) =>
  class extends Worker {
    override getPhase() {
      return phase;
    }
  };

class Plain extends Lifecycle {
  running = false;
  start() {
    this.running = true;
    say('start Plain');
  }
  stop() {
    this.running = false;
    say('stop Plain');
  }
  isRunning() {
    return this.running;
  }
}

async function cycle(classes) {
  await (await started(classes)).close();
  return said.join(', ');
}

test('lower phases start first and stop last', async () => {
  class Early extends inPhase(-5) {}
  class Middle extends inPhase(10) {}
  expect(await cycle([Worker, Middle, Early])).toBe(
    'start Early, start Middle, start Worker, stop Worker, stop Middle, stop Early',
  );
});

test('a dependency outranks the phases, also through a bean in between', async () => {
  class Broker extends inPhase(9) {}
  class Channel {
    @Autowired() broker!: Broker;
  }
  class Consumer extends inPhase(1) {
    @Autowired() channel!: Channel;
  }
  expect(await cycle([Consumer, Channel, Broker])).toBe('start Broker, start Consumer, stop Consumer, stop Broker');
});

test('within a phase, beans stop in the reverse of their start', async () => {
  class C extends Worker {}
  class B extends Worker {}
  class A extends Worker {
    @Autowired() c!: C;
  }
  expect(await cycle([A, B, C])).toBe('start C, start A, start B, stop B, stop A, stop C');
});

test('each start and stop is awaited', async () => {
  class Slow extends Worker {
    override start = () => turn().then(() => super.start());
    override stop = (deadline) => turn().then(() => super.stop(deadline));
  }
  class Last extends Worker {}
  expect(await cycle([Worker, Slow, Last])).toBe(
    'start Worker, start Slow, start Last, stop Last, stop Slow, stop Worker',
  );
});

test('a plain Lifecycle and one that declines wait for start(), and can be restarted', async () => {
  class Manual extends Worker {
    override isAutoStartup = () => false;
  }
  class Ears {
    @EventListener(ApplicationContextEvent) hear(event) {
      say(event.constructor.name);
    }
  }
  const context = await started([Manual, Worker, Plain, Ears]);
  expect(said.splice(0)).toEqual(['start Worker', 'ContextRefreshedEvent']);
  await context.start();
  expect(said.splice(0)).toEqual(['start Plain', 'start Manual', 'ContextStartedEvent']);
  await context.stop();
  expect(said.splice(0)).toEqual(['stop Worker', 'stop Manual', 'stop Plain', 'ContextStoppedEvent']);
  expect([context.isRunning(), context.isActive()]).toEqual([false, true]);
  await context.start();
  expect(said).toEqual(['start Plain', 'start Manual', 'start Worker', 'ContextStartedEvent']);
  expect(context.isRunning()).toBe(true);
});

test('a plain Lifecycle starts with the automatic bean that depends on it', async () => {
  class Server extends Worker {
    @Autowired() plain!: Plain;
  }
  expect(await cycle([Server, Plain])).toBe('start Plain, start Server, stop Server, stop Plain');
});

test('@Implements, a lazy bean and an untyped @Bean count, and the method names alone do not', async () => {
  class Lookalike {
    running = false;
    start() {
      this.running = true;
      say(`start ${this.constructor.name}`);
    }
    stop() {}
    isRunning() {
      return this.running;
    }
  }
  @Implements(SmartLifecycle)
  class Named extends Lookalike {}
  @Lazy
  class Idle extends Worker {}
  class Setup {
    @Bean() made() {
      return new Worker();
    }
  }
  await started([Lookalike, Named, Idle, Setup]);
  expect(said).toEqual(['start Named', 'start Idle', 'start Worker']);
});

test('calls that overlap start and stop a bean once', async () => {
  class Slow extends Plain {
    override start = () => turn().then(() => super.start());
    override stop = () => turn().then(() => super.stop());
  }
  const context = await started([Slow]);
  await Promise.all([context.start(), context.start()]);
  await Promise.all([context.stop(), context.close()]);
  expect(said).toEqual(['start Plain', 'stop Plain']);
});

test('a failing start names the bean', async () => {
  class Broken extends Worker {
    override start = () => Promise.reject(new Error('boom'));
  }
  expect(textOf(await failureOf(started([Broken])))).toMatch(
    /^LIFECYCLE_START_FAILED: Broken failed in start\(\): boom/,
  );
});

test('a bean that finishes starting while the context closes is stopped', async () => {
  const [starting, destroying] = [gate(), gate()];
  class Slow extends Plain {
    override start = () => starting.opened.then(() => super.start());
  }
  class Lingering {
    @PreDestroy() release() {
      return destroying.opened;
    }
  }
  const context = await started([Slow, Lingering]);
  const start = context.start();
  await turn();
  const closing = context.close();
  await turn();
  starting.open();
  await start;
  destroying.open();
  await closing;
  expect([said, context.isRunning()]).toEqual([['start Plain', 'stop Plain'], false]);
});

test.each([
  [undefined, 30_000],
  ['5s', 5000],
])('with a timeout of %s, each phase gets %d ms, and then the rest go on', async (timeout, ms) => {
  const hanging = (phase) =>
    class extends inPhase(phase) {
      override stop(deadline: AbortSignal) {
        say(`stopping ${phase}`);
        deadline.addEventListener('abort', () => say(`deadline ${phase}`));
        return new Promise(() => {});
      }
    };
  class Late extends hanging(2) {}
  class Early extends hanging(1) {}
  class Peer extends inPhase(2) {}
  const properties = timeout ? { 'spring.lifecycle.timeout-per-shutdown-phase': timeout } : {};
  const context = await started([Peer, Late, Early], { properties });
  said.length = 0;
  jest.useFakeTimers();
  const closing = context.close();
  await jest.advanceTimersByTimeAsync(ms - 1);
  expect(said.splice(0)).toEqual(['stopping 2']);
  await jest.advanceTimersByTimeAsync(ms);
  expect(said.splice(0)).toEqual(['deadline 2', 'stop Peer', 'stopping 1']);
  await jest.advanceTimersByTimeAsync(1000);
  await closing;
  expect(said).toEqual(['deadline 1']);
  expect(logged).toEqual(['Late', 'Early'].map((name) => expect.stringContaining(`${name} did not stop within`)));
});
