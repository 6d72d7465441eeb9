import {
  Autowired,
  BeanInitializationError,
  Duration,
  Inject,
  innerBean,
  Qualifier,
  ref,
  Required,
  Resource,
  createDecorator,
  Value,
  value,
} from '@vernal/core';
import { factoryOf, started, thrownBy, tick } from '../factory/bean-factory.fixture';
import { Container } from '../factory/container';

class Clock {}
class Mailer {}

describe('decorated members', () => {
  test("are injected superclass first, and each class's fields before its methods", () => {
    const calls = [];
    class Base {
      @Autowired base(_clock: Clock) {
        calls.push(['base', !!this.first, !!this.second]);
      }
      @Autowired private first: Clock;
    }
    class Shop extends Base {
      @Inject connect(clock: Clock, mailer: Mailer) {
        calls.push(['connect', !!this.second, clock, mailer]);
      }
      @Autowired() second: Mailer;
    }
    factoryOf([Shop, Clock, Mailer]).getBean(Shop);
    expect(calls).toStrictEqual([
      ['base', true, false],
      ['connect', true, new Clock(), new Mailer()],
    ]);
  });

  test('may be setters, asynchronous methods, or carry a decorator that composes @Autowired', async () => {
    const Timed = createDecorator({ name: 'Timed', on: ['field'], composes: () => [Autowired(Clock)] });
    class Shop {
      got = [];
      @Timed clock;
      @Autowired set mailer(mailer: Mailer) {
        this.got.push(mailer);
      }
      @Autowired([Mailer, Clock]) async connect(_mailer, clock) {
        this.got.push(await tick().then(() => clock));
      }
    }
    const shop = (await started([Shop, Clock, Mailer])).getBean(Shop);
    expect([shop.clock, ...shop.got]).toStrictEqual([new Clock(), new Mailer(), new Clock()]);
  });

  test('are injected once when a subclass redeclares them', () => {
    const use = jest.fn();
    class Base {
      @Autowired(Clock) use(_bean) {}
    }
    class Shop extends Base {
      @Autowired(Mailer) use(bean) {
        use(bean);
      }
    }
    factoryOf([Shop, Clock, Mailer]).getBean(Shop);
    expect(use.mock.calls).toEqual([[expect.any(Mailer)]]);
  });

  test('that are not required are left alone when a bean is missing', () => {
    class Shop {
      @Autowired({ required: false }) mailer: Mailer = 'default';
      @Autowired({ required: false }) connect(_clock: Clock, _mailer: Mailer) {
        this.mailer = 'called';
      }
    }
    expect(factoryOf([Shop, Clock]).getBean(Shop).mailer).toBe('default');
  });

  test('cannot be static', async () => {
    class Shop {
      @Autowired static clock: Clock;
    }
    await expect(started([Shop, Clock])).rejects.toMatchObject({ code: 'DECORATOR_MISPLACED' });
  });

  test('with @Qualifier pick by name, alias or qualifier', () => {
    class Shop {
      @Autowired @Qualifier('b') byName: Mailer;
      @Autowired @Qualifier('post') setMailer(byAlias: Mailer) {
        this.byAlias = byAlias;
      }
      constructor(@Qualifier('bulk') readonly byQualifier: Mailer) {}
    }
    const factory = factoryOf({
      shop: Shop,
      a: { beanClass: Mailer, primary: true },
      b: { beanClass: Mailer, qualifiers: ['bulk'] },
    });
    factory.registerAlias('b', 'post');
    expect(Object.values(factory.getBean(Shop)).map((got) => got === factory.getBean('b'))).toEqual([true, true, true]);
  });

  test("with @Resource go by the given name, else the member's name, else the type", () => {
    class Shop {
      @Resource('hidden') given: Mailer;
      @Resource hidden: Mailer;
      @Resource() other: Clock;
      @Resource setPort(port: number) {
        this.port = port;
      }
    }
    const factory = factoryOf({
      shop: Shop,
      main: Mailer,
      hidden: { beanClass: Mailer, autowireCandidate: false },
      clock: Clock,
      port: { factory: () => 80 },
    });
    const { given, hidden, other, port } = factory.getBean(Shop);
    expect([given === factory.getBean('hidden'), hidden === given, other, port]).toStrictEqual([
      true,
      true,
      new Clock(),
      80,
    ]);
  });

  test('with @Resource refuse a bean of the wrong type', () => {
    class Shop {
      @Resource('clock') mailer: Mailer;
    }
    expect(thrownBy(() => factoryOf([Shop, Clock, Mailer]).getBean(Shop)).code).toBe('BEAN_WRONG_TYPE');
  });
});

describe('@Value', () => {
  test('converts to the type given, else the emitted type, else that of the default', () => {
    class Server {
      @Value('1,2', [Number]) ports;
      @Value('5s') timeout: Duration;
      @Value('true') secure = false;
      constructor(
        @Value('80') readonly port: number,
        @Value('3') readonly retries = 1,
      ) {}
    }
    expect({ ...factoryOf([Server]).getBean(Server) }).toEqual({
      port: 80,
      retries: 3,
      ports: [1, 2],
      timeout: Duration.ofSeconds(5),
      secure: true,
    });
  });

  test('with no type at all, or a text that does not fit, is an error', async () => {
    class Untyped {
      @Value('80') port;
    }
    class Unfit {
      @Value('eighty') port: number;
    }
    await expect(started([Untyped])).rejects.toMatchObject({ code: 'VALUE_TYPE_UNKNOWN' });
    await expect(started([Unfit])).rejects.toThrow(/"eighty" does not fit[^]*Unfit.port/);
  });

  test("is resolved again for each instance, and then given to a user's converter", () => {
    class Money {
      constructor(readonly cents: number) {}
    }
    class Price {
      @Value('next') amount: Money;
    }
    const factory = factoryOf({ price: { beanClass: Price, scope: 'prototype' } });
    let next = 1;
    const valueResolver = {
      compile: () => ({ beanNames: [], evaluate: () => `${next++}`, isAvailable: () => true, describe: () => [] }),
    };
    Container.of(factory).beHosted({ valueResolver });
    factory.getConversionService().addConverter(Money, (text) => new Money(Number(text) * 100));
    expect([factory.getBean(Price).amount, factory.getBean(Price).amount]).toEqual([new Money(100), new Money(200)]);
  });
});

