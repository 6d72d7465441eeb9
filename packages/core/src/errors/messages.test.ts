import { all, Autowired, BeanFactory, createDecorator, named, ref, token, Value, type Ref } from '@vernal/core';
import { addJobScope, factoryOf, thrownBy } from '../factory/bean-factory.fixture';

const Service = createDecorator({ name: 'Service', on: ['class'] });
const tidy = ({ message }) => message.replaceAll(__filename, 'shop.ts').replace(/(shop\.ts):\d+:\d+/g, '$1:1:1');
const failureOf = (factory: BeanFactory) => factory.preInstantiateSingletons().then(() => 'It started.', tidy);

@Service
class Mailer {}
@Service
class Welcome {
  constructor(readonly mailer: Mailer) {}
}
@Service
class Signup {
  @Autowired welcome: Welcome;
}
const withMailers = (type, ...names) => {
  const factory = factoryOf([Signup, type]);
  for (const name of names) factory.registerBean(name, Mailer);
  return factory;
};

test('a missing bean', async () => {
  const factory = factoryOf([Signup, Welcome]);
  factory.registerBean('smtp', { factory: () => new Mailer() });
  expect(await failureOf(factory)).toMatchSnapshot();
});

test('a misspelt name', async () => {
  const factory = withMailers(Welcome, 'batch');
  factory.registerBean('digest', { inject: [named('bacth', Mailer)], factory: (mailer) => mailer });
  expect(await failureOf(factory)).toMatchSnapshot();
  expect(tidy(thrownBy(() => factory.getBean('welcom')))).toMatchSnapshot();
});

test('a class that is loaded twice', async () => {
  const factory = factoryOf([Welcome]);
  factory.registerBean(class Mailer {});
  expect(await failureOf(factory)).toMatchSnapshot();
});

test('several matches', async () => {
  expect(await failureOf(withMailers(Welcome, 'smtp', 'batch'))).toMatchSnapshot();
});

test('a name that is taken', () => {
  expect(tidy(thrownBy(() => withMailers(Welcome, 'welcome')))).toMatchSnapshot();
});

test('a cycle', async () => {
  @Service
  class Orders {
    constructor(@Autowired(() => Billing) readonly billing: Ref<Billing>) {}
  }
  @Service
  class Billing {
    constructor(readonly orders: Orders) {}
  }
  expect(await failureOf(factoryOf([Orders, Billing]))).toMatchSnapshot();
});

test('a cycle of beans that are found by token', async () => {
  const [CLOCK, ZONE] = [token('clock'), token('zone')];
  const factory = new BeanFactory();
  factory.registerBean(CLOCK, { inject: [ZONE], factory: (zone) => zone });
  factory.registerBean(ZONE, { inject: [CLOCK], factory: (clock) => clock });
  expect(await failureOf(factory)).toMatchSnapshot();
});

test('a bean that is replaced after its early reference', async () => {
  const factory = new BeanFactory();
  factory.registerBean('a', Mailer, { properties: { other: ref('b') } });
  factory.registerBean('b', Mailer, { properties: { other: ref('a') } });
  factory.addBeanPostProcessor({ postProcessAfterInitialization: () => ({}) });
  expect(await failureOf(factory)).toMatchSnapshot();
});

test('independent problems, together and each once', async () => {
  interface Clock {
    now(): number;
  }
  @Service
  class Report {
    @Autowired mailers: Mailer[];
    @Value('soon') retries: number;
    constructor(
      readonly clock: Clock,
      readonly mailer: Mailer,
    ) {}
  }
  class Undecorated {
    constructor(readonly welcome: Welcome) {}
  }
  const factory = factoryOf([Report, Welcome]);
  factory.registerBean(Undecorated);
  factory.registerBean('broken', { inject: [undefined, 'mailer', all(Mailer)], factory: () => 1 });
  expect(await failureOf(factory)).toMatchSnapshot();
});

test('a failing init method', async () => {
  const factory = factoryOf([Signup, Welcome]);
  factory.registerBean(Mailer, {
    factory: () => ({ connect: () => Promise.reject(new Error('connection refused')) }),
    initMethod: 'connect',
  });
  expect(await failureOf(factory)).toMatchSnapshot();
});

test('a synchronous lookup that would have to wait', () => {
  const factory = factoryOf([Welcome]);
  factory.registerBean(Mailer, { factory: async () => new Mailer() });
  expect(tidy(thrownBy(() => factory.getBean(Welcome)))).toMatchSnapshot();
});

test('a scoped bean in a singleton, and outside its scope', async () => {
  const factory = factoryOf([Welcome]);
  factory.registerBean(Mailer, { scope: 'job' });
  await addJobScope(factory).end();
  expect(await failureOf(factory)).toMatchSnapshot();
  expect(tidy(thrownBy(() => factory.getBean(Welcome)))).toMatchSnapshot();
});
