import { BeanFactory, token } from '@vernal/core';

const tick = () => new Promise((resolve) => setImmediate(resolve));

test('racing requests make one singleton', async () => {
  const factory = new BeanFactory();
  const make = jest.fn(async () => ({}));
  factory.registerBean('pool', { factory: make });
  const [first, second] = await Promise.all([factory.getBeanAsync('pool'), factory.getBeanAsync('pool')]);
  expect(first).toBe(second);
  expect(make).toHaveBeenCalledTimes(1);
});

test('a synchronous lookup that would wait names getBeanAsync, which then joins the same creation', async () => {
  const factory = new BeanFactory();
  const make = jest.fn(async () => 'ready');
  factory.registerBean('pool', { factory: make });
  expect(() => factory.getBean('pool')).toThrow(/getBeanAsync/);
  expect(await factory.getBeanAsync('pool')).toBe('ready');
  expect(make).toHaveBeenCalledTimes(1);
});

test('a bean with a then method of its own is a value', async () => {
  class Query {
    then = jest.fn();
  }
  const factory = new BeanFactory();
  factory.registerBean(Query, { factory: () => new Query() });
  const query = await factory.getBeanAsync(Query);
  expect(query).toBeInstanceOf(Query);
  expect(query.then).not.toHaveBeenCalled();
});

test('a lookup after an await in an init method gets the early reference instead of waiting for itself', async () => {
  const factory = new BeanFactory();
  class Host {
    guest?: Guest;
    async afterPropertiesSet() {
      await tick();
      this.guest = await factory.getBeanAsync(Guest);
    }
  }
  class Guest {
    constructor(readonly host: Host) {}
  }
  factory.registerBean(Host);
  factory.registerBean(Guest, { inject: [Host] });
  await factory.preInstantiateSingletons();
  expect(factory.getBean(Host).guest!.host).toBe(factory.getBean(Host));
});

test('a chain of 20,000 uses no call stack', async () => {
  const links = Array.from({ length: 20_000 }, (_, i) => token<number>(`link${i}`));
  const factory = new BeanFactory();
  links.forEach((link, i) =>
    factory.registerBean(link, { inject: links.slice(i + 1, i + 2), factory: (next = 0) => next + 1 }),
  );
  await factory.preInstantiateSingletons();
  expect(factory.getBean(links[0])).toBe(20_000);
  await factory.destroySingletons();
  expect(factory.getSingletonNames()).toEqual([]);
});
