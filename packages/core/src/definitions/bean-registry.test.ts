import {
  BeanDefinitionOverrideError,
  BeanDefinitionStoreError,
  BeanFactory,
  Implements,
  Lazy,
  named,
  NoSuchBeanDefinitionError,
  Qualifier,
  ref,
  token,
} from '@vernal/core';
import { factoryOf, started, thrownBy, tick } from '../factory/bean-factory.fixture';

class Mailer {}
class BulkMailer extends Mailer {}

describe('definitions', () => {
  test('keep their registration order', () => {
    const factory = factoryOf({ b: Mailer, a: Mailer, c: Mailer });
    expect(factory.getBeanDefinitionNames()).toEqual(['b', 'a', 'c']);
    expect(factory.getBeanNamesForType(Mailer)).toEqual(['b', 'a', 'c']);
    expect([factory.containsBeanDefinition('a'), factory.containsBeanDefinition('d')]).toEqual([true, false]);
  });

  test('are named after their class or token', () => {
    class URLCache {}
    const factory = factoryOf([BulkMailer, URLCache]);
    factory.registerBean(token('Port'), { factory: () => 80 });
    expect(factory.getBeanDefinitionNames()).toEqual(['bulkMailer', 'URLCache', 'Port']);
  });

  test.each(['getBeanDefinition', 'removeBeanDefinition', 'getType', 'isSingleton', 'getBean'])(
    '%s refuses an unknown name',
    (method) => {
      expect(() => new BeanFactory()[method]('ghost')).toThrow(NoSuchBeanDefinitionError);
    },
  );

  test('may be edited until the bean is made', () => {
    const factory = factoryOf({ mailer: Mailer });
    expect(factory.getType('mailer')).toBe(Mailer);
    factory.getBeanDefinition('mailer').beanClass = BulkMailer;
    expect(factory.getBean(BulkMailer)).toBeInstanceOf(BulkMailer);
  });

  test('take @Lazy and @Qualifier from a class that is registered by hand', async () => {
    @Lazy
    @Qualifier('cheap')
    class Post extends Mailer {}
    const factory = await started([Post, BulkMailer]);
    expect(factory.getSingletonNames()).toEqual(['bulkMailer']);
    expect(factory.getBeanProvider(named('cheap', Mailer)).getObject()).toBeInstanceOf(Post);
  });

  test.each([
    ['', { beanClass: Mailer }],
    ['&mailer', { beanClass: Mailer }],
    ['mailer', undefined],
    ['mailer', { beanClass: new Mailer() }],
    ['mailer', { type: 'Mailer' }],
    ['mailer', { factory: 1 }],
    ['mailer', { beanClass: Mailer, inject: Mailer }],
    ['mailer', { beanClass: Mailer, dependsOn: 'pool' }],
    ['mailer', { beanClass: Mailer, qualifiers: 'bulk' }],
    ['mailer', { beanClass: Mailer, implements: [undefined] }],
  ])('%j as %p is refused at once', (name, definition) => {
    expect(() => new BeanFactory().registerBeanDefinition(name, definition)).toThrow(BeanDefinitionStoreError);
  });

  test('removing one destroys its singleton, after those that hold it', async () => {
    const closed = [];
    const closing = (name, inject = []) => ({ inject, factory: () => ({ close: () => closed.push(name) }) });
    const factory = await started({
      pool: closing('pool'),
      orders: closing('orders', [ref('pool')]),
      other: closing('other'),
    });
    factory.removeBeanDefinition('pool');
    expect(closed).toEqual(['orders', 'pool']);
    expect(factory.containsBean('pool')).toBe(false);
  });

  test('closing waits for a removed bean that is still being destroyed', async () => {
    const done = jest.fn();
    const factory = await started({ pool: { factory: () => ({ close: () => tick().then(done) }) } });
    factory.removeBeanDefinition('pool');
    await factory.destroySingletons();
    expect(done).toHaveBeenCalled();
  });
});

describe('overriding', () => {
  test('is refused by default, also over an alias or an instance', () => {
    const factory = factoryOf({ mailer: Mailer });
    factory.registerAlias('mailer', 'post');
    factory.registerSingleton('port', 80);
    for (const name of ['mailer', 'post', 'port'])
      expect(() => factory.registerBean(name, BulkMailer)).toThrow(BeanDefinitionOverrideError);
  });

  test('replaces the bean and its types, and keeps its place in line', () => {
    const factory = factoryOf({ first: BulkMailer, second: Mailer }, { allowBeanDefinitionOverriding: true });
    const before = factory.getBean('first');
    factory.registerBean('first', Mailer);
    expect(factory.getBean('first')).not.toBe(before);
    expect(factory.getBeanNamesForType(Mailer)).toEqual(['first', 'second']);
    expect(factory.getBeanNamesForType(BulkMailer)).toEqual([]);
  });
});

