import { GetMapping, PathVariable, RequestMapping, RestController } from '@vernal/starter-web';
import { Greeter } from './greeter';

@RestController()
@RequestMapping('/greetings')
export class GreetingController {
  constructor(private readonly greeter: Greeter) {}

  @GetMapping('/{name}')
  greet(@PathVariable('name') name: string) {
    return { message: this.greeter.greet(name) };
  }
}
