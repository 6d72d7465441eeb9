import {
  all,
  allByName,
  Autowired,
  Lazy,
  lazy,
  named,
  optional,
  Order,
  Ordered,
  PriorityOrdered,
  provider,
  ref,
  token,
  value,
  type Ref,
} from '@vernal/core';
import { factoryOf, started, thrownBy, tick } from '../factory/bean-factory.fixture';

class Mailer {
  #sent = 0;
  setBeanName(name: string) {
    this.name = name;
  }
  send() {
    return ++this.#sent;
  }
}
const mailer = (more = {}) => ({ beanClass: Mailer, ...more });
const names = (beans) => beans.map(({ name }) => name);

function inject(dependency, beans = {}) {
  const factory = factoryOf({ ...beans, user: { inject: [dependency], factory: (got) => ({ got }) } });
  return { factory, got: factory.getBean('user').got };
}

describe('a tie', () => {
  class ByField {
    @Autowired c: Mailer;
  }
  class ByParameter {
    constructor(@Autowired() readonly c: Mailer) {}
  }

  test('goes to the qualifier, then primary, then priority, then the name, and only the winner is made', () => {
    const winner = (beans, user = ByField) => {
      const factory = factoryOf({ user, ...beans });
      return [factory.getBean('user').c.name, factory.getSingletonNames().length];
    };
    const beans = {
      a: mailer({ primary: true }),
      b: mailer({ priority: 1 }),
      c: mailer(),
      d: mailer({ priority: 2, qualifiers: ['bulk'] }),
    };
    expect(inject(named('bulk', Mailer), beans).got.name).toBe('d');
    expect(winner(beans)).toEqual(['a', 2]);
    expect(winner({ ...beans, a: mailer() })).toEqual(['b', 2]);
    expect(winner({ a: mailer(), c: mailer() })).toEqual(['c', 2]);
    expect(winner({ a: mailer(), c: mailer() }, ByParameter)).toEqual(['c', 2]);
  });

  test.each([[{}], [{ primary: true }], [{ priority: 1 }]])(
    'between two that are both %p is an error, even when optional',
    (more) => {
      expect(thrownBy(() => inject(optional(Mailer), { a: mailer(more), b: mailer(more) })).code).toBe(
        'BEAN_AMBIGUOUS',
      );
    },
  );

  test("between a factory's primary and its parent's goes to the nearer", () => {
    const child = factoryOf(
      { near: mailer({ primary: true }) },
      { parent: factoryOf({ far: mailer({ primary: true }) }) },
    );
    expect(child.getBeanProvider(Mailer).getObject().name).toBe('near');
  });

  test('is settled again once the beans change', () => {
    const { factory, got } = inject(provider(Mailer), { a: mailer({ priority: 1 }), b: mailer() });
    expect(got.getObject().name).toBe('a');
    factory.registerBeanDefinition('c', mailer({ primary: true }));
    expect(got.getObject().name).toBe('c');
  });
});

test('a bean that is no autowire candidate is injected by reference only', () => {
  const beans = { hidden: mailer({ autowireCandidate: false }), open: mailer() };
  expect(
    names([inject(Mailer, beans).got, ...inject(all(Mailer), beans).got, inject(ref('hidden'), beans).got]),
  ).toEqual(['open', 'open', 'hidden']);
});

test('a bean is not injected into itself, so it can wrap or collect its own kind', () => {
  class Retrying extends Mailer {
    @Autowired(Mailer) inner;
    @Autowired(all(Mailer)) others;
  }
  const { inner, others } = factoryOf({ retrying: { beanClass: Retrying, primary: true }, smtp: Mailer }).getBean(
    Retrying,
  );
  expect(names([inner, ...others])).toEqual(['smtp', 'smtp']);
  expect(() => factoryOf([Retrying]).getBean(Retrying)).toThrow(/not injected into itself/);
});

