import { findAnnotation } from './annotation-store';
import { createDecorator } from './create-decorator';
import { classOf, hasMethod } from './class';
import { isInstanceOf } from './implements';

/** A bean that works its order out itself. Extend it or name it in `@Implements`. Lower comes first. */
export abstract class Ordered {
  static readonly HIGHEST_PRECEDENCE = -(2 ** 31);
  /** The order of whatever has none. */
  static readonly LOWEST_PRECEDENCE = 2 ** 31 - 1;

  declare private readonly extendOrdered: never;

  abstract getOrder(): number;
}

/** Comes before everything that is merely {@link Ordered}. */
export abstract class PriorityOrdered extends Ordered {
  declare private readonly extendPriorityOrdered: never;
}

/** The place of a bean, a listener or a handler among its kind. Lower comes first. */
export const Order = createDecorator({
  name: 'Order',
  on: ['class', 'method'],
  attributes: (order: number = Ordered.LOWEST_PRECEDENCE): number => order,
});

/** What an object says of its own order, through {@link Ordered} or `@Order`. */
export function orderOf(bean: unknown): number | undefined {
  // Many a service has a getOrder(id), so the method alone means nothing.
  if (hasMethod(bean, 'getOrder') && isInstanceOf(bean, Ordered)) return bean.getOrder();
  const type = classOf(bean);
  return type && findAnnotation(type, Order);
}

/** A sorted copy. Equals keep their places. `declared` gives an order that outranks what the bean says itself. */
export function sortByOrder<T>(
  items: readonly T[],
  beanOf: (item: T) => unknown = (item) => item,
  declared?: (item: T) => number | undefined,
): T[] {
  if (items.length < 2) return [...items];
  return items
    .map((item) => {
      const bean = beanOf(item);
      const tier = hasMethod(bean, 'getOrder') && isInstanceOf(bean, PriorityOrdered) ? 0 : 1;
      return { item, tier, order: declared?.(item) ?? orderOf(bean) ?? Ordered.LOWEST_PRECEDENCE };
    })
    .sort((a, b) => a.tier - b.tier || a.order - b.order)
    .map(({ item }) => item);
}
