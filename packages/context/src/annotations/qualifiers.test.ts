import {
  all,
  Autowired,
  Bean,
  Component,
  Configuration,
  createDecorator,
  createStereotype,
  Fallback,
} from '@vernal/context';
import { named, optional, Primary, Qualifier, Scope, Service, Value } from '@vernal/context';
import { failureOf, logged, started } from '../context.fixture';

class Lamp {
  constructor(readonly tag = '') {}
}
const tags = (lamps: Lamp[]) => lamps.map(({ tag }) => tag).join(' ');

@Configuration()
class Lamps {
  @Bean() @Qualifier('red') @Primary() red(): Lamp {
    return new Lamp('red');
  }
  @Bean() @Qualifier('red') @Qualifier('tall') both(): Lamp {
    return new Lamp('both');
  }
  @Bean() @Qualifier('tall') high(): Lamp {
    return new Lamp('tall');
  }
  @Bean() @Qualifier('blue') navy(): Lamp {
    return new Lamp('blue');
  }
}

const Red = createDecorator({
  name: 'Red',
  on: ['field', 'parameter'],
  composes: () => [Autowired(), Qualifier('red')],
});

test('several qualifiers all count, and a composed one gives way only where it must', async () => {
  @Component()
  class Room {
    @Autowired() @Qualifier('red') @Qualifier('tall') a: Lamp;
    @Autowired() @Qualifier('tall') @Qualifier('red') b: Lamp;
    @Autowired(named('red', Lamp)) @Qualifier('tall') c: Lamp;
    @Red() @Qualifier('tall') d: Lamp;
    @Red() @Qualifier('blue') e: Lamp;
    @Autowired(all(Lamp)) @Qualifier('red') @Qualifier('blue') none: Lamp[];
    @Autowired(optional(Lamp)) @Qualifier('red') @Qualifier('blue') nothing: Lamp;
    constructor(@Qualifier('blue') @Red() readonly f: Lamp) {}
  }
  const { a, b, c, d, e, f, none, nothing } = (await started([Lamps, Room])).getBean(Room);
  expect([tags([a, b, c, d, e, f]), none, nothing, logged]).toEqual([
    'both both both both blue blue',
    [],
    undefined,
    [],
  ]);
});

test('two written qualifiers that no bean shares get one warning', async () => {
  @Component()
  class Room {
    @Autowired() @Qualifier('red') @Qualifier('blue') lamp: Lamp;
  }
  expect((await started([Lamps, Room])).getBean(Room).lamp.tag).toBe('blue');
  expect(logged).toEqual([
    expect.stringContaining('No bean has both qualifiers "red" and "blue", so field Room.lamp goes by "blue"'),
  ]);
});

test('a class that is not given its own primary bean is told so, unless that bean wraps the field', async () => {
  class Blind {}
  @Component()
  class Plain extends Blind {}
  @Component()
  class Own {
    @Autowired() blind: Blind;
    @Bean() @Primary() best(): Blind {
      return new Blind();
    }
  }
  @Component()
  class Wrapping {
    @Autowired() blind: Blind;
    @Bean() @Primary() best(): Blind {
      return Object.create(this.blind);
    }
  }
  await started([Plain, Wrapping]);
  expect(logged).toEqual([]);
  expect((await started([Plain, Own])).getBean(Own).blind).toBeInstanceOf(Plain);
  expect(logged).toEqual([
    expect.stringContaining('"best" is made by the same class, so field Own.blind gets "plain"'),
  ]);
});

test('a qualifier on a method counts for each parameter that has such a bean', async () => {
  @Component()
  class Door {}
  @Component()
  class Room {
    given;
    @Autowired() @Qualifier('blue') furnish(a: Lamp, @Qualifier('high') b: Lamp, door: Door) {
      this.given = [tags([a, b]), door];
    }
  }
  expect((await started([Lamps, Door, Room])).getBean(Room).given).toEqual(['blue tall', expect.any(Door)]);
});

test("a class's qualifier counts through a @Bean method and for subclasses, after a bean's own", async () => {
  @Component()
  @Qualifier('gas')
  class GasLamp extends Lamp {}
  @Component()
  class Lantern extends GasLamp {}
  @Qualifier('oil')
  class OilLamp extends Lamp {}
  @Configuration()
  class Room {
    @Bean() @Qualifier('old') made(): OilLamp {
      return new OilLamp();
    }
  }
  const context = await started([GasLamp, Lantern, Room]);
  const lamps = (qualifier) => context.getBeanProvider(named(qualifier, Lamp));
  expect(['gas', 'oil', 'old'].map((qualifier) => lamps(qualifier).getObject().constructor)).toEqual([
    GasLamp,
    OilLamp,
    OilLamp,
  ]);
  expect(lamps('gas').stream()).toHaveLength(2);
});

test('a fallback gives way to one regular bean, is used alone, and is in every list', async () => {
  @Component()
  @Fallback
  class Candle extends Lamp {}
  @Configuration()
  class Mains {
    @Bean() @Fallback() torch(): Lamp {
      return new Lamp('torch');
    }
    @Bean() bulb(): Lamp {
      return new Lamp('bulb');
    }
  }
  const context = await started([Candle, Mains]);
  expect([context.getBean(Lamp).tag, context.getBeansOfType(Lamp).size]).toEqual(['bulb', 3]);
  expect((await started([Candle])).getBean(Lamp)).toBeInstanceOf(Candle);

  @Component()
  class Room {
    constructor(readonly light: Lamp) {}
  }
  expect((await failureOf(started([Candle, Mains, Room, Lamp]))).code).toBe('BEAN_AMBIGUOUS');
});

test.each([
  [0, 1],
  [1, 0],
])('a written decorator outranks a composed one, in the order %d %d', async (...order) => {
  const Shift = createStereotype<{ at?: string }>('Shift');
  const Usual = createDecorator({
    name: 'Usual',
    on: ['class'],
    composes: () => [Component('composed'), Shift({ at: 'composed' }), Scope('prototype')],
  });
  const Setting = createDecorator({ name: 'Setting', on: ['field'], composes: () => [Value('composed', String)] });
  class Job {
    text;
  }
  for (const index of order) {
    for (const mark of [[Usual()], [Service('written'), Shift({ at: 'written' }), Scope('singleton')]][index])
      mark(Job);
    [Setting(), Value('written', String)][index](Job.prototype, 'text');
  }
  const context = await started([Job]);
  expect([
    context.getBean<Job>('written').text,
    context.findAnnotationOnBean('written', Shift).at,
    context.isSingleton('written'),
  ]).toEqual(['written', 'written', true]);
});

test('of two composed decorators, the one composed more directly counts', async () => {
  const Inner = createStereotype('Inner', () => [Scope('prototype')]);
  const Outer = createStereotype('Outer', () => [Inner(), Scope('singleton')]);
  @Outer()
  class Job {}
  expect((await started([Job])).isSingleton('job')).toBe(true);
});
