import { contextOf, failureOf, logged, said, say, started, turn } from '../context.fixture';
import {
  ApplicationEventMulticaster,
  ApplicationEventPublisher,
  Autowired,
  Bean,
  ContextRefreshedEvent,
  EventListener,
  FactoryBean,
  Implements,
  innerBean,
  Lazy,
  Order,
  Ordered,
  PostConstruct,
  Scope,
  token,
} from '../index';

class Placed {
  constructor(readonly id = 1) {}
}
class Rushed extends Placed {}
class Cancelled {}

class Ears {
  @EventListener(Placed) placed(event: Placed) {
    say(`placed ${event.id}`);
  }
}

describe('which events a listener hears', () => {
  const URGENT = token<object>('urgent');
  @Implements(URGENT)
  class Alarm {}
  class Many {
    @EventListener(Placed) byClass() {
      say('class');
    }
    @EventListener byParameter(_event: Rushed) {
      say('parameter');
    }
    @EventListener([Cancelled, () => Rushed], Placed) several() {
      say('several');
    }
    @EventListener(String) text() {
      say('text');
    }
    @EventListener(URGENT) static byToken() {
      say('token');
    }
  }

  test.each([
    [new Placed(), ['class', 'several']],
    [new Rushed(), ['class', 'parameter', 'several']],
    [new Cancelled(), ['several']],
    ['text', ['text']],
    [new Alarm(), ['token']],
    [{ id: 1 }, []],
    [null, []],
  ])('%p reaches %j', async (event, expected) => {
    await (await started([Many])).publishEvent(event);
    expect(said).toEqual(expected);
  });

  test('an ApplicationListener hears everything, or what eventType or @EventListener says', async () => {
    class All {
      onApplicationEvent(event) {
        say(`all ${event.constructor.name}`);
      }
    }
    class Some {
      eventType = Placed;
      onApplicationEvent(event) {
        say(`some ${event.constructor.name}`);
      }
    }
    class Marked {
      @EventListener(Placed) onApplicationEvent(event) {
        say(`marked ${event.constructor.name}`);
      }
    }
    await (await started([All, Some, Marked])).publishEvent(new Rushed());
    expect(said).toEqual(['all ContextRefreshedEvent', 'all Rushed', 'some Rushed', 'marked Rushed']);
  });

  test('a method whose event type is erased stops the start, also on an untyped bean', async () => {
    class Vague {
      @EventListener() hear(_event: { id: number }) {}
    }
    class Setup {
      @Bean() vague() {
        return new Vague();
      }
    }
    expect((await failureOf(started([Vague]))).code).toBe('EVENT_TYPE_UNKNOWN');
    await expect(started([Setup])).rejects.toThrow(/Nothing says which events Vague\.hear\(\)/);
  });
});

describe('which beans listen', () => {
  class Inherits extends Ears {}
  class Listening extends FactoryBean<number> {
    getObject = () => 1;
    @EventListener(Placed) placed() {
      say('placed 1');
    }
  }

  test.each<[string, (context) => unknown]>([
    ['a subclass', (context) => context.register(Inherits)],
    ["a factory's untyped result", (context) => context.registerBean('ears', { factory: () => new Ears() })],
    ["a subclass of a factory's type", (context) => context.registerBean(Ears, { factory: () => new Inherits() })],
    ['a lazy bean', (context) => context.registerBean(Ears, { lazy: true })],
    ['an instance', (context) => context.registerSingleton('ears', new Ears())],
    ['a FactoryBean', (context) => context.register(Listening)],
    [
      'an inner bean',
      (context) => context.registerBean(Cancelled, { properties: { ears: innerBean({ beanClass: Ears }) } }),
    ],
  ])('%s hears an event once', async (_kind, register) => {
    const context = contextOf();
    register(context);
    await context.refresh();
    await context.publishEvent(new Placed());
    expect(said).toEqual(['placed 1']);
  });

  test('a lazy bean is made by its first event, and a prototype by each', async () => {
    @Lazy
    class Idle extends Ears {
      made = say('new Idle');
    }
    @Scope('prototype')
    class Each extends Ears {
      made = say('new Each');
    }
    const context = await started([Idle, Each]);
    await context.publishEvent(new Cancelled());
    expect(said).toEqual([]);
    await context.publishEvent(new Placed());
    await context.publishEvent(new Placed());
    expect(said.filter((line) => line.startsWith('new'))).toEqual(['new Idle', 'new Each', 'new Each']);
  });

  test('a bean that is registered later listens once it exists, and until it is removed', async () => {
    const context = await started();
    context.registerBean(Ears);
    context.getBean(Ears);
    await context.publishEvent(new Placed(1));
    context.removeBeanDefinition('ears');
    await context.publishEvent(new Placed(2));
    expect(said).toEqual(['placed 1']);
  });

  test('a listener added in code hears until it is removed or the context closes', async () => {
    const context = contextOf();
    context.addApplicationListener({ eventType: ContextRefreshedEvent, onApplicationEvent: () => say('refreshed') });
    context.addApplicationListener({ eventType: Placed, onApplicationEvent: ({ id }) => say(`kept ${id}`) });
    await context.refresh();
    const remove = context.addApplicationListener(() => say('removed'));
    remove();
    await context.publishEvent(new Placed(1));
    await context.close();
    await context.publishEvent(new Placed(2));
    expect(said).toEqual(['refreshed', 'kept 1']);
  });
});

