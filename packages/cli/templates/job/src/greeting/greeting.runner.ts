import { ApplicationRunner, Component, type ApplicationArguments } from '@vernal/boot';
import { Greeter } from './greeter';

@Component()
export class GreetingRunner extends ApplicationRunner {
  constructor(private readonly greeter: Greeter) {
    super();
  }

  run(args: ApplicationArguments): void {
    const [name = 'world'] = args.getNonOptionArgs();
    console.log(this.greeter.greet(name));
  }
}
