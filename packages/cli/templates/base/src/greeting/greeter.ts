import { Service } from '@vernal/boot';
import { GreetingProperties } from './greeting.properties';

@Service()
export class Greeter {
  constructor(private readonly properties: GreetingProperties) {}

  greet(name: string): string {
    return `${this.properties.salutation}, ${name}!`;
  }
}
