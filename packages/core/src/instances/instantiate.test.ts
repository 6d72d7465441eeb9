import { EventEmitter } from 'node:events';
import { Autowired, BeanCreationError, createDecorator, Lookup, ref } from '@vernal/core';
import { factoryOf, started, thrownBy, tick } from '../factory/bean-factory.fixture';

const Bean = createDecorator({ name: 'Bean', on: ['class', 'method'] });
class Clock {}
class Pool {
  @Autowired clock: Clock;
  constructor(readonly origin = 'constructor') {}
  static open(origin = 'static') {
    return new Pool(origin);
  }
}

test('a factory function outranks a factory method, which outranks the constructor, and all are populated', async () => {
  const factory = await started({
    clock: Clock,
    a: { beanClass: Pool, factoryMethod: 'open', factory: () => new Pool('function') },
    b: { beanClass: Pool, factoryMethod: 'open' },
    c: Pool,
  });
  const clock = expect.any(Clock);
  expect(['a', 'b', 'c'].map((name) => factory.getBean(name))).toMatchObject(
    ['function', 'static', 'constructor'].map((origin) => ({ origin, clock })),
  );
});

test('an instance factory method is called on its bean, is autowired, and gives the type', () => {
  class Pools {
    prefix = 'made with';
    @Bean pool(clock: Clock): Pool {
      return new Pool(`${this.prefix} ${clock.constructor.name}`);
    }
  }
  const factory = factoryOf({ pool: { factoryBean: 'pools', factoryMethod: 'pool' }, pools: Pools, clock: Clock });
  expect(factory.getBean(Pool).origin).toBe('made with Clock');
});

test('a factory method of an untyped bean is found once that exists', () => {
  const factory = factoryOf({
    maker: { factory: () => ({ twice: (n) => n * 2 }) },
    four: { factoryBean: 'maker', factoryMethod: 'twice', args: [2] },
  });
  expect(factory.getBean('four')).toBe(4);
});

test.each([
  [{ factoryBean: 'pool', factoryMethod: 'open' }, /names itself as its factory bean/],
  [{ factoryMethod: 'open' }, /neither a class nor a factory/],
  [{ factoryBean: 'clock' }, /no factory method/],
  [{ beanClass: Pool, factoryMethod: 'opne' }, /static factory method opne\(\)[^]*Did you mean open/],
  [{ factoryBean: 'clock', factoryMethod: 'open' }, /the factory method open\(\), which does not exist/],
  [{ beanClass: Pool, args: { orign: 'x' } }, /argument for "orign"/],
])('the definition %p is refused', async (pool, message) => {
  await expect(started({ clock: Clock, pool })).rejects.toThrow(message);
});

test('what a constructor throws is the cause of one error, which names the beans that waited', () => {
  const cause = new Error('no disk');
  class Store {
    constructor() {
      throw cause;
    }
  }
  const factory = factoryOf({ shop: { inject: [Store], factory: () => 1 }, store: Store });
  const error = thrownBy(() => factory.getBean('shop'));
  expect(error).toBeInstanceOf(BeanCreationError);
  expect([error.beanName, error.chain, error.cause]).toEqual(['store', ['shop', 'store'], cause]);
});

describe('constructor arguments', () => {
  @Bean
  class Server {
    constructor(
      readonly clock: Clock,
      readonly port: number,
      readonly secure = false,
    ) {}
  }

  test.each([[{ 1: '80', 2: 'true' }], [{ secure: 'true', port: '80' }], [[ref('clock'), 80, true]]])(
    '%p go by position or name, are converted, and leave the rest to autowiring',
    (args) => {
      const factory = factoryOf({ clock: Clock, server: { beanClass: Server, args } });
      expect(factory.getBean(Server)).toEqual(new Server(factory.getBean(Clock), 80, true));
    },
  );

  test('are resolved again for each instance', () => {
    const factory = factoryOf({
      clock: { beanClass: Clock, scope: 'prototype' },
      server: { beanClass: Server, scope: 'prototype', args: [ref('clock'), 80] },
    });
    expect(factory.getBean(Server).clock).not.toBe(factory.getBean(Server).clock);
  });

  test('are inherited with the constructor, also past field initialisers', () => {
    class Quiet extends Server {
      level = 0;
    }
    expect(
      factoryOf({ clock: Clock, server: { beanClass: Quiet, args: { port: 1 } } }).getBean(Quiet).clock,
    ).toBeInstanceOf(Clock);
  });

  test('of a built-in superclass are not asked for', () => {
    class Bus extends EventEmitter {}
    class Cache extends Map {}
    expect([...factoryOf({ bus: Bus, cache: Cache }).getBeansOfType(EventEmitter).keys()]).toEqual(['bus']);
    expect(factoryOf([Cache]).getBean(Cache).size).toBe(0);
  });

  test('keep their defaults when nothing matches, and never become undefined without one', async () => {
    const fallback = new Clock();
    @Bean
    class Timer {
      constructor(readonly clock: Clock = fallback) {}
    }
    class Plain {
      constructor(readonly clock: Clock) {}
    }
    expect(factoryOf([Timer]).getBean(Timer).clock).toBe(fallback);
    expect(factoryOf([Timer, Clock]).getBean(Timer).clock).not.toBe(fallback);
    await expect(started([Plain, Clock])).rejects.toMatchObject({ code: 'PARAMETER_UNEXPLAINED' });
  });
});

describe('an overridden method', () => {
  class Ticket {
    constructor(readonly seat = 0) {}
  }
  const ticket = () => ({ beanClass: Ticket, scope: 'prototype' });

  test('with @Lookup fetches by return type, name or token on each call, also when inherited or called through this', () => {
    class Base {
      @Lookup() byType(): Ticket {
        return undefined;
      }
    }
    class Office extends Base {
      @Lookup('ticket') byName(_seat: number) {}
      @Lookup(Ticket) byToken() {}
      sell() {
        return this.byType();
      }
    }
    const office = factoryOf({ office: Office, ticket: ticket() }).getBean(Office);
    expect([office.sell(), office.byName(7), office.byToken()]).toStrictEqual([
      new Ticket(),
      new Ticket(7),
      new Ticket(),
    ]);
    expect(office.sell()).not.toBe(office.sell());
  });

  test('that is async waits for its bean', async () => {
    class Office {
      async next() {}
    }
    const factory = factoryOf({
      office: { beanClass: Office, lookupMethods: { next: 'slow' } },
      slow: { scope: 'prototype', factory: () => tick().then(() => 7) },
    });
    expect(await factory.getBean(Office).next()).toBe(7);
  });

  test('can be handed to a MethodReplacer', () => {
    class Till {
      add(_a: number, _b: number) {}
    }
    const reimplement = jest.fn(() => 3);
    const till = factoryOf({
      till: { beanClass: Till, replacedMethods: { add: 'adder' } },
      adder: { factory: () => ({ reimplement }) },
    }).getBean(Till);
    expect(till.add(1, 2)).toBe(3);
    expect(reimplement).toHaveBeenCalledWith(till, 'add', [1, 2]);
  });

  test('is checked before anything is made', async () => {
    await expect(
      started({ clock: { beanClass: Clock, lookupMethods: { next: 'ticket' } }, ticket: ticket() }),
    ).rejects.toThrow(/overrides next\(\)/);
    await expect(started({ clock: { beanClass: Clock, lookupMethods: { toString: 'ghost' } } })).rejects.toThrow(
      /BEAN_MISSING/,
    );
  });
});
