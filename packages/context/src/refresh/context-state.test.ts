import { contextOf, failureOf, gate, logged, said, say, started, turn, Worker } from '../context.fixture';
import {
  ApplicationContext,
  ApplicationEventMulticaster,
  Autowired,
  ContextClosedEvent,
  ContextRefreshedEvent,
  EventListener,
  Import,
  Lazy,
  PostConstruct,
  PreDestroy,
} from '../index';

class Held {
  @PreDestroy() async release() {
    await turn();
    say('destroy');
  }
}

test('close announces, stops and destroys, once however often it is called', async () => {
  class Ears {
    @Autowired() context!: ApplicationContext;
    @EventListener(ContextClosedEvent) closed() {
      say(`closed, with ${this.context.getBean(Held).constructor.name} at hand`);
    }
  }
  const context = await started([Held, Worker, Ears]);
  void context.close();
  await context.close();
  const expected = ['start Worker', 'closed, with Held at hand', 'stop Worker', 'destroy'];
  expect(said).toEqual(expected);
  await context.close();
  expect(said).toEqual(expected);
  expect(context.isActive()).toBe(false);
});

test('failures during a close are logged, and the rest goes on', async () => {
  class Clumsy extends Worker {
    @EventListener(ContextClosedEvent) closed() {
      throw new Error('a');
    }
    override stop() {
      throw new Error('b');
    }
    @PreDestroy() release() {
      throw new Error('c');
    }
  }
  await (await started([Held, Worker, Clumsy])).close();
  expect(said.slice(2)).toEqual(['stop Worker', 'destroy']);
  expect(logged).toHaveLength(3);
});

test('a context that was closed first cannot be refreshed', async () => {
  const context = contextOf([Held]);
  await context.close();
  await expect(context.refresh()).rejects.toThrow(/is closed/);
});

test('a close right after the call to refresh makes nothing', async () => {
  const context = contextOf([Held]);
  const failure = failureOf(context.refresh());
  await context.close();
  expect([(await failure).code, said]).toEqual(['CONTEXT_CLOSED_DURING_REFRESH', []]);
});

/** A context with a callback in each step. The one for `step` runs `act`. */
function contextActingIn(step: string, act: (context: ApplicationContext) => unknown) {
  const alive = new Set<object>();
  const reached: string[] = [];
  const at = (name: string) => {
    reached.push(name);
    return name === step ? act(context) : undefined;
  };
  class Tracked {
    @PostConstruct() open() {
      alive.add(this);
    }
    @PreDestroy() shut() {
      alive.delete(this);
    }
  }
  class Custom extends ApplicationContext {
    protected override postProcessBeanFactory = async () => void (await at('subclass hook'));
    protected override onRefresh = async () => void (await at('onRefresh'));
  }
  @Import({ selectImports: async () => (await at('import'), []) })
  class Registrar extends Tracked {
    postProcessBeanDefinitionRegistry() {
      return at('registry');
    }
    postProcessBeanFactory() {
      return at('factory');
    }
  }
  class Processor extends Tracked {
    afterPropertiesSet = () => at('bean post-processor');
    postProcessAfterInitialization() {}
  }
  class Multicaster extends ApplicationEventMulticaster {
    afterPropertiesSet = () => at('multicaster');
  }
  class Ordinary extends Tracked {
    setApplicationEventPublisher = (publisher) => publisher.publishEvent('early');
    afterPropertiesSet = () => at('singleton');
    afterSingletonsInstantiated = () => at('all singletons');
    @EventListener(String) early() {
      return at('early event');
    }
    @EventListener(ContextRefreshedEvent) refreshed() {
      return at('refreshed');
    }
  }
  class First extends Worker {
    override async start() {
      await at('start');
      this.running = true;
      alive.add(this);
    }
    override stop() {
      alive.delete(this);
    }
  }
  class Second extends Worker {
    override start = () => at('second start');
  }
  const context = contextOf([Registrar, Processor, Multicaster, Ordinary, First, Second], { type: Custom });
  return { context, alive, reached };
}