describe('delivery', () => {
  test('listeners run one after another in @Order, of the method or else of the bean', async () => {
    class Unordered {
      @EventListener(Placed) hear() {
        say('unordered');
      }
    }
    @Order(3)
    class Both {
      @EventListener(Placed) byClass() {
        say('3');
      }
      @EventListener(Placed) @Order(1) async byMethod() {
        await turn();
        say('1');
      }
    }
    class SelfOrdered extends Ordered {
      eventType = Placed;
      getOrder = () => 2;
      onApplicationEvent = () => say('2');
    }
    class Setup {
      @Bean() @Order(4) ears(): Ears {
        return new Ears();
      }
    }
    await (await started([Unordered, Both, SelfOrdered, Setup])).publishEvent(new Placed(4));
    expect(said).toEqual(['1', '2', '3', 'placed 4', 'unordered']);
  });

  test('synchronous listeners have run when publishEvent returns', async () => {
    void (await started([Ears])).publishEvent(new Placed());
    expect(said).toEqual(['placed 1']);
  });

  test("a listener's failure reaches the publisher as it is, and ends the delivery", async () => {
    const boom = new Error('boom');
    class Broken {
      @EventListener(Placed) async hear() {
        throw boom;
      }
    }
    await expect((await started([Broken, Ears])).publishEvent(new Placed())).rejects.toBe(boom);
    expect(said).toEqual([]);
  });

  test('early events are kept, in order, for listeners that do not exist yet', async () => {
    class Hasty {
      @Autowired() publisher!: ApplicationEventPublisher;
      postProcessBeanFactory() {
        return this.publisher.publishEvent(new Placed(2));
      }
    }
    class Eager {
      @Autowired() publisher!: ApplicationEventPublisher;
      @PostConstruct() init() {
        return this.publisher.publishEvent(new Placed(3));
      }
    }
    class Dependent extends Ears {
      @Autowired() eager!: Eager;
      @EventListener(ContextRefreshedEvent) refreshed() {
        say('refreshed');
      }
    }
    const context = contextOf([Dependent, Eager, Hasty]);
    await context.publishEvent(new Placed(1));
    await context.refresh();
    expect(said).toEqual(['placed 1', 'placed 2', 'placed 3', 'refreshed']);
  });

  class Forgiving extends ApplicationEventMulticaster {
    protected override async invokeListener(listener, event) {
      try {
        await super.invokeListener(listener, event);
      } catch (error) {
        say(`forgave ${(error as Error).message}`);
      }
    }
  }
  class Untyped {
    @Bean() applicationEventMulticaster() {
      return new Forgiving();
    }
  }

  test.each([Forgiving, Untyped])('%p replaces the multicaster, for every listener', async (Source) => {
    const context = contextOf([Ears, Source]);
    context.addApplicationListener({ eventType: Placed, onApplicationEvent: () => Promise.reject(new Error('boom')) });
    await context.refresh();
    await context.publishEvent(new Placed());
    expect([said, logged]).toEqual([['forgave boom', 'placed 1'], []]);
  });
});
