import {
  all,
  Autowired,
  Bean,
  Component,
  Conditional,
  Configuration,
  createDecorator,
  Import,
  Order,
  Primary,
} from '@vernal/context';
import { contextOf, failureOf, logged, said, say, started } from '../context.fixture';

class Lamp {
  constructor(readonly tag = 'plain') {}
}
const Never = () => Conditional({ dependsOnBeans: true, matches: () => false });

describe("a class's own beans", () => {
  test('are not what it wraps, through a field, a helper or its constructor', async () => {
    @Configuration()
    class ByField {
      @Autowired() inner: Lamp;
      @Bean() @Primary() shaded(): Lamp {
        return this.wrap();
      }
      wrap() {
        return new Lamp(`(${this.inner.tag})`);
      }
    }
    @Configuration()
    class ByConstructor {
      constructor(readonly inner: Lamp) {}
      @Bean() @Primary() shaded(): Lamp {
        return new Lamp(`(${this.inner.tag})`);
      }
    }
    for (const type of [ByField, ByConstructor])
      expect((await started([Lamp, type])).getBean(Lamp).tag).toBe('(plain)');
  });

  test('are in its collection, but for one that reads it', async () => {
    @Configuration()
    class Lights {
      @Autowired(all(Lamp)) lamps: Lamp[];
      @Bean() desk(): Lamp {
        return new Lamp('desk');
      }
      @Bean() @Primary() every(): Lamp {
        return new Lamp(this.lamps.map(({ tag }) => tag).join('+'));
      }
    }
    expect((await started([Lamp, Lights])).getBean(Lamp).tag).toBe('plain+desk');
  });

  test('go to a field that names them, after the fields that their methods may read', async () => {
    @Component()
    class Oil {}
    @Configuration()
    class Lights {
      @Autowired() reading: Lamp;
      @Autowired() oil: Oil;
      @Bean('reading') desk(): Lamp {
        return new Lamp(this.oil.constructor.name);
      }
    }
    expect((await started([Lamp, Oil, Lights])).getBean(Lights).reading.tag).toBe('Oil');
  });
});

test('configuration classes are read in @Order', async () => {
  @Configuration()
  class Last {
    @Bean() c(): Lamp {
      return new Lamp();
    }
  }
  @Configuration()
  @Order(2)
  class Second {
    @Bean() b(): Lamp {
      return new Lamp();
    }
  }
  @Configuration()
  @Order(1)
  class First {
    @Bean() a(): Lamp {
      return new Lamp();
    }
  }
  expect((await started([Last, Second, First])).getBeanNamesForType(Lamp)).toEqual(['a', 'b', 'c']);
});

test('a registrar runs once for the class that imports it, also when the first subclass is left out', async () => {
  class Registrar {
    registerBeanDefinitions(importing) {
      say(importing.name);
    }
  }
  @Import(Registrar, () => new Registrar())
  class Base {}
  @Configuration()
  @Never()
  class North extends Base {}
  @Configuration()
  class South extends Base {}
  @Configuration()
  class West extends Base {}
  @Configuration()
  @Import(Registrar)
  class Other {}
  await started([North, South, West, Other]);
  expect(said).toEqual(['Base', 'Base', 'Other']);
});

test('a selector that is also a registrar is both', async () => {
  @Configuration()
  @Import({ selectImports: () => [Lamp], registerBeanDefinitions: () => say('registered') })
  class Both {}
  expect([(await started([Both])).containsBean('lamp'), said]).toEqual([true, ['registered']]);
});

test('ImportAware hears of the last importer that is there, however its bean was registered', async () => {
  class Imported {
    setImportMetadata({ name }) {
      say(name);
    }
  }
  @Configuration()
  @Import(Imported)
  class Kept {}
  @Configuration()
  @Never()
  @Import(Imported)
  class LeftOut {}
  const context = contextOf([Kept, LeftOut]);
  context.registerBean('second', Imported);
  await context.refresh();
  expect(said).toEqual(['Kept', 'Kept']);
});

test('methods that one decorator has wrapped in the same function stay different beans, and call each other', async () => {
  const Timed = (_target, _key, descriptor) => {
    const inner = descriptor.value;
    descriptor.value = function (...args) {
      return inner.apply(this, args);
    };
  };
  @Configuration()
  class Lights {
    @Timed @Bean(Array) pair(lamp: Lamp) {
      return [lamp, this.slow()];
    }
    @Bean(Set) @Timed slow() {
      return Promise.resolve(new Set());
    }
  }
  const context = await started([Lamp, Lights]);
  const [lamp, slow] = context.getBean<unknown[]>('pair');
  expect([lamp === context.getBean(Lamp), (await slow) === context.getBean(Set)]).toEqual([true, true]);
});

test('a @Bean method does not replace a component that was registered by hand', async () => {
  @Configuration()
  class Lights {
    @Bean() lamp(): Lamp {
      return new Lamp();
    }
  }
  expect((await failureOf(started([Lamp, Lights]))).code).toBe('BEAN_NAME_TAKEN');
});

describe('a bean whose class is not declared', () => {
  const Tag = createDecorator({ name: 'Tag', on: ['class'] });
  @Tag()
  class Torch extends Lamp {}
  @Configuration()
  class Lights {
    @Bean() inferred() {
      return new Torch();
    }
    @Bean() wide(): Lamp {
      return new Torch();
    }
  }

  test('is found by its class and its decorators once it is made', async () => {
    const context = await started([Lights, Torch]);
    expect(context.getBeanNamesForType(Torch)).toEqual(['torch', 'inferred', 'wide']);
    expect(context.getBeanNamesForAnnotation(Tag)).toEqual(['torch', 'inferred', 'wide']);
    expect(logged).toEqual([]);
  });

  test('gets a warning when a collection has missed it', async () => {
    @Component({ inject: [all(Lamp)] })
    class Room {
      constructor(readonly lamps: Lamp[]) {}
    }
    await started([Room, Lights]);
    expect(logged).toEqual([
      expect.stringContaining('"inferred" has the type Lamp, but does not declare it, so all(Lamp) may leave it out'),
    ]);
  });

  test('is named when a bean of its real class is missing', async () => {
    @Component()
    class Room {
      constructor(readonly torch: Torch) {}
    }
    expect((await failureOf(started([Room, Lights]))).message).toMatch(/Untyped: +"inferred".*\n +Lamp "wide"/);
  });
});

test('a @Bean method that returns nothing, or a class with @Bean methods, gets a warning', async () => {
  class Inner {
    @Bean() lamp(): Lamp {
      return new Lamp();
    }
  }
  @Configuration()
  class Lights {
    @Bean() setUp() {}
    @Bean() inner(): Inner {
      return new Inner();
    }
  }
  await started([Lights]);
  expect(logged).toEqual([
    expect.stringContaining('Lights.setUp() returns nothing'),
    expect.stringContaining('Lights.inner() makes an instance of Inner, whose own @Bean methods are not read'),
  ]);
});
