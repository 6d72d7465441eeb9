import { Duration } from '@vernal/core';
import { Environment } from './environment';
import { MapPropertySource } from './map-property-source';

const environmentOf = (...records: object[]) =>
  new Environment(records.map((record, i) => new MapPropertySource(`s${i}`, record)));
const namesOf = (environment: Environment) =>
  Array.from(environment.getPropertySources(), ({ name }) => name).join(' ');

test("a new environment has the process's variables", () => {
  expect(new Environment().getProperty('path')).toBe(process.env.PATH);
});

test('a value converts to the type asked for, and a default stands in for a missing or empty one', () => {
  const environment = environmentOf({ shop: { maxItems: 3, wait: Duration.ofSeconds(90), blank: '' } });
  expect(environment.getProperty('shop.max-items', Number, 10)).toBe(3);
  expect(environment.getProperty('shop.wait')).toBe('1m30s');
  expect(environment.getProperty('shop.blank', Number, 10)).toBe(10);
  expect(environment.getProperty('shop.blank', 'unused')).toBe('');
  expect(environment.getProperty('shop.absent', 'text')).toBe('text');
});

test('a list comes whole from the strongest source, joined or indexed', () => {
  const environment = environmentOf({ a: '1,2', b: [7] }, { a: [3, 4, 5], b: '8,9' });
  expect([environment.getProperty('a', [Number]), environment.getProperty('b', [Number])]).toEqual([[1, 2], [7]]);
});

test('a bad value is reported with its origin, and a secret without its value', () => {
  const environment = new Environment([
    new MapPropertySource(
      'systemEnvironment',
      { SHOP_PORT: 'eighty', DB_PASSWORD: 'hunter2', SHOP_SIZE: '${db.password}' },
      { holdsVariables: true },
    ),
  ]);
  expect(() => environment.getProperty('shop.port', Number)).toThrowErrorMatchingSnapshot();
  expect(() => environment.getProperty('shop.size', Number)).toThrow('(a secret, not shown)');
  expect(['shop.port', 'shop.size'].map((name) => environment.isSecretProperty(name))).toEqual([false, true]);
  expect(environment.getOrigin('shop.port')).toEqual({ description: 'variable SHOP_PORT' });
});

test('missing required properties are named together', () => {
  const environment = environmentOf({ 'shop.nmae': 'x', here: 'x' });
  environment.setRequiredProperties('shop.name', 'here', 'shop.max-items');
  expect(() => environment.validateRequiredProperties()).toThrowErrorMatchingSnapshot();
  expect(() => environment.getRequiredProperty('absent')).toThrow('PROPERTY_MISSING');
});

test('a change to a source is seen under every spelling', () => {
  const source = new MapPropertySource('live');
  const environment = new Environment([source]);
  const seen = ['1', undefined].map((value) => (source.set('maxItems', value), environment.getProperty('max-items')));
  expect(seen).toEqual(['1', undefined]);
});

test('a source that cannot list its names is asked for the dashed spelling', () => {
  const getProperty = (name: string) => (name === 'shop.max-items' ? '4' : undefined);
  expect(
    new Environment([{ name: 'remote', getProperty, getPropertyNames: () => [] }]).getProperty('shop.maxItems'),
  ).toBe('4');
});

test('names in any script stay apart', () => {
  const environment = environmentOf({ 店: { 名前: 'a', 住所: 'b' }, Größe: 'c' });
  expect(['店.住所', 'größe', 'gre'].map((name) => environment.getProperty(name))).toEqual(['b', 'c', undefined]);
});

test('an object that contains itself is refused', () => {
  const loop: Record<string, unknown> = {};
  loop.next = loop;
  expect(() => environmentOf(loop)).toThrow('CONFIG_NESTED_TOO_DEEPLY');
});

test('sources can be placed, moved, replaced and removed', () => {
  const environment = environmentOf({}, {});
  const sources = environment.getPropertySources();
  sources.addBefore('s1', new MapPropertySource('before'));
  sources.addAfter('s1', new MapPropertySource('after'));
  expect(namesOf(environment)).toBe('s0 before s1 after');
  sources.addFirst(sources.get('after')!);
  sources.replace('s1', new MapPropertySource('new'));
  sources.remove('s0');
  expect(namesOf(environment)).toBe('after before new');
  expect(() => sources.addAfter('s0', new MapPropertySource('x'))).toThrow('PROPERTY_SOURCE_MISSING');
});

test('profiles come from properties until code sets them', () => {
  expect(environmentOf({}).acceptsProfiles('default')).toBe(true);
  expect(environmentOf({ 'spring.profiles.default': 'home' }).acceptsProfiles('home & !default')).toBe(true);
  const environment = new Environment([
    new MapPropertySource('systemEnvironment', { SPRING_PROFILES_ACTIVE: 'a, b' }, { holdsVariables: true }),
  ]);
  environment.addActiveProfile('c');
  expect(environment.getActiveProfiles()).toEqual(['a', 'b', 'c']);
  expect([environment.acceptsProfiles('default', 'x'), environment.acceptsProfiles('x', 'a & c')]).toEqual([
    false,
    true,
  ]);
  expect(() => environment.setActiveProfiles('!a')).toThrow('PROFILE_INVALID');
});

test("a child keeps its own values and gains its parent's others, and its profiles", () => {
  const parent = new Environment([new MapPropertySource('parent', { a: 'parent', b: 'parent' })]);
  parent.setActiveProfiles('live');
  const child = environmentOf({ a: 'child', 'spring.profiles.active': 'eu' });
  child.merge(parent);
  expect([child.getProperty('a'), child.getProperty('b'), child.getActiveProfiles()]).toEqual([
    'child',
    'parent',
    ['eu', 'live'],
  ]);
});
