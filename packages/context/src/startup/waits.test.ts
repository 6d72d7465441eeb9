import { application, run } from '#testing/application';
import { contextOf, failureOf, gate, logged, Worker } from '../context.fixture';
import { Autowired, PostConstruct } from '../index';

test('a start says every 10 s what it waits for, and names causes only', async () => {
  jest.useFakeTimers();
  const [connected, listening] = [gate(), gate()];
  class Pool {
    @PostConstruct() connect() {
      return connected.opened;
    }
  }
  class Orders {
    @Autowired() pool!: Pool;
  }
  class Server extends Worker {
    override start = () => listening.opened;
  }
  const refreshing = contextOf([Pool, Orders, Server]).refresh();
  await jest.advanceTimersByTimeAsync(9999);
  expect(logged).toEqual([]);
  await jest.advanceTimersByTimeAsync(1);
  connected.open();
  await jest.advanceTimersByTimeAsync(10_000);
  listening.open();
  await refreshing;
  expect(logged).toEqual([
    'warn: The start is still waiting for Pool, in connect()',
    'warn: The start is still waiting for Server, in start()',
  ]);
  expect(jest.getTimerCount()).toBe(0);
});

test('a start that has failed says so while it waits for the other beans', async () => {
  jest.useFakeTimers();
  const connected = gate();
  class Pool {
    afterPropertiesSet = () => connected.opened;
  }
  class Broken {
    afterPropertiesSet = () => Promise.reject(new Error('boom'));
  }
  const failure = failureOf(contextOf([Pool, Broken]).refresh());
  await jest.advanceTimersByTimeAsync(10_000);
  connected.open();
  expect((await failure).message).toContain('boom');
  expect(logged).toEqual(['warn: The start has failed, but is still waiting for Pool, in afterPropertiesSet()']);
});

describe('a promise that can never settle', () => {
  const app = application(
    {
      'src/main.ts': `import * as v from '@vernal/context';
        const stuck = process.argv[2];
        const at = (step) => (step === stuck ? new Promise(() => {}) : undefined);
        class Held { @v.PreDestroy() release() { console.log('> destroyed'); } }
        class Pool extends v.SmartLifecycle {
          @v.PostConstruct() connect() { return at('init'); }
          afterSingletonsInstantiated() { return at('singletons'); }
          start() { return at('start'); }
          stop() {}
          isRunning() { return false; }
          @v.EventListener(v.ContextRefreshedEvent) refreshed() { return at('listener'); }
          @v.EventListener(v.ContextClosedEvent) closed() { return at('closed'); }
          @v.PreDestroy() release() { return at('destroy'); }
        }
        class Broken { constructor() { if (process.argv[3]) throw new Error('the real cause'); } }
        const context = new v.ApplicationContext();
        context.register(Held, Pool, Broken);
        context.refresh().then(() => context.close()).then(() => console.log('> closed'));`,
    },
    { uses: ['context'] },
  );

  test.each([
    ['init', 'connect()'],
    ['singletons', 'afterSingletonsInstantiated()'],
    ['start', 'start()'],
    ['listener', 'refreshed()'],
  ])('in %s, it fails the start and names the bean', async (step, method) => {
    const { status, output, said } = await run(app, { args: [step] });
    expect(output).toContain('PROMISE_NEVER_SETTLES');
    expect(output).toContain(`Pool, in ${method}`);
    expect([status, said]).toEqual([1, ['destroyed']]);
  });

  test("it does not hide another bean's failure", async () => {
    const { status, output } = await run(app, { args: ['init', 'broken'] });
    expect(output).toContain('the real cause');
    expect(status).toBe(1);
  });

  test.each(['closed', 'destroy'])('in %s, it is logged and the close goes on', async (step) => {
    const { output, said } = await run(app, { args: [step] });
    expect(output).toMatch(/PROMISE_NEVER_SETTLES[^]*Pool, in/);
    expect(said).toEqual(['destroyed', 'closed']);
  });
});
