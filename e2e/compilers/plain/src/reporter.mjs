import { CommandLineRunner, Service } from '@vernal/boot';
import { Orders } from './orders.cjs';

class Reporter extends CommandLineRunner {
  constructor(orders) {
    super();
    this.orders = orders;
  }

  run() {
    console.log(`> ${JSON.stringify({ node: Number.parseInt(process.versions.node), limit: this.orders.limit })}`);
  }
}
Service({ inject: [Orders] })(Reporter);
