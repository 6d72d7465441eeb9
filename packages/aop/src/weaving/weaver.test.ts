import { ApplicationContext, Autowired, Bean, Configuration, FactoryBean, MapPropertySource } from '@vernal/context';
import { PostConstruct, Role, Scope, token } from '@vernal/context';
import { Advising, start } from '../context.fixture';
import { Aspect, Before, Pointcut } from '../index';

let seen: string[];
beforeEach(() => (seen = []));

@Aspect()
class Watching {
  @Before(Pointcut.method('*')) note(call) {
    seen.push(String(call));
  }
}

class Stock {
  count() {}
}

test('aspects, infrastructure, post-processors and container callbacks are not advised', async () => {
  @Role('infrastructure')
  class Machinery {
    run() {}
  }
  class Processor {
    postProcessBeforeInitialization() {}
  }
  class Aware {
    setBeanName() {}
    afterPropertiesSet() {}
    @PostConstruct init() {}
    getOrder() {}
  }
  const context = await start(Machinery, Processor, Aware, Watching);
  context.getBean(Machinery).run();
  context.getBean(Aware).getOrder();
  expect(seen).toEqual(['Aware.getOrder()']);
});

test('members of a cycle are advised, also for calls from @PostConstruct', async () => {
  class Hen {
    @Autowired(() => Egg) egg;
    lay() {}
  }
  class Egg {
    @Autowired(Hen) hen;
    @PostConstruct init() {
      this.hen.lay();
      this.hatch();
    }
    hatch() {}
  }
  const context = await start(Hen, Egg, Watching);
  expect(seen).toEqual(['Hen.lay()', 'Egg.hatch()']);
  expect(context.getBean(Egg).hen).toBe(context.getBean(Hen));
});

test('an aspect with a slow start is ready before the beans that it advises', async () => {
  @Aspect()
  class Slow extends Watching {
    @PostConstruct async init() {
      await new Promise(setImmediate);
      seen.push('ready');
    }
  }
  class Eager extends Stock {
    @PostConstruct init() {
      this.count();
    }
  }
  await start(Slow, Eager);
  expect(seen).toEqual(['ready', 'Eager.count()']);
});

test('the beans that aspects inject are advised, once those aspects exist', async () => {
  class Early extends Stock {
    @PostConstruct init() {
      this.count();
    }
  }
  class Other extends Stock {}
  @Aspect({ inject: [Early] })
  class One extends Watching {}
  @Aspect({ inject: [Other] })
  class Two extends Watching {}
  const context = await start(One, Two, Early, Other);
  seen = [];
  context.getBean(Early).count();
  context.getBean(Other).count();
  expect(seen).toEqual(['Early.count()', 'Early.count()', 'Other.count()', 'Other.count()']);
});

test('prototypes, plain objects and the products of factory beans are advised, each once', async () => {
  @Scope('prototype')
  class Basket {
    fill() {}
  }
  class StockFactory extends FactoryBean {
    getObject = () => new Stock();
    getObjectType = () => Stock;
  }
  const CLOCK = token<{ now(): void }>('clock');
  @Configuration()
  class Clocks {
    @Bean({ type: CLOCK }) clock() {
      return { now() {} };
    }
  }
  const context = await start(Basket, StockFactory, Clocks, Watching);
  for (let i = 0; i < 3; i++) context.getBean(Basket).fill();
  context.getBean<Stock>('stockFactory').count();
  context.getBean(CLOCK).now();
  expect(seen).toEqual(['Basket.fill()', 'Basket.fill()', 'Basket.fill()', 'Stock.count()', 'clock.now()']);
});

test('a frozen bean that should be advised is an error', async () => {
  class Frozen extends Stock {
    constructor() {
      super();
      Object.freeze(this);
    }
  }
  await expect(start(Frozen, Watching)).rejects.toThrow('Frozen.count() cannot be advised');
});

async function processorsAdded(properties, ...classes) {
  await using context = new ApplicationContext();
  context.getEnvironment().getPropertySources().addFirst(new MapPropertySource('test', properties));
  const added = jest.spyOn(context.getBeanFactory(), 'addBeanPostProcessor');
  context.register(Advising, ...classes);
  await context.refresh();
  return added.mock.calls.length;
}

test('a post-processor is registered only when there is something to advise', async () => {
  expect(await processorsAdded({}, Stock, Watching)).toBe(1);
  expect(await processorsAdded({}, Stock)).toBe(0);
  expect(await processorsAdded({ 'spring.aop.auto': 'false' }, Stock, Watching)).toBe(0);
});
