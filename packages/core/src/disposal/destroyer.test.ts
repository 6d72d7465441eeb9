import { DisposableBean, Implements, innerBean, lazy, PreDestroy, provider, ref } from '@vernal/core';
import { factoryOf, started, thrownBy, tick } from '../factory/bean-factory.fixture';
import { Container } from '../factory/container';

let log: unknown[];
beforeEach(() => (log = []));

const closing = (name, ...inject) => ({
  inject,
  factory: (held = undefined) => ({ held, close: () => tick().then(() => log.push(name)) }),
});
const destroyed = async (beans) => (await (await started(beans)).destroySingletons(), log);

describe('the order', () => {
  test('is the reverse of completion, each awaited', async () => {
    expect(await destroyed({ a: closing('a'), b: closing('b', ref('c')), c: closing('c'), d: closing('d') })).toEqual([
      'd',
      'b',
      'c',
      'a',
    ]);
  });

  test('puts a holder before its inner beans', async () => {
    expect(
      await destroyed({ holder: closing('holder', innerBean(closing('inner', ref('pool')))), pool: closing('pool') }),
    ).toEqual(['holder', 'inner', 'pool']);
  });

  test('puts a bean before a newer one that it fetched through a provider', async () => {
    const factory = await started({ a: closing('a', provider(ref('b'))), b: closing('b') });
    factory.getBean('a').held.getObject();
    await factory.destroySingletons();
    expect(log).toEqual(['a', 'b']);
  });

  test('follows the firm edge of a cycle that a lazy one closes', async () => {
    const factory = await started({ a: closing('a', lazy(ref('b'))), b: closing('b', ref('a')) });
    expect(factory.getBean('a').held.held).toBe(factory.getBean('a'));
    await factory.destroySingletons();
    expect(log).toEqual(['b', 'a']);
  });
});

describe('the destroy method', () => {
  function having(methods: (string | symbol)[], Base = class {}) {
    class Resource extends Base {}
    for (const method of methods) Resource.prototype[method] = (...args) => log.push(method, ...args);
    return Resource;
  }
  const made = (Type, more = {}) => ({ factory: () => new Type(), ...more });
  const { dispose, asyncDispose } = Symbol;

  test.each([
    ['is close for a factory-made bean', made(having(['shutdown', 'close'])), ['close']],
    ['is else shutdown', made(having(['shutdown'])), ['shutdown']],
    ['is not inferred for a constructed bean', having(['close', 'destroy']), []],
    ['is inferred for it on request', { beanClass: having(['close']), destroyMethod: '(inferred)' }, ['close']],
    ['is none when its name is empty', made(having(['close', dispose]), { destroyMethod: '' }), []],
    ['is only the named one', made(having(['close', 'end']), { destroyMethod: 'end' }), ['end']],
    ['is only destroy for a DisposableBean', made(having(['close', 'destroy'], DisposableBean)), ['destroy']],
    ['is destroy through `implements`', { beanClass: having(['destroy']), implements: [DisposableBean] }, ['destroy']],
    ['is Symbol.dispose for any bean', having([dispose]), [dispose]],
    ['is Symbol.asyncDispose by preference', made(having(['close', dispose, asyncDispose])), [asyncDispose]],
    [
      'may be missing when it is not enforced',
      made(having([]), { destroyMethod: 'end', enforceDestroyMethod: false }),
      [],
    ],
  ])('%s', async (_title, bean, calls) => {
    expect(await destroyed({ bean })).toEqual(calls);
  });

  test('is inferred once for an object that two factories return', async () => {
    expect(await destroyed({ a: made(having(['close'])), b: { inject: [ref('a')], factory: (a) => a } })).toEqual([
      'close',
    ]);
  });

  test('that does not exist fails the creation, before the bean has opened anything', async () => {
    await expect(started({ bean: made(having(['afterPropertiesSet']), { destroyMethod: 'end' }) })).rejects.toThrow(
      /destroy method end\(\)/,
    );
    expect(log).toEqual([]);
  });

  test('goes to the raw bean, not to what replaced it', async () => {
    const factory = factoryOf({ pool: closing('raw') });
    factory.addBeanPostProcessor({ postProcessAfterInitialization: () => closing('wrapper').factory() });
    factory.getBean('pool');
    await factory[Symbol.asyncDispose]();
    expect(log).toEqual(['raw']);
  });
});

test('a destruction processor sees the beans that it claims', async () => {
  const factory = factoryOf({ one: { factory: () => 1 }, two: { factory: () => 2 } });
  factory.addBeanPostProcessor({
    requiresDestruction: (bean) => bean === 2,
    postProcessBeforeDestruction: (...args) => log.push(args),
  });
  await factory.preInstantiateSingletons();
  await factory.destroySingletons();
  expect(log).toEqual([[2, 'two']]);
});

test('a failing callback is logged, and the rest go on', async () => {
  @Implements(DisposableBean)
  class Broken {
    @PreDestroy first() {
      throw new Error('one');
    }
    destroy() {
      return Promise.reject(new Error('two'));
    }
    end() {
      log.push('end');
    }
  }
  const factory = await started({ pool: closing('pool'), broken: { beanClass: Broken, destroyMethod: 'end' } });
  Container.of(factory).beHosted({ logger: { error: (message, error) => log.push(`${message}: ${error.message}`) } });
  await factory.destroySingletons();
  expect(log).toEqual([
    'Broken failed in first() while it was being destroyed: one',
    'Broken failed in destroy() while it was being destroyed: two',
    'end',
    'pool',
  ]);
});

test('during shutdown a living singleton is returned, and no new one is made', async () => {
  const close = () => log.push(factory.getBean('port'), thrownBy(() => factory.getBean('unused')).name);
  const factory = await started({
    port: { factory: () => 80 },
    unused: { lazy: true, factory: () => 1 },
    last: { factory: () => ({ close }) },
  });
  await factory.destroySingletons();
  expect(log).toEqual([80, 'BeanCreationNotAllowedError']);
});

test('overlapping and repeated calls destroy once', async () => {
  const factory = await started({ pool: closing('pool') });
  await Promise.all([factory.destroySingletons(), factory.destroySingletons()]);
  await factory.destroySingletons();
  expect(log).toEqual(['pool']);
});

test('a bean that closes its own factory is not waited for, and does not survive', async () => {
  const factory = factoryOf({
    pool: closing('pool'),
    quitter: { factory: () => factory.destroySingletons().then(() => closing('quitter').factory()) },
  });
  await expect(factory.preInstantiateSingletons()).rejects.toMatchObject({ code: 'BEAN_CREATION_NOT_ALLOWED' });
  expect(log).toEqual(['pool', 'quitter']);
});

test('a bean whose init fails is not destroyed, but its inner beans are', async () => {
  const factory = () => ({ ...closing('holder').factory(), afterPropertiesSet: () => Promise.reject(new Error('no')) });
  await expect(started({ holder: { factory, inject: [innerBean(closing('inner'))] } })).rejects.toThrow(/no/);
  expect(log).toEqual(['inner']);
});
