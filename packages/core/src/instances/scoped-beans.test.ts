import { all, BeanFactory, innerBean, lazy, PreDestroy, provider, ref, ScopeNotActiveError } from '@vernal/core';
import { addJobScope, factoryOf, started, thrownBy, tick } from '../factory/bean-factory.fixture';

class Cart {
  #items: string[] = [];
  isDestroyed = false;
  add(item: string) {
    return this.#items.push(item);
  }
  @PreDestroy end() {
    this.isDestroyed = true;
  }
}
const holding = (dependency, more = {}) => ({ inject: [dependency], factory: (held) => ({ held }), ...more });

test('a prototype is new each time, and is never destroyed', async () => {
  const factory = await started({ cart: { beanClass: Cart, scope: 'prototype' }, shop: holding(Cart) });
  const carts = [factory.getBean(Cart), factory.getBean(Cart), factory.getBean('shop').held];
  await factory.destroySingletons();
  expect(new Set(carts).size).toBe(3);
  expect(carts.filter((cart) => cart.isDestroyed)).toEqual([]);
});

test('a custom scope keeps a bean until it ends, and then destroys it', async () => {
  const factory = factoryOf({ cart: { beanClass: Cart, scope: 'job' } });
  const scope = addJobScope(factory);
  const cart = factory.getBean(Cart);
  expect(factory.getBean(Cart)).toBe(cart);
  await factory.destroySingletons();
  expect(cart.isDestroyed).toBe(false);
  await scope.end();
  expect(cart.isDestroyed).toBe(true);
  expect(() => factory.getBean(Cart)).toThrow(ScopeNotActiveError);
  scope.begin();
  expect(factory.getBean(Cart)).not.toBe(cart);
});

test('racing requests share a scoped bean, and a failed one can be retried', async () => {
  const make = jest.fn(() => tick().then(() => new Cart())).mockRejectedValueOnce(new Error('refused'));
  const factory = factoryOf({ cart: { factory: make, scope: 'job' } });
  addJobScope(factory);
  await expect(factory.getBeanAsync('cart')).rejects.toThrow(/refused/);
  const [first, second] = await Promise.all([factory.getBeanAsync('cart'), factory.getBeanAsync('cart')]);
  expect([first === second, first === factory.getBean('cart'), make.mock.calls.length]).toEqual([true, true, 2]);
});

test('an unknown scope stops the start, and the built-in ones cannot be replaced', async () => {
  await expect(started({ cart: { beanClass: Cart, scope: 'protoype' } })).rejects.toThrow(/Did you mean "prototype"/);
  expect(thrownBy(() => new BeanFactory().registerScope('singleton', {})).code).toBe('SCOPE_INVALID');
});

test("a scoped proxy forwards to the current scope's bean, #private members included", async () => {
  const cart = () => ({ beanClass: Cart, scope: 'job', scopedProxy: true });
  const factory = factoryOf({ cart: cart(), spare: cart(), shop: holding(all(Cart)) });
  const scope = addJobScope(factory);
  await scope.end();
  await factory.preInstantiateSingletons();
  const [proxy] = factory.getBean('shop').held;
  expect(proxy).toBeInstanceOf(Cart);
  expect(() => proxy.add('tea')).toThrow(ScopeNotActiveError);
  scope.begin();
  expect([proxy.add('tea'), proxy.add('jam')]).toEqual([1, 2]);
  scope.begin();
  expect(proxy.add('tea')).toBe(1);
});

test('a singleton may not hold a scoped bean, not even through a prototype', async () => {
  const cart = { beanClass: Cart, scope: 'job' };
  for (const beans of [
    { shop: holding(Cart) },
    { shop: holding(ref('till')), till: holding(Cart, { scope: 'prototype' }) },
  ]) {
    const factory = factoryOf({ cart, ...beans });
    addJobScope(factory);
    await expect(factory.preInstantiateSingletons()).rejects.toMatchObject({
      code: 'SCOPE_MISMATCH',
      beanName: 'shop',
    });
  }
});

test('a provider and a lazy stand-in follow the scope', async () => {
  const factory = factoryOf({
    cart: { beanClass: Cart, scope: 'job' },
    a: holding(provider(Cart)),
    b: holding(lazy(Cart)),
  });
  const scope = addJobScope(factory);
  await factory.preInstantiateSingletons();
  const addTwice = () => [factory.getBean('a').held.getObject().add('tea'), factory.getBean('b').held.add('jam')];
  expect(addTwice()).toEqual([1, 2]);
  scope.begin();
  expect(addTwice()).toEqual([1, 2]);
});

test('an inner bean lives as long as its scoped holder', async () => {
  const factory = factoryOf({ till: holding(innerBean({ beanClass: Cart }), { scope: 'job' }) });
  const scope = addJobScope(factory);
  const { held } = factory.getBean('till');
  await scope.end();
  scope.begin();
  expect([held.isDestroyed, factory.getBean('till').held.isDestroyed]).toEqual([true, false]);
});
