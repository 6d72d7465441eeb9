import { findAnnotation, Order, Ordered, type AbstractClass, type ApplicationContext } from '@vernal/boot';

/** A bean whose methods are called by name, at the time of the call, so that advice on the instance applies. */
export type Target = Record<string | symbol, (...args: unknown[]) => unknown>;

/** Gives the bean for the current request. Only a singleton that exists is given without a promise. */
export function beanSupplier(
  context: ApplicationContext,
  name: string,
  exists: boolean,
): () => Target | Promise<Target> {
  const fetch = (): Promise<Target> => context.getBeanAsync<Target>(name);
  if (!context.isSingleton(name)) return fetch;
  let bean = exists ? context.getBean<Target>(name) : undefined;
  return () => bean ?? fetch().then((made) => (bean = made));
}

/** Lower comes first. */
export async function inOrder(context: ApplicationContext, names: readonly string[]): Promise<string[]> {
  const orders = await ordersOf(context, names);
  return names.toSorted((a, b) => orders.get(a)! - orders.get(b)!);
}

/** A bean is made for this only if it works its order out itself. */
export async function ordersOf(context: ApplicationContext, names: readonly string[]): Promise<Map<string, number>> {
  const orders = new Map<string, number>();
  for (const name of names) {
    const declared = context.containsBeanDefinition(name) ? context.getBeanDefinition(name).order : undefined;
    const asksBean = declared === undefined && context.isSingleton(name) && context.isTypeMatch(name, Ordered);
    const own = asksBean ? (await context.getBeanAsync<Ordered>(name)).getOrder() : undefined;
    const annotated = findAnnotation(context.getType(name) as AbstractClass, Order);
    orders.set(name, declared ?? own ?? annotated ?? Ordered.LOWEST_PRECEDENCE);
  }
  return orders;
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === 'function';
}
