import {
  Component,
  Duration,
  Environment,
  findAnnotation,
  MapPropertySource,
  PostConstruct,
  SmartLifecycle,
} from '@vernal/context';
import { contextOf, start, warnings } from '../context.fixture';
import { Retryable, RetryGuard } from '../index';
import { RetryPolicy } from './retry-policy';

class Busy extends Error {}
class Locked extends Busy {}

/** A bean whose method throws each of its arguments in turn, and then succeeds. */
function flaky(options: object) {
  @Component()
  class Flaky {
    attempts = 0;
    @Retryable(options) async run(errors: unknown[], _more?: unknown) {
      if (this.attempts++ < errors.length) throw errors[this.attempts - 1];
      return 'done';
    }
  }
  return Flaky;
}

async function outcomeOf(options: object, errors: unknown[], ...others) {
  const Flaky = flaky({ delay: 0, ...options });
  const bean = (await start(Flaky, ...others)).getBean(Flaky);
  return [await bean.run(errors).catch((error) => errors.lastIndexOf(error)), bean.attempts];
}

const many = (count: number) => Array.from({ length: count }, () => new Busy());
const circular = Object.assign(new Error(), { cause: {} });
circular.cause = circular;

test.each([
  [{}, many(3), ['done', 4]],
  [{}, many(9), [3, 4]],
  [{}, ['text', undefined], ['done', 3]],
  [{ maxRetries: 0 }, many(1), [0, 1]],
  [{ maxRetries: '${retries:5}' }, many(9), [5, 6]],
  [{ includes: Busy }, [new Locked(), new Error('', { cause: new Busy() }), circular], [2, 3]],
  [{ includes: [Busy], excludes: Locked }, [new Busy(), new Busy('', { cause: new Locked() })], [1, 2]],
  [
    { includes: Busy, predicate: (error, call) => `${call}` === error.message },
    [new Busy('Flaky.run()'), new Busy()],
    [1, 2],
  ],
  [{ delay: '1m', timeout: '30s' }, many(1), [0, 1]],
])('%#: %p decides what is retried, and the last error is thrown as it is', async (options, errors, expected) => {
  expect(await outcomeOf(options, errors)).toEqual(expected);
});

test('a guard forbids a retry', async () => {
  @Component()
  class NoLocked extends RetryGuard {
    allowsRetry = (error: unknown) => !(error instanceof Locked);
  }
  expect(await outcomeOf({}, [new Busy(), new Locked()], NoLocked)).toEqual([1, 2]);
});

test.each([
  [{}, [1000, 1000, 1000], [1000, 1000, 1000]],
  [{ delay: 100, multiplier: 3, maxDelay: '0.5s' }, [100, 300, 500], [100, 300, 500]],
  [{ delay: Duration.ofMillis(100), multiplier: 2, jitter: 10 }, [100, 180, 360], [110, 220, 440]],
  [{ delay: 0, jitter: 50 }, [0, 0, 0], [50, 50, 50]],
  [{ maxDelay: 10 }, [10, 10, 10], [10, 10, 10]],
])('%j waits from %j to %j', (options, least, most) => {
  const policy = new RetryPolicy(options, new Environment());
  expect([0, 1].map((chance) => [1, 2, 3].map((retry) => policy.waitBefore(retry, chance)))).toEqual([least, most]);
  expect(policy.waitBefore(5000)).toBeLessThan(2 ** 31);
});

test('it goes bare on a class, and a class of errors is its argument', async () => {
  @Component()
  @Retryable
  class Both {
    calls: string[] = [];
    all(): number {
      if (this.calls.push('all') < 3) throw new Error();
      return 7;
    }
    @Retryable(Locked) some() {
      throw this.calls.push('some') < 5 ? new Locked() : new Busy();
    }
  }
  const bean = (await start(Both)).getBean(Both);
  expect(bean.all()).toBe(7);
  expect(() => bean.some()).toThrow(Busy);
  expect([bean.calls.join(), findAnnotation(Locked, Retryable), warnings]).toEqual([
    'all,all,all,some,some',
    undefined,
    [],
  ]);
});

