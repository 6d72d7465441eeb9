import { Bean, Configuration, PostConstruct, PreDestroy } from '@vernal/context';
import { start } from '../context.fixture';
import { Around, Aspect, createAdviceDecorator, Pointcut } from '../index';

class Journal {
  entries: string[] = [];
}

const Tagged = createAdviceDecorator({
  name: 'Tagged',
  attributes: (tag = 'plain') => tag,
  around: (call, tag) => `${tag}(${call.proceed()})`,
});

const Noted = createAdviceDecorator({
  name: 'Noted',
  inject: [Journal],
  around(call, _attributes, journal) {
    journal.entries.push(call.signature.name);
    return `noted(${call.proceed()})`;
  },
});

test("a method's use replaces its class's, and a subclass inherits both", async () => {
  @Tagged('class')
  class Base {
    one() {
      return 1;
    }
    @Tagged two() {
      return 2;
    }
  }
  class Derived extends Base {
    override two() {
      return 22;
    }
  }
  const bean = (await start(Derived)).getBean(Derived);
  expect([bean.one(), bean.two()]).toEqual(['class(1)', 'plain(22)']);
});

test('stacked decorators nest from the top down, inside aspects', async () => {
  class Shop {
    @Noted @Tagged('tag') sell() {
      return 1;
    }
  }
  @Aspect()
  class Outer {
    @Around(Pointcut.decorator(Tagged)) wrap(call) {
      return `aspect(${call.proceed()})`;
    }
  }
  const context = await start(Shop, Journal, Outer);
  expect(context.getBean(Shop).sell()).toBe('aspect(noted(tag(1)))');
});

test('its beans are ready for @PostConstruct and still there for @PreDestroy', async () => {
  class Shop {
    @Noted @PostConstruct open() {}
    @Noted @PreDestroy shut() {}
  }
  @Configuration()
  class Slow {
    @Bean({ type: Journal }) async journal() {
      await new Promise(setImmediate);
      return new Journal();
    }
  }
  const context = await start(Shop, Slow);
  const { entries } = context.getBean(Journal);
  await context.close();
  expect(entries).toEqual(['open', 'shut']);
});

test('it works on a class that a factory hides behind its declared type', async () => {
  abstract class Store {
    abstract find(): unknown;
  }
  class SqlStore extends Store {
    @Tagged find() {
      return 1;
    }
  }
  @Configuration()
  class Stores {
    @Bean({ type: Store }) store() {
      return new SqlStore();
    }
  }
  expect((await start(Stores)).getBean(Store).find()).toBe('plain(1)');
});

test('a missing bean and a static method stop the start', async () => {
  class Shop {
    @Noted sell() {}
    @Tagged static count() {}
  }
  const { errors } = await start(Shop).catch((error) => error);
  expect(errors.map(({ code, description }) => `${code}: ${description}`)).toMatchSnapshot();
});