describe('all and allByName', () => {
  @Order(2)
  class Second extends Mailer {}
  const ordered = (Base, order) => ({
    type: Mailer,
    factory: () => Object.assign(Object.create(Base.prototype), { getOrder: () => order }),
  });

  test('follow PriorityOrdered, then Ordered, @Order and `order`, then registration', () => {
    const beans = {
      plain: Mailer,
      lookalike: { type: Mailer, factory: () => ({ getOrder: () => -9 }) },
      second: Second,
      third: mailer({ order: 3 }),
      first: ordered(Ordered, 1),
      urgent: ordered(PriorityOrdered, 9),
    };
    expect([...inject(allByName(Mailer), beans).got.keys()]).toEqual([
      'urgent',
      'first',
      'second',
      'third',
      'plain',
      'lookalike',
    ]);
  });

  test('are empty when nothing matches', () => {
    expect([inject(all(Mailer)).got, inject(allByName(Mailer)).got]).toEqual([[], new Map()]);
  });

  test('compose with named, lazy and provider, and keep their order without making anything', () => {
    const beans = { a: mailer({ qualifiers: ['bulk'] }), b: { beanClass: Second, qualifiers: ['bulk'] }, c: Mailer };
    expect(names(inject(all(named('bulk', Mailer)), beans).got)).toEqual(['b', 'a']);
    for (const [dependency, read] of [
      [all(lazy(Mailer)), (got) => got],
      [lazy(all(Mailer)), (got) => [...got]],
      [all(provider(Mailer)), (got) => got.map((each) => each.getObject())],
      [provider(all(Mailer)), (got) => got.getObject()],
    ]) {
      const { factory, got } = inject(dependency, beans);
      expect(factory.getSingletonNames()).toEqual(['user']);
      expect(names(read(got))).toEqual(['b', 'a', 'c']);
    }
  });
});

test('optional gives undefined when nothing matches, around or inside other forms', () => {
  for (const dependency of [
    optional(Mailer),
    optional(named('x', Mailer)),
    optional(ref('x')),
    lazy(optional(Mailer)),
    optional(provider(Mailer)),
  ])
    expect(inject(dependency).got).toBeUndefined();
});

test('a function gives its token when the bean is wired', () => {
  const tokens = {};
  const dependency = () => tokens.port;
  tokens.port = token('port');
  expect(
    inject(dependency, { port: { type: tokens.port, inject: [value('80', Number)], factory: (port) => port } }).got,
  ).toBe(80);
});

test('named finds a bean whose type is not declared, and checks it', () => {
  expect(inject(named('a', Mailer), { a: { factory: () => new Mailer() } }).got.name).toBe('a');
  expect(thrownBy(() => inject(named('a', Mailer), { a: { factory: () => ({}) } })).code).toBe('BEAN_WRONG_TYPE');
});

test("ref can skip the factory's own bean for its parent's", () => {
  const parent = factoryOf({ port: { factory: () => 80 } });
  expect(
    factoryOf({ port: { inject: [ref('port', { inParent: true })], factory: (port) => port + 1 } }, { parent }).getBean(
      'port',
    ),
  ).toBe(81);
});

describe('a provider', () => {
  test('tells none and several apart', () => {
    const [none, several] = [{}, { a: Mailer, b: Mailer }].map((beans) => inject(provider(Mailer), beans).got);
    expect([none.getIfAvailable(), none.getIfUnique(), several.getIfUnique()]).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
    expect([none.getObject, several.getIfAvailable].map((get) => thrownBy(get).code)).toEqual([
      'BEAN_MISSING',
      'BEAN_AMBIGUOUS',
    ]);
  });

  test('passes arguments on, and can wait', async () => {
    const { got } = inject(provider(ref('twice')), {
      twice: { scope: 'prototype', factory: (n) => (n > 1 ? tick().then(() => n * 2) : n * 2) },
    });
    expect([got.getObject(1), await got.getObjectAsync(2)]).toEqual([2, 4]);
  });
});

describe('a lazy stand-in', () => {
  test('makes its bean on first use, not when it is awaited, and keeps it', async () => {
    const make = jest.fn(() => new Mailer());
    const { got } = inject(lazy(Mailer), { mailer: { type: Mailer, scope: 'prototype', factory: make } });
    expect((await got) instanceof Mailer).toBe(true);
    expect(make).not.toHaveBeenCalled();
    expect([got.send(), got.send(), 'send' in got, Object.keys(got)]).toEqual([1, 2, true, ['name']]);
  });

  test('can be a function, or the bean that holds it', () => {
    class Loop {
      @Lazy @Autowired(() => Loop) self: Ref<Loop>;
      me() {
        return this;
      }
    }
    const loop = factoryOf([Loop]).getBean(Loop);
    expect(loop.self.me()).toBe(loop);
    expect(inject(lazy(ref('twice')), { twice: { factory: () => (n) => n * 2 } }).got(2)).toBe(4);
  });

  test('for a bean that does not exist still stops the start', async () => {
    await expect(started({ user: { inject: [lazy(Mailer)], factory: () => 1 } })).rejects.toThrow(/BEAN_MISSING/);
  });
});
