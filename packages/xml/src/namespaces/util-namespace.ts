import type { BeanDefinitionParser, NamespaceHandler } from '../definitions/namespace-handler';

/** Reads the element as the standard one of that name, and makes a bean of the collection. */
const collection =
  (name: string): BeanDefinitionParser =>
  (element, context) => {
    const { id: _id, scope, ...attributes } = element.attributes;
    const args = [context.parseValue({ ...element, name, namespace: '', attributes })];
    return { factory: (items: unknown) => items, args, scope };
  };

/** Spring's `util` namespace: collections as beans. */
export const utilNamespace: NamespaceHandler = {
  parsers: {
    list: collection('list'),
    set: collection('set'),
    map: collection('map'),
    properties: collection('props'),
  },
};