describe('properties', () => {
  class Server {
    port = 0;
    pool = { size: 1 };
    hosts = ['a', 'b'];
    limits = new Map();
    setTitle(title: string) {
      this.heading = title.toUpperCase();
    }
  }
  const server = (properties, more = {}) =>
    factoryOf({ clock: Clock, server: { beanClass: Server, properties, ...more } });

  test('are converted, prefer a set method, and follow nested paths', () => {
    const properties = {
      port: '80',
      title: 'shop',
      'pool.size': '5',
      'hosts[1]': 'c',
      "limits['a.b']": value('7', Number),
    };
    expect({ ...server(properties).getBean(Server) }).toEqual({
      port: 80,
      heading: 'SHOP',
      pool: { size: 5 },
      hosts: ['a', 'c'],
      limits: new Map([['a.b', 7]]),
    });
  });

  test('resolve references inside collections, which are rebuilt for each instance', () => {
    const clock = ref('clock');
    const factory = server(
      { list: [clock, 1], set: new Set([clock]), map: new Map([['k', [clock]]]), record: { clock } },
      { scope: 'prototype' },
    );
    const [first, bean] = [factory.getBean(Server), factory.getBean(Clock)];
    expect([first.list, first.set, first.map, first.record]).toStrictEqual([
      [bean, 1],
      new Set([bean]),
      new Map([['k', [bean]]]),
      { clock: bean },
    ]);
    expect(factory.getBean(Server).list).not.toBe(first.list);
  });

  test.each(['ghost.size', '__proto__.polluted', 'constructor.prototype.polluted', ''])(
    'refuse the path %j',
    (path) => {
      expect(() => server({ [path]: 1 }).getBean(Server)).toThrow(/cannot be set/);
      expect(new Server()).not.toHaveProperty('polluted');
    },
  );

  test('overwrite what a decorator injected, and come before customizers', () => {
    class Shop {
      @Autowired clock: Clock;
    }
    const customizers = [(shop, name) => (shop.clock += ` for ${name}`)];
    expect(
      factoryOf({
        clock: Clock,
        shop: { beanClass: Shop, properties: { clock: ref('text') }, customizers },
        text: { factory: () => 'set' },
      }).getBean(Shop).clock,
    ).toBe('set for shop');
  });

  test('that are required and missing are reported together', () => {
    class Shop {
      @Required owner;
      @Required setTitle(_title: string) {}
      @Required setCity(_city: string) {}
      phone;
    }
    const lacking = (more) =>
      thrownBy(() => factoryOf({ shop: { beanClass: Shop, properties: { city: 'Oslo' }, ...more } }).getBean(Shop));
    expect(lacking({})).toBeInstanceOf(BeanInitializationError);
    expect(lacking({}).properties).toEqual(['owner', 'title']);
    expect(lacking({ requiredProperties: 'all' }).properties).toEqual(['owner', 'title', 'phone']);
  });

  test('may be inner beans, which each holder has for itself and nobody can look up', () => {
    const factory = server(
      { mailer: innerBean({ beanClass: Mailer, properties: { clock: ref('clock') } }) },
      { scope: 'prototype' },
    );
    expect(factory.getBean(Server).mailer.clock).toBe(factory.getBean(Clock));
    expect(factory.getBean(Server).mailer).not.toBe(factory.getBean(Server).mailer);
    expect(factory.getBeanNamesForType(Mailer)).toEqual([]);
  });
});

describe('autowiring', () => {
  const Typed = createDecorator({ name: 'Typed', on: ['field', 'method'] });
  class Shop {
    order = [];
    @Typed port: number;
    @Typed anything: object;
    @Typed setMailer(mailer: Mailer) {
      this.order.push(mailer);
    }
    @Typed setClock(clock: Clock) {
      this.order.push(clock);
    }
  }
  const shop = (autowire, beans, more = {}) =>
    factoryOf({ shop: { beanClass: Shop, autowire, ...more }, ...beans }, { parent: factoryOf([Clock]) }).getBean(Shop);

  test('is off by default', () => {
    expect(shop(undefined, { mailer: Mailer }).order).toEqual([]);
  });

  test('by name fills what has a bean of its name, in alphabetical order, but no simple property', () => {
    const beans = { mailer: Mailer, anything: Mailer, port: { factory: () => 80 } };
    expect({ ...shop('byName', beans) }).toStrictEqual({
      order: [new Clock(), new Mailer()],
      anything: new Mailer(),
      port: undefined,
    });
    expect(shop('byName', { post: Mailer }).order).toStrictEqual([new Clock()]);
  });

  test('by type skips erased types, missing beans and explicit properties, and refuses a tie', () => {
    expect({ ...shop('byType', { post: Mailer }) }).toStrictEqual({
      order: [new Clock(), new Mailer()],
      anything: undefined,
      port: undefined,
    });
    expect(shop('byType', {}, { properties: { clock: 1 } }).order).toEqual([1]);
    expect(thrownBy(() => shop('byType', { a: Mailer, b: Mailer })).name).toBe('UnsatisfiedDependencyError');
  });
});
