import { Service, value } from '@vernal/boot';
import { Mailer } from './mailer.js';

@Service({ inject: [Mailer, value('${shop.name}', String)] })
export class Orders {
  constructor(
    private readonly mailer: Mailer,
    private readonly shop: string,
  ) {}

  place() {
    return `${this.shop}: ${this.mailer.send()}`;
  }
}
