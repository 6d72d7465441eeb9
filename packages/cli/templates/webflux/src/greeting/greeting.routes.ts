import { Bean, Configuration } from '@vernal/boot';
import { Hono } from 'hono';
import { Greeter } from './greeter';

@Configuration()
export class GreetingRoutes {
  @Bean()
  greetings(greeter: Greeter): Hono {
    return new Hono().get('/greetings/:name', (c) => c.json({ message: greeter.greet(c.req.param('name')) }));
  }
}