test('a method that is not async is retried later if it rejects, and at once with a warning if it throws', async () => {
  @Component()
  @Retryable({ delay: 1 })
  class Plain {
    count = 0;
    @PostConstruct rejects() {
      return Promise.resolve();
    }
    later() {
      return ++this.count < 3 ? Promise.reject(new Busy()) : Promise.resolve('later');
    }
    now() {
      if (++this.count < 6) throw new Busy();
      return 'now';
    }
  }
  const bean = (await start(Plain)).getBean(Plain);
  expect([await bean.later(), bean.now()]).toEqual(['later', 'now']);
  expect(warnings).toEqual(['Plain.now() is retried without its delay. Declare it async to have one']);
});

test.each([(signal) => signal, (signal) => ({ signal })])(
  '%#: a signal among the arguments ends a back-off',
  async (wrap) => {
    const Flaky = flaky({ delay: '1h' });
    const [bean, errors] = [(await start(Flaky)).getBean(Flaky), many(1)];
    await expect(bean.run(errors, wrap(AbortSignal.timeout(10)))).rejects.toBe(errors[0]);
  },
);

describe('a close', () => {
  test.each(['1h', '1s'])('ends a back-off of %s with the last error, and no attempt follows', async (delay) => {
    const Flaky = flaky({ delay });
    const context = await start(Flaky);
    const [bean, errors] = [context.getBean(Flaky), many(1)];
    const outcome = bean.run(errors).catch((error) => error);
    await new Promise(setImmediate);
    await context.close();
    expect([await outcome, bean.attempts]).toEqual([errors[0], 1]);
  });

  test('lets work that is being drained have its quick retries, and not its slow ones', async () => {
    const [Quick, Slow] = [flaky({ delay: 1 }), flaky({ delay: '1h' })];
    let outcomes;
    @Component()
    class Draining extends SmartLifecycle {
      start() {}
      isRunning = () => true;
      async stop() {
        outcomes = await Promise.allSettled(beans.map((bean) => bean.run(many(2))));
      }
    }
    const context = contextOf(Draining);
    context.registerBean('quick', Quick);
    context.registerBean('slow', Slow);
    await context.refresh();
    const beans = [context.getBean(Quick), context.getBean(Slow)];
    await context.close();
    expect(outcomes).toMatchObject([{ value: 'done' }, { status: 'rejected' }]);
  });
});

describe('the start stops', () => {
  test.each([
    [{ maxAttempts: 3 }, 'has no option "maxAttempts"'],
    [{ delayString: '1s' }, 'Did you mean delay?'],
    [{ maxRetries: 1.5 }, 'cannot have the maxRetries 1.5'],
    [{ maxRetries: '${retries}' }, 'cannot have the maxRetries ${retries}'],
    [{ delay: '${missing}' }, 'cannot have the delay ${missing}'],
    [{ delay: -1 }, 'cannot have the delay -1'],
    [{ multiplier: 0.5 }, 'cannot have the multiplier 0.5'],
    [{ includes: undefined }, 'under includes that is no class'],
    [{ excludes: ['Busy'] }, 'under excludes that is no class'],
    [{ predicate: async () => false }, 'no synchronous function'],
    [5, 'under includes that is no class'],
  ])('for %p', async (options, text) => {
    const context = contextOf(flaky(options as never));
    context
      .getEnvironment()
      .getPropertySources()
      .addFirst(new MapPropertySource('test', { retries: 'many' }));
    const error = await context.refresh().catch((thrown) => thrown);
    expect(error.message).toMatch(/RETRY_INVALID: @Retryable on Flaky.run\(\)[^]*retryable.test.ts/);
    expect(error.message).toContain(text);
  });

  test('for a generator, and for a delay that a method could not wait for', async () => {
    @Component()
    class Wrong {
      @Retryable async *pages() {}
      @Retryable({ delay: 5 }) count(): number {
        return 1;
      }
    }
    await expect(start(Wrong)).rejects.toThrow(/body of a generator[^]*cannot wait, since it returns Number/);
  });
});
