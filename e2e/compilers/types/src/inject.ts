// Compiled, never run. Each line that ends in "refused" must be an error, and no other.
import { all, Bean, Configuration, optional, Service, token, value } from '@vernal/boot';

const CLOCK = token<{ now(): number }>('clock');

class Store {
  save() {}
}

class Needy {
  constructor(
    readonly store: Store,
    readonly limit: number,
  ) {}
}

@Service({ inject: [Store, value('${limit}', Number)] })
export class Fits extends Needy {}

@Service({ inject: [value('${limit}', Number), Store] }) // refused
export class WrongOrder extends Needy {}

@Service({ inject: [Store] }) // refused
export class TooFew extends Needy {}

@Service({ inject: [CLOCK, value('${limit}', Number)] }) // refused
export class WrongToken extends Needy {}

@Service({ inject: [optional(Store), value('${limit}', Number)] }) // refused
export class MayBeMissing extends Needy {}

@Service({ inject: [all(Store), value('${limit}', Number)] }) // refused
export class ListForOne extends Needy {}

@Service({ inject: [Store, value('${limit}', String)] }) // refused
export class TextForNumber extends Needy {}

@Configuration()
export class Beans {
  @Bean({ type: Needy, inject: [Store] })
  fits(store: Store) {
    return new Needy(store, 1);
  }

  @Bean({ type: Needy, inject: [CLOCK] }) // refused
  wrongToken(store: Store) {
    return new Needy(store, 1);
  }
}
