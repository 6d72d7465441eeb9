import { all, Autowired, BeanFactory, provider, Qualifier, type ObjectProvider } from '@vernal/core';
import { factoryOf, started, thrownBy } from '../factory/bean-factory.fixture';

class Lamp {
  constructor(readonly tag = '') {}
}
const lamp = (tag: string, more = {}) => ({ type: Lamp, factory: () => new Lamp(tag), ...more });
const tags = (lamps: Iterable<Lamp>) => [...lamps].map(({ tag }) => tag).join('');

test('a provider calls back, or falls back, as there are none, one or several', () => {
  const outcomes = [{}, { a: lamp('a') }, { a: lamp('a'), b: lamp('b') }].map((beans) => {
    const lamps = factoryOf(beans).getBeanProvider(Lamp);
    return [lamps.ifUnique(({ tag }) => tag), lamps.getIfUnique(() => new Lamp('spare')).tag];
  });
  expect(outcomes).toEqual([
    [undefined, 'spare'],
    ['a', 'a'],
    [undefined, 'spare'],
  ]);

  const none = factoryOf({}).getBeanProvider(Lamp);
  expect([none.ifAvailable(() => 'called'), none.getIfAvailable(() => new Lamp('spare')).tag]).toEqual([
    undefined,
    'spare',
  ]);
  expect(
    factoryOf({ a: lamp('a') })
      .getBeanProvider(Lamp)
      .ifAvailable(({ tag }) => tag),
  ).toBe('a');
  const several = factoryOf({ a: lamp('a'), b: lamp('b') }).getBeanProvider(Lamp);
  expect(thrownBy(() => several.ifAvailable(() => {})).code).toBe('BEAN_AMBIGUOUS');
});

test('a stream has every candidate that is there, in registration order or in @Order', () => {
  const factory = factoryOf({
    a: lamp('a', { order: 2, primary: true }),
    b: lamp('b', { order: 1 }),
    hidden: lamp('x', { autowireCandidate: false }),
    nothing: { type: Lamp, factory: () => null },
  });
  const lamps = factory.getBeanProvider(Lamp);
  const seen = [];
  lamps.forEach((each) => seen.push(each));
  expect([lamps.stream(), lamps, seen, lamps.orderedStream()].map(tags)).toEqual(['ab', 'ab', 'ab', 'ba']);

  factory.registerBeanDefinition('c', lamp('c'));
  expect(tags(lamps)).toBe('abc');
  expect(factoryOf({}).getBeanProvider(Lamp).orderedStream()).toEqual([]);
});

test("an injected provider's stream keeps its qualifier, and leaves its holder out", async () => {
  class Chandelier extends Lamp {
    @Autowired(provider(Lamp)) every: ObjectProvider<Lamp>;
    @Autowired(provider(Lamp)) @Qualifier('dim') dim: ObjectProvider<Lamp>;
  }
  const factory = await started({ a: lamp('a'), b: lamp('b', { qualifiers: ['dim'] }), chandelier: Chandelier });
  const { every, dim } = factory.getBean(Chandelier);
  expect([every.stream().length, tags(dim)]).toEqual([2, 'b']);
});

test('the stream of something that is no bean has just that', () => {
  const factory = factoryOf({ a: lamp('a') });
  expect(factory.getBeanProvider(BeanFactory).stream()).toEqual([factory]);
  expect(factory.getBeanProvider(all(Lamp)).orderedStream().map(tags)).toEqual(['a']);
});