describe.each([
  'subclass hook',
  'import',
  'registry',
  'factory',
  'bean post-processor',
  'multicaster',
  'onRefresh',
  'singleton',
  'all singletons',
  'early event',
  'start',
  'refreshed',
])('during the step "%s"', (step) => {
  // By the last step the start is complete, so the refresh succeeds and an ordinary close follows.
  const expected = step === 'refreshed' ? undefined : 'CONTEXT_CLOSED_DURING_REFRESH';
  const outcomeOf = (context) => context.refresh().catch((error) => error.code);

  test('a close from outside waits for the step, and leaves nothing behind', async () => {
    const [entered, held] = [gate(), gate()];
    const { context, alive, reached } = contextActingIn(step, () => (entered.open(), held.opened));
    const outcome = outcomeOf(context);
    await entered.opened;
    const closing = context.close();
    await turn();
    held.open();
    await closing;
    expect([alive.size, context.isActive(), logged]).toEqual([0, false, []]);
    expect(await outcome).toBe(expected);
    expect(reached.includes('second start')).toBe(step === 'refreshed');
  });

  test('the callback itself can await a close', async () => {
    const { context, alive } = contextActingIn(step, async (own) => (await turn(), own.close()));
    expect(await outcomeOf(context)).toBe(expected);
    await context.close();
    expect([alive.size, context.isActive(), logged]).toEqual([0, false, []]);
  });

  test('a close gives up on a step that hangs, and what that makes later is undone', async () => {
    jest.useFakeTimers({ doNotFake: ['setImmediate'] });
    const [entered, held] = [gate(), gate()];
    const { context, alive } = contextActingIn(step, () => (entered.open(), held.opened));
    const outcome = outcomeOf(context);
    await entered.opened;
    const closing = context.close();
    await jest.advanceTimersByTimeAsync(3000);
    await closing;
    expect(await outcome).toBe('CONTEXT_CLOSED_DURING_REFRESH');
    expect(logged).toEqual([expect.stringMatching(/^warn: Closing without waiting any longer for \S/)]);
    held.open();
    await turn();
    expect([alive.size, context.isActive(), context.isRunning()]).toEqual([0, false, false]);
  });
});

test('the callbacks of a close can await a close', async () => {
  class Insistent extends Worker {
    @Autowired() context!: ApplicationContext;
    @EventListener(ContextClosedEvent) closed() {
      return this.again('listener');
    }
    override stop() {
      return this.again('stop');
    }
    @PreDestroy() release() {
      return this.again('destroy');
    }
    async again(where) {
      await turn();
      await this.context.close();
      say(where);
    }
  }
  await (await started([Insistent])).close();
  expect(said).toEqual(['start Insistent', 'listener', 'stop', 'destroy']);
});

test('a listener of an ordinary event can await the whole close', async () => {
  class Quitter {
    @Autowired() context!: ApplicationContext;
    @EventListener(String) async quit() {
      await this.context.close();
      say('closed');
    }
  }
  await (await started([Held, Quitter])).publishEvent('quit');
  expect(said).toEqual(['destroy', 'closed']);
});

test('a lazy bean that is being made is waited for, or may itself close the context', async () => {
  @Lazy
  class Slow extends Held {
    afterPropertiesSet = turn;
  }
  const context = await started([Slow]);
  void context.getBeanAsync(Slow);
  await context.close();
  expect(said).toEqual(['destroy']);

  @Lazy
  class Quitter extends Held {
    setApplicationContext = (own) => own.close();
  }
  const other = await started([Quitter]);
  await expect(other.getBeanAsync(Quitter)).rejects.toThrow();
  expect([said, other.isActive()]).toEqual([['destroy', 'destroy'], false]);
});

test('the error of a bean that closes the context and then throws is kept as the cause', async () => {
  class Quitter {
    async setApplicationContext(context) {
      await context.close();
      throw new Error('no licence');
    }
  }
  expect((await failureOf(started([Quitter]))).cause).toMatchObject({ message: expect.stringContaining('no licence') });
});
