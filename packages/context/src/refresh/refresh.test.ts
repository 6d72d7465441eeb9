import { contextOf, failureOf, said, say, started, textOf, Worker } from '../context.fixture';
import {
  ApplicationContext,
  ApplicationEventMulticaster,
  Autowired,
  Component,
  ContextClosedEvent,
  ContextRefreshedEvent,
  EventListener,
  Lazy,
  MessageSource,
  PostConstruct,
  PreDestroy,
  Scope,
  VernalError,
  type Ref,
} from '../index';

class Held {
  constructor() {
    say('new Held');
  }
  @PreDestroy() release() {
    say('destroy Held');
  }
}

test("the steps come in Spring's order, whatever the order of registration", async () => {
  class Custom extends ApplicationContext {
    protected override async postProcessBeanFactory() {
      say('subclass hook');
    }
    protected override async onRefresh() {
      say('onRefresh');
    }
  }
  class Ordinary {
    made = say('singleton');
    afterSingletonsInstantiated() {
      say('all singletons');
    }
    @EventListener(ContextRefreshedEvent) refreshed() {
      say('refreshed');
    }
  }
  class Multicaster extends ApplicationEventMulticaster {
    made = say('multicaster');
  }
  class Messages extends MessageSource {
    made = say('message source');
    getMessage = () => '';
  }
  class BeanProcessor {
    made = say('bean post-processor');
    postProcessAfterInitialization() {}
  }
  class FactoryProcessor {
    postProcessBeanFactory() {
      say('factory post-processor');
    }
  }
  await started([Worker, Ordinary, Multicaster, Messages, BeanProcessor, FactoryProcessor], { type: Custom });
  expect(said).toEqual([
    'subclass hook',
    'factory post-processor',
    'bean post-processor',
    'message source',
    'multicaster',
    'onRefresh',
    'singleton',
    'all singletons',
    'start Worker',
    'refreshed',
  ]);
});

test('a context is refreshed once, and a second attempt does it no harm', async () => {
  const context = contextOf([Held]);
  const first = context.refresh();
  await expect(context.refresh()).rejects.toThrow(/is being refreshed/);
  await first;
  await expect(context.refresh()).rejects.toThrow(/has been refreshed/);
  expect(context.getBean(Held)).toBeInstanceOf(Held);
  expect(said).toEqual(['new Held']);
});

test('lazy and prototype beans are not made', async () => {
  @Lazy
  class Idle extends Held {}
  @Scope('prototype')
  class Each extends Held {}
  await started([Idle, Each]);
  expect(said).toEqual([]);
});

test('a required property is checked before anything is made', async () => {
  const context = contextOf([Held]);
  context.getEnvironment().setRequiredProperties('shop.key');
  await expect(context.refresh()).rejects.toThrow(/shop\.key/);
  expect(said).toEqual([]);
});

test('all wiring errors come together, before any ordinary bean is made', async () => {
  class Payments {}
  @Component()
  class Checkout {
    constructor(readonly payments: Payments) {}
    @EventListener() hear(_event: { id: number }) {}
  }
  const context = contextOf([Held, Checkout]);
  context.addStartupCheck(() => [new VernalError({ code: 'ROUTE_TWICE', description: 'A route is mapped twice.' })]);
  expect(textOf(await failureOf(context.refresh()))).toMatchSnapshot();
  expect(said).toEqual([]);
});

test('check() finds those errors, makes nothing and closes', async () => {
  const sound = contextOf([Held]);
  await sound.check();
  expect([said, sound.isActive()]).toEqual([[], false]);
  class Needy {
    @Autowired() held!: Held;
  }
  await expect(contextOf([Needy]).check()).rejects.toThrow(/Held/);
});

test('spring.main.* properties set the switches of a plain context', async () => {
  class A {
    @Autowired(() => B) b!: Ref<B>;
  }
  class B {
    @Autowired() a!: A;
  }
  await started([A, B]);
  const properties = { 'spring.main.allow-circular-references': false };
  await expect(started([A, B], { properties })).rejects.toThrow(/allow-circular-references/);
});

describe('a failed refresh', () => {
  const boom = new Error('boom');
  const fail = () => {
    throw boom;
  };
  class Ears {
    @EventListener(ContextClosedEvent) closed() {
      say('closed');
    }
  }
  class FailsToInit {
    @PostConstruct() async init() {
      fail();
    }
  }
  class FailsAfterSingletons {
    afterSingletonsInstantiated = fail;
  }
  class FailsToStart extends Worker {
    override start = fail;
  }
  class FailsToGivePhase extends Worker {
    override getPhase = fail;
  }
  class FailsToListen {
    @EventListener(ContextRefreshedEvent) refreshed() {
      fail();
    }
  }
  class Later extends Worker {}

  test.each([
    [FailsToInit, []],
    [FailsAfterSingletons, []],
    [FailsToGivePhase, []],
    [FailsToStart, ['start Worker', 'stop Worker']],
    [FailsToListen, ['start Worker', 'start Later', 'stop Later', 'stop Worker']],
  ])('with %p, it stops what was started, destroys what was made and rethrows', async (Failing, lifecycle) => {
    const context = contextOf([Held, Ears, Worker, Failing, Later]);
    const error = await failureOf(context.refresh());
    expect([error, error.cause]).toContain(boom);
    await context.close();
    expect(said).toEqual(['new Held', ...lifecycle, 'destroy Held']);
    expect([context.isActive(), context.isRunning()]).toEqual([false, false]);
    await expect(context.refresh()).rejects.toThrow(/is closed/);
  });

  test('a bean that was still waiting is let finish, and is destroyed before the refresh rejects', async () => {
    class Slow extends Held {
      @PostConstruct() async connect() {
        await new Promise((resolve) => setTimeout(resolve, 5));
        say('connected');
      }
    }
    await failureOf(started([Slow, FailsToInit]));
    expect(said).toEqual(['new Held', 'connected', 'destroy Held']);
  });

  test('a wiring error destroys the post-processors', async () => {
    class Processor extends Held {
      postProcessBeanFactory() {}
    }
    class Needy {
      @Autowired() worker!: Worker;
    }
    await failureOf(started([Processor, Needy]));
    expect(said).toEqual(['new Held', 'destroy Held']);
  });
});
