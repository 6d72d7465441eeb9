import { isClass, type Callable } from '../metadata/class';
import type { Token } from '../metadata/token';

/** An object that forwards everything to whatever `resolve` gives at that moment, with the real object as receiver. */
export function standIn(type: Token | undefined, resolve: () => unknown): object {
  const prototype = isClass(type) ? (type.prototype as object) : undefined;
  const real = (): object => Object(resolve()) as object;
  const methods = new WeakMap<Callable, Callable>();

  // A proxy of the method, and not a bound copy, keeps the properties that a function may carry.
  const forwarding = (method: Callable): Callable => {
    let forwarder = methods.get(method);
    if (!forwarder) {
      forwarder = new Proxy(method, {
        apply: (target, receiver, args): unknown => Reflect.apply(target, receiver === proxy ? real() : receiver, args),
      });
      methods.set(method, forwarder);
    }
    return forwarder;
  };

  // Only a function can be called, and a bean of unknown class may be one.
  const proxy: object = new Proxy(prototype ? (Object.create(prototype) as object) : () => undefined, {
    get(_shell, key): unknown {
      // `await` asks everything for `then`, which should not create the bean.
      if (key === 'then' && !(prototype && key in prototype)) return undefined;
      if (key === 'constructor' && prototype) return type;
      const value: unknown = Reflect.get(real(), key);
      return typeof value === 'function' && key !== 'constructor' ? forwarding(value as Callable) : value;
    },
    set: (_shell, key, value) => Reflect.set(real(), key, value),
    has: (_shell, key) => key in real(),
    deleteProperty: (_shell, key) => Reflect.deleteProperty(real(), key),
    defineProperty: (_shell, key, descriptor) => Reflect.defineProperty(real(), key, descriptor),
    ownKeys: () => Reflect.ownKeys(real()),
    getOwnPropertyDescriptor(_shell, key) {
      const descriptor = Reflect.getOwnPropertyDescriptor(real(), key);
      return descriptor && { ...descriptor, configurable: true };
    },
    getPrototypeOf: (shell) => Reflect.getPrototypeOf(shell),
    apply: (_shell, receiver, args): unknown => Reflect.apply(real() as Callable, receiver, args),
  });
  standIns.add(proxy);
  return proxy;
}

const standIns = new WeakSet<object>();

/** Asking a stand-in about itself would create its bean. */
export function isStandIn(value: unknown): boolean {
  return standIns.has(value as object);
}
