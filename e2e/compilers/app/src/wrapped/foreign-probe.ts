// Decorators such as another library would bring, in either dialect.
import { Bean, Configuration, token } from '@vernal/boot';
import { Cart } from '../parts/index.js';
import { Probe } from '../probe.js';

type Method = (...args: unknown[]) => unknown;

function Timed(...[subject, , descriptor]: unknown[]): never {
  const inner = ((descriptor as PropertyDescriptor | undefined)?.value ?? subject) as Method;
  const value = function (this: unknown, ...args: unknown[]) {
    return inner.apply(this, args);
  };
  return (descriptor ? { ...descriptor, value } : value) as never;
}

function Audited(...[Base]: unknown[]): never {
  return class extends (Base as new () => object) {
    isAudited = true;
  } as never;
}

const LOAD = token<object>('load');

@Audited
@Configuration()
export class ForeignProbe extends Probe {
  @Bean({ type: LOAD, inject: [Cart] })
  @Timed
  load(cart: Cart) {
    return { axle: cart.bogie.axle.constructor.name };
  }

  find() {
    const load = (this.load as unknown as Method)() as object;
    return { foreign: { ...load, isAudited: 'isAudited' in this, name: this.constructor.name } };
  }
}
