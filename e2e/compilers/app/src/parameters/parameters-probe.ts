// Standard decorators cannot go on parameters, so this folder is left out for them.
import { Autowired, Component, Value } from '@vernal/boot';
import { CLOCK, type Clock } from '../clock.js';
import { Probe } from '../probe.js';

@Component()
class ParametersProbe extends Probe {
  constructor(
    @Autowired(CLOCK) private readonly clock: Clock,
    @Value('${shop.max-items}', Number) private readonly limit: number,
  ) {
    super();
  }

  find() {
    return { byParameterDecorators: [this.clock.now(), this.limit] };
  }
}
