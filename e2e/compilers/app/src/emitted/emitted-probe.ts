// This folder needs emitted type metadata, and is left out where there is none.
import { Autowired, Component, Value } from '@vernal/boot';
import { Probe } from '../probe.js';
import { Orders } from '../shop/orders.js';
import { ShopProperties } from '../shop/shop-properties.js';

@Component()
class EmittedProbe extends Probe {
  @Autowired() properties!: ShopProperties;

  constructor(
    private readonly orders: Orders,
    @Value('${shop.max-items}') private readonly limit: number,
  ) {
    super();
  }

  find() {
    return { byEmittedTypes: [this.orders.clock.now(), this.properties.name, this.limit] };
  }
}
