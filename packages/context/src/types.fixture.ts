// Compiled by types.test.ts, and never run. A line that must not compile ends in a comment that says so.
import * as v from '@vernal/context';

class Orders {
  count = 0;
}
class Pool {
  url = '';
}
interface Clock {
  now(): number;
}
const CLOCK = v.token<Clock>('clock');
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<Expected>(): <Actual>(value: Actual) => Same<Actual, Expected>;

@v.Component
@v.Primary
@v.Lazy
@v.ComponentScan
class Bare {
  @v.Autowired orders!: Orders;
  @v.PostConstruct init() {}
  @v.EventListener hear(_orders: Orders) {}
  @v.Bean @v.Primary pool() {}
}

@v.Service()
@v.Repository('name')
@v.Configuration({ name: 'name', proxyBeanMethods: false })
@v.Scope('prototype')
@v.Profile('a', 'b')
@v.DependsOn('a')
@v.Import(Bare, () => Refunds)
@v.Conditional(({ environment }) => environment.containsProperty('a'))
@v.ComponentScan({ excludeFilters: [v.Repository, Pool, /a/, 'a/**', ({ name }) => name === 'A'] })
@v.PropertySource('classpath:a.properties')
class Called {
  @v.Autowired(v.all(Orders)) orders!: Orders[];
  @v.Autowired(() => Refunds) refunds!: v.Ref<Refunds>;
  @v.Value('${a}', Number) a = 1;
  @v.EventListener(Orders, String, () => Refunds) @v.Order(1) async hear(_event: unknown) {}
  @v.Bean() @v.Profile('a') @v.Implements(CLOCK) plain() {}
  @v.Bean(['a', 'b']) static named() {}
  @v.Bean({ initMethod: 'open' }) private hidden(_orders: Orders) {}
  constructor(@v.Autowired(CLOCK) readonly clock: Clock) {} // fails if standard
}

@v.Import // fails
class MustBeCalled {}

@v.Bean() // fails
class NotAMethod {
  @v.Service() method() {} // fails
  @v.PostConstruct() field = 1; // fails
}

@v.Service({ inject: [Orders, CLOCK] })
class Refunds {
  constructor(_orders: Orders, _clock: Clock) {}
}

@v.Service({
  inject: [v.all(Orders), v.allByName(Orders), v.optional(CLOCK), v.provider(Pool), v.value('${a}', Number)],
})
class Forms {
  constructor(_a: Orders[], _b: Map<string, Orders>, _c: Clock | undefined, _d: v.ObjectProvider<Pool>, _e: number) {}
}

@v.Service({ name: 'name', inject: [() => Later, v.lazy(() => Later), v.named('a', Pool)] })
class Thunks {
  constructor(_a: Later, _b: Later, _c: Pool, _optional?: Orders, _defaulted = 1) {}
}
@v.Service({ inject: [() => Thunks, v.optional(Pool)] })
class Later {
  isLater = true;
  constructor(_thunks: Thunks, _pool?: Pool) {}
}

@v.Service({ inject: [Orders, CLOCK] })
class InheritsItsConstructor extends Refunds {}

@v.Service({ inject: [CLOCK, Orders] }) // fails
class Swapped extends Refunds {}
@v.Service({ inject: [Orders] }) // fails
class TooFew extends Refunds {}
@v.Service({ inject: [Orders, CLOCK, Pool] }) // fails
class TooMany extends Refunds {}
@v.Service({ inject: [v.optional(Orders), CLOCK] }) // fails
class MayBeAbsent extends Refunds {}
@v.Service({ inject: [() => Pool, CLOCK] }) // fails
class WrongThunk extends Refunds {}
@v.Service({ inject: [] }) // fails
class Empty extends Refunds {}
@v.Service({ nmae: 'a' }) // fails
class Misspelt {}

const Job = v.createStereotype<{ queue?: string }>('Job');
@Job({ queue: 'a', inject: [Orders, CLOCK] })
class OwnStereotype extends Refunds {}
@Job({ inject: [Pool] }) // fails
class OwnStereotypeMisfit extends Refunds {}

declare const pool: Pool;
declare class PoolFactory extends v.FactoryBean<Pool> {
  getObject(): Pool;
}

// prettier-ignore
@v.Configuration()
class Storage {
  @v.Bean({ type: Pool, inject: [Orders], destroyMethod: 'end' }) async slow(_orders: Orders) { return pool; }
  @v.Bean({ type: CLOCK }) clock() { return { now: () => 1 }; }
  @v.Bean({ type: Pool, inject: [() => Orders] }) static optional(_a: Orders, _b?: Clock) { return pool; }
  @v.Bean({ inject: [CLOCK] }) untyped(_clock: Clock) { return 1; }
  @v.Bean({ type: Pool }) byMetadata(_orders: Orders) { return pool; }
  @v.Bean({ type: Pool }) absent() { return undefined; }
  @v.Bean(Pool) factory() { return new PoolFactory(); }

  @v.Bean({ type: Pool }) wrong() { return new Orders(); } // fails
  @v.Bean({ type: Pool }) async wrongLater() { return new Orders(); } // fails
  @v.Bean(CLOCK) wrongToken() { return pool; } // fails
  @v.Bean({ type: Pool, inject: [CLOCK] }) misfit(_orders: Orders) { return pool; } // fails
  @v.Bean({ inject: [] }) tooFew(_orders: Orders) {} // fails
  @v.Bean({ inject: [Orders, Orders] }) tooMany(_orders: Orders) {} // fails
}

class Running {
  start() {}
  stop() {}
  isRunning() {
    return true;
  }
}
class Server extends v.SmartLifecycle {
  async start() {}
  async stop() {}
  isRunning = () => true;
}
class OnlyImplements extends Running implements v.SmartLifecycle {} // fails: TS2720
class OnlyImplementsPlain extends Running implements v.Lifecycle {} // fails: TS2720

class Callbacks implements v.ApplicationListener<Orders>, v.EnvironmentAware, v.BeanFactoryPostProcessor {
  eventType = Orders;
  onApplicationEvent(_event: Orders) {}
  setEnvironment(_environment: v.Environment) {}
  async postProcessBeanFactory() {}
}

export async function main() {
  await using context = new v.ApplicationContext();
  context.register(Storage, Refunds);
  context.registerBean(Refunds, { inject: [Orders, CLOCK] });
  context.registerBean(CLOCK, { inject: [Orders], factory: (orders) => ({ now: () => orders.count }) });
  context.registerBean(Refunds, { inject: [CLOCK] }); // fails
  context.addApplicationListener({ eventType: Orders, onApplicationEvent: (orders) => orders.count });
  return [
    is<Clock>()(context.getBean(CLOCK)),
    is<Pool>()(await context.getBeanAsync(Pool)),
    is<Pool>()(context.getBean('pool', Pool)),
    is<Map<string, Pool>>()(context.getBeansOfType(Pool)),
  ] satisfies true[];
}
