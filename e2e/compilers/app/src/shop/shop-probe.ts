import { ApplicationContext, Bean, Component, Configuration, Profile } from '@vernal/boot';
import { SystemClock } from '../clock.js';
import { Probe } from '../probe.js';
import { OrderPlaced, Orders } from './orders.js';
import { ShopProperties } from './shop-properties.js';

class Pool {}

@Configuration()
class Storage {
  @Bean({ type: Pool })
  pool() {
    return new Pool();
  }

  @Bean()
  pools() {
    return [this.pool()];
  }
}

@Component()
@Profile('elsewhere')
class Absent {}

@Component({ inject: [ApplicationContext, Orders, ShopProperties] })
class ShopProbe extends Probe {
  constructor(
    private readonly context: ApplicationContext,
    private readonly orders: Orders,
    private readonly properties: ShopProperties,
  ) {
    super();
  }

  async find() {
    const { context, orders, properties } = this;
    await context.publishEvent(new OrderPlaced());
    return {
      properties: { ...properties, timeout: properties.timeout.toMillis() },
      history: orders.history,
      names: ['orders', 'customers', 'storage', 'shopProbe', 'absent'].filter((name) => context.containsBean(name)),
      hasCycle: orders.customers.orders === orders,
      hasOnePool: context.getBean<Pool[]>('pools')[0] === context.getBean(Pool),
      hasOneClockClass: orders.clock instanceof SystemClock,
      definesFields: Object.hasOwn(new Orders(orders.clock), 'customers'),
    };
  }
}