describe('aliases', () => {
  test('may form chains, and come before their bean', () => {
    const factory = new BeanFactory();
    factory.registerAlias('post', 'mail');
    factory.registerBean(Mailer, { aliases: ['post'] });
    expect(factory.getBean('mail')).toBe(factory.getBean(Mailer));
    expect(factory.getAliases('mailer')).toEqual(['post', 'mail']);
    expect(factory.getAliases('mail')).toEqual(['mailer', 'post']);
  });

  test("cannot form a ring, take a bean's name or change their target", () => {
    const factory = factoryOf({ mailer: Mailer });
    factory.registerAlias('a', 'b');
    expect(() => factory.registerAlias('b', 'a')).toThrow(/point at itself/);
    expect(() => factory.registerAlias('a', 'mailer')).toThrow(/is the name of a bean/);
    expect(() => factory.registerAlias('mailer', 'b')).toThrow(/already stands for "a"/);
  });
});

describe('a child definition', () => {
  class Pool {
    constructor(
      readonly host,
      readonly port,
    ) {}
  }
  const base = () => ({ abstract: true, beanClass: Pool, args: ['db', 1], properties: { size: 1, idle: 2 } });

  test('is laid over its ancestors, which stay as they are', async () => {
    const factory = await started({
      leaf: { parent: 'middle', args: { 1: 3 }, properties: { size: 9 } },
      middle: { parent: 'base', abstract: true, properties: { idle: 5 } },
      base: base(),
    });
    expect({ ...factory.getBean(Pool) }).toEqual({ host: 'db', port: 3, size: 9, idle: 5 });
    expect(factory.getBeanDefinition('base')).toEqual(base());
  });

  test('inherits the scope, and is a singleton only when nobody names one', () => {
    const factory = factoryOf({
      base: { ...base(), scope: 'prototype' },
      a: { parent: 'base' },
      b: { parent: 'base', scope: 'singleton' },
      c: Mailer,
    });
    expect(['a', 'b', 'c'].map((name) => factory.isSingleton(name))).toEqual([false, true, true]);
  });

  test('does not inherit being primary or depending on others', () => {
    const factory = factoryOf({ base: { ...base(), primary: true, dependsOn: ['x'] }, child: { parent: 'base' } });
    expect(Object.keys(factory.getMergedBeanDefinition('child'))).not.toEqual(expect.arrayContaining(['primary']));
    expect(factory.getBean('child')).toBeInstanceOf(Pool);
  });

  test('follows its ancestors as they are registered, aliased and edited', () => {
    const factory = factoryOf({ leaf: { parent: 'middle' }, middle: { parent: 'root', abstract: true } });
    expect(factory.getBeanNamesForType(Mailer)).toEqual([]);
    factory.registerBeanDefinition('base', { abstract: true, beanClass: Mailer });
    expect(factory.getBeanNamesForType(Mailer)).toEqual([]);
    factory.registerAlias('base', 'root');
    expect(factory.getBeanNamesForType(Mailer)).toEqual(['leaf']);
    factory.getBeanDefinition('base').beanClass = BulkMailer;
    expect(factory.getBean('leaf')).toBeInstanceOf(BulkMailer);
  });

  test('finds a parent of its own name in the parent factory, and fails without one', () => {
    const parent = factoryOf({ pool: base() });
    expect(factoryOf({ pool: { parent: 'pool' } }, { parent }).getBean(Pool).host).toBe('db');
    expect(() => factoryOf({ pool: { parent: 'pool' } }).getBean('pool')).toThrow(/parent definition "pool"/);
  });

  test('with a missing or circular parent stops the start', async () => {
    await expect(started({ a: { parent: 'ghost' } })).rejects.toThrow(BeanDefinitionStoreError);
    await expect(started({ a: { parent: 'b' }, b: { parent: 'a' } })).rejects.toThrow(/inherits from its own child/);
  });

  test('that is abstract is skipped at the start, matches no type and cannot be asked for', async () => {
    const factory = await started({ base: base() });
    expect([factory.getSingletonNames(), factory.getBeanNamesForType(Pool)]).toEqual([[], []]);
    expect(thrownBy(() => factory.getBean('base')).code).toBe('BEAN_ABSTRACT');
  });
});

test('a bean matches its class, its ancestors, @Implements and `implements`', () => {
  const [SENDER, HEALTH] = [token('sender'), token('health')];
  @Implements(SENDER)
  class Smtp extends BulkMailer {}
  class Secure extends Smtp {}
  const factory = factoryOf({ smtp: { beanClass: Secure, implements: [HEALTH] } });
  for (const type of [Secure, Smtp, Mailer, SENDER, HEALTH])
    expect(factory.getBeanNamesForType(type)).toEqual(['smtp']);
});

test('a lookup by type reads no definition of another type', () => {
  const read = jest.fn(Reflect.get);
  const factory = factoryOf({ other: new Proxy({ factory: () => 1 }, { get: read }), bulk: BulkMailer });
  factory.getBeanNamesForType(BulkMailer);
  read.mockClear();
  factory.registerBean(Mailer);
  expect(factory.getBeansOfType(Mailer).size).toBe(2);
  expect(read).not.toHaveBeenCalled();
});
