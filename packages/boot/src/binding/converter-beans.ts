import {
  Component,
  createDecorator,
  VernalError,
  type ApplicationContext,
  type BeanFactory,
  type ValueType,
} from '@vernal/context';
import { hasMethod, isObject, isPromise } from '@vernal/core/internal';

/** Turns the text of a property into a value, and throws to refuse it. */
export interface Converter<T = unknown> {
  convert(text: string): T;
}

/**
 * Makes a bean the converter for a type, in properties classes, `@Value` and the `Environment`. The bean is a
 * {@link Converter}, or a function that a `@Bean` method returns. A class that has it is a component.
 */
export const ConfigurationPropertiesBinding = createDecorator({
  name: 'ConfigurationPropertiesBinding',
  on: ['class', 'method'],
  takesClass: true,
  needs: {},
  attributes: (type: ValueType): { readonly type: ValueType } => ({ type }),
  composes: (_attributes, target) => (target === 'class' ? [Component()] : []),
});

type Services = Iterable<{ addConverter(type: ValueType, converter: (text: string) => unknown): void }>;

/** Teaches the services the converters that are beans, and gives their names. Each is made when it is first needed. */
export function addConverterBeans(context: ApplicationContext, services: Services): string[] {
  // A parent's come first, so that the context's own replace them.
  const parent = context.getParent();
  if (parent) addConverterBeans(parent, services);
  const factory = context.getBeanFactory();
  const names = new Map<ValueType, string>();
  for (const name of factory.getBeanNamesForAnnotation(ConfigurationPropertiesBinding)) {
    const { type } = factory.findAnnotationOnBean(name, ConfigurationPropertiesBinding)!;
    if (!isObject(type))
      throw invalid(factory, name, 'names no type', 'Name it: @ConfigurationPropertiesBinding(Money).');
    const rival = names.get(type);
    if (rival)
      throw invalid(factory, name, `is for the same type as "${rival}"`, 'Remove one, or put a condition on it.');
    names.set(type, name);
    const converter = converterOf(factory, name);
    for (const service of services) service.addConverter(type, converter);
  }
  return [...names.values()];
}

function converterOf(factory: BeanFactory, name: string): (text: string) => unknown {
  let bean: unknown;
  return (text) => {
    bean ??= factory.getBean(name);
    if (typeof bean !== 'function' && !hasMethod(bean, 'convert')) {
      throw invalid(
        factory,
        name,
        'has no convert(text) method',
        'Add one, or return a function from the @Bean method.',
      );
    }
    const value = typeof bean === 'function' ? (bean as Converter['convert'])(text) : (bean as Converter).convert(text);
    if (!isPromise(value)) return value;
    value.catch(() => {});
    throw invalid(
      factory,
      name,
      'returned a promise',
      'Load what it needs in a @PostConstruct method, and convert at once.',
    );
  };
}

function invalid(factory: BeanFactory, name: string, flaw: string, action: string): VernalError {
  const { place } = factory.getMergedBeanDefinition(name);
  return new VernalError({ code: 'CONVERTER_INVALID', description: `The converter "${name}" ${flaw}.`, place, action });
}
