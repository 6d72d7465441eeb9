import { BeanFactory, type BeanDefinition, type BeanFactoryOptions, type BeanScope, type Class } from '@vernal/core';

export const tick = () => new Promise((resolve) => setImmediate(resolve));

/** A factory with these classes under their default names, or with these definitions. */
export function factoryOf(beans: Class[] | Record<string, Class | BeanDefinition>, options?: BeanFactoryOptions) {
  const factory = new BeanFactory(options);
  if (Array.isArray(beans)) for (const type of beans) factory.registerBean(type);
  else {
    for (const [name, bean] of Object.entries(beans))
      factory.registerBeanDefinition(name, typeof bean === 'function' ? { beanClass: bean } : bean);
  }
  return factory;
}

export async function started(...args: Parameters<typeof factoryOf>) {
  const factory = factoryOf(...args);
  await factory.preInstantiateSingletons();
  return factory;
}

export function thrownBy(work: () => unknown) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}

/** A scope that is active between `begin` and `end`. */
export class JobScope implements BeanScope {
  #beans: Map<string, unknown> | undefined;
  #callbacks: (() => unknown)[] = [];

  begin() {
    this.#beans = new Map();
  }

  async end() {
    for (const callback of this.#callbacks.splice(0).reverse()) await callback();
    this.#beans = undefined;
  }

  get(name: string, create: () => unknown) {
    if (!this.#beans) throw new Error('no job is running');
    if (!this.#beans.has(name)) this.#beans.set(name, create());
    return this.#beans.get(name);
  }

  remove(name: string) {
    this.#beans?.delete(name);
  }

  registerDestructionCallback(_name: string, callback: () => unknown) {
    this.#callbacks.push(callback);
  }
}

export function addJobScope(factory: BeanFactory) {
  const scope = new JobScope();
  factory.registerScope('job', scope);
  scope.begin();
  return scope;
}
