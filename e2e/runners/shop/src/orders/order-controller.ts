import { GetMapping, RestController } from '@vernal/starter-web';
import { Orders } from './orders.js';

@RestController({ inject: [Orders] })
export class OrderController {
  constructor(private readonly orders: Orders) {}

  @GetMapping('/orders')
  place() {
    return this.orders.place();
  }
}
