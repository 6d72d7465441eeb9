import { Component, HttpDispatcher } from '@vernal/boot';
import { GetMapping, pathVariable, RestController } from '@vernal/starter-web';
import { Probe } from '../probe.js';
import { ShopProperties } from './shop-properties.js';

@RestController({ inject: [ShopProperties] })
class GreetingController {
  constructor(private readonly properties: ShopProperties) {}

  @GetMapping('/greetings/{count}', { args: [pathVariable('count', Number)] })
  greet(count: number) {
    return { shop: this.properties.name, count };
  }
}

@Component({ inject: [HttpDispatcher] })
class WebProbe extends Probe {
  constructor(private readonly web: HttpDispatcher) {
    super();
  }

  async find() {
    const response = await this.web.fetch(new Request('http://localhost/greetings/2'));
    return { greeting: await response.json() };
  }
}
