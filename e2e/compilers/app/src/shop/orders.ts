import { Autowired, EventListener, PostConstruct, Service, Value, type Ref } from '@vernal/boot';
import { CLOCK, type Clock } from '../clock.js';
import { Customers } from './customers.js';

export class OrderPlaced {}

@Service({ inject: [CLOCK] })
export class Orders {
  // With useDefineForClassFields, each field is also defined as undefined.
  @Autowired(() => Customers) customers!: Ref<Customers>;
  @Value('${shop.max-items}') limit = 0;
  readonly history: string[] = [];

  constructor(readonly clock: Clock) {}

  @PostConstruct
  open() {
    this.history.push(`opened at ${this.clock.now()} for ${this.limit + 1}`);
  }

  @EventListener(OrderPlaced)
  placed() {
    this.history.push('placed');
  }
}
