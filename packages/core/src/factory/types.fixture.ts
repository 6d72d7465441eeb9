// Compiled, never run. Each line under `@ts-expect-error` has to be refused.
import {
  all,
  allByName,
  Autowired,
  BeanFactory,
  DisposableBean,
  lazy,
  named,
  optional,
  PostConstruct,
  provider,
  ref,
  token,
  Value,
  value,
  type Injected,
  type ObjectProvider,
} from '../index';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<Actual>(actual: Actual): {
  is<Expected>(...same: Same<Actual, Expected> extends true ? [] : [never]): void;
};
declare function injected<D>(dependency: D): Injected<D>;

interface Clock {
  now(): number;
}
const CLOCK = token<Clock>('clock');
abstract class Store {
  abstract save(): void;
}
class Orders {
  constructor(
    readonly store: Store,
    readonly clock: Clock,
    readonly limit = 10,
  ) {}
}
const factory = new BeanFactory();

typeOf(factory.getBean(Orders)).is<Orders>();
typeOf(factory.getBean(Store)).is<Store>();
typeOf(factory.getBean(CLOCK)).is<Clock>();
typeOf(factory.getBean('clock')).is<unknown>();
typeOf(factory.getBean<Clock>('clock')).is<Clock>();
typeOf(factory.getBean('clock', CLOCK)).is<Clock>();
typeOf(factory.getBean('port', Number)).is<number>();
typeOf(factory.getBeanAsync('port', Number)).is<Promise<number>>();
typeOf(factory.getBeanAsync(CLOCK)).is<Promise<Clock>>();
typeOf(factory.getBeansOfType(Store)).is<Map<string, Store>>();
typeOf(factory.getBeanProvider(all(CLOCK))).is<ObjectProvider<Clock[]>>();
// @ts-expect-error -- the check itself can fail
typeOf(factory.getBean(CLOCK)).is<Store>();

typeOf(injected(() => Orders)).is<Orders>();
typeOf(injected(all(() => Store))).is<Store[]>();
typeOf(injected(allByName(CLOCK))).is<Map<string, Clock>>();
typeOf(injected(optional(named('utc', CLOCK)))).is<Clock | undefined>();
typeOf(injected(provider(lazy(Orders)))).is<ObjectProvider<Orders>>();
typeOf(injected(value('${port}', Number))).is<number>();
typeOf(injected(value('${ports}', [Number]))).is<number[]>();
typeOf(injected(value('${host}'))).is<string>();
typeOf(injected(ref<Clock>('clock'))).is<Clock>();

factory.registerBean(Orders, { inject: [Store, CLOCK] });
factory.registerBean(Orders, { inject: [() => Store, lazy(CLOCK), value('${limit}', Number)] });
factory.registerBean('orders', Orders, { inject: [Store, CLOCK] });
factory.registerBean('orders', Orders, { lazy: true });
factory.registerBean('orders', Orders, { inject: [Store], factory: (store) => new Orders(store, Date) });
factory.registerBean(CLOCK, { factory: async () => Date });
factory.registerBean(Orders, {
  inject: [all(Store), CLOCK],
  factory(stores, clock) {
    typeOf(stores).is<Store[]>();
    return new Orders(stores[0]!, clock);
  },
});
factory.registerBean('time', { inject: [CLOCK], factory: (clock) => clock.now() });
// @ts-expect-error -- the wrong order
factory.registerBean(Orders, { inject: [CLOCK, Store] });
// @ts-expect-error -- the wrong order, under a name
factory.registerBean('orders', Orders, { inject: [CLOCK, Store] });
// @ts-expect-error -- too few
factory.registerBean(Orders, { inject: [Store] });
// @ts-expect-error -- it may be undefined
factory.registerBean(Orders, { inject: [Store, optional(CLOCK)] });
// @ts-expect-error -- text in a number's place
factory.registerBean(Orders, { inject: [Store, CLOCK, value('${limit}')] });
// @ts-expect-error -- the factory makes something else
factory.registerBean(CLOCK, { factory: () => 'noon' });
// @ts-expect-error -- the factory takes something else
factory.registerBean(CLOCK, { inject: [Store], factory: (clock: Clock) => clock });
// @ts-expect-error -- nothing says how to make it
factory.registerBean(Store);
// @ts-expect-error -- the instance does not fit its token
factory.registerSingleton(CLOCK, 'noon');

export class Decorated {
  @Autowired(CLOCK) clock!: Clock;
  @Autowired orders!: Orders;
  @Value('${port}') port = 80;
  @PostConstruct open(): void {}
  @PostConstruct() warm(): void {}
  // @ts-expect-error -- it goes on methods
  @PostConstruct field = 1;
}

// The test expects this to be the only error, and looks at its advice.
export class Leaky implements DisposableBean {
  destroy(): void {}
}
