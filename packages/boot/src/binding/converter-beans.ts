import { Component, createDecorator, VernalError } from '@vernal/context';
import type { AbstractClass, ApplicationContext, BeanFactory, ConversionService, ValueType } from '@vernal/context';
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

type Complaint = (flaw: string, action: string) => VernalError;

/** Teaches the services the converters that are beans, and gives their names. Each is made when it is first needed. */
export function addConverterBeans(context: ApplicationContext, services: Iterable<ConversionService>): string[] {
  // A parent's come first, so that the context's own replace them.
  const parent = context.getParent();
  if (parent) addConverterBeans(parent, services);
  const factory = context.getBeanFactory();
  const names = new Map<ValueType, string>();
  for (const name of factory.getBeanNamesForAnnotation(ConfigurationPropertiesBinding)) {
    const { type } = factory.findAnnotationOnBean(name, ConfigurationPropertiesBinding)!;
    const invalid = complaintOf(factory, name);
    if (!isObject(type)) throw invalid('names no type', 'Name it: @ConfigurationPropertiesBinding(Money).');
    const rival = names.get(type);
    if (rival) throw invalid(`is for the same type as "${rival}"`, 'Remove one, or put a condition on it.');
    names.set(type, name);
    const converter = converterOf(factory, name, invalid);
    for (const service of services) service.addConverter(type as AbstractClass, converter);
  }
  return [...names.values()];
}

function converterOf(factory: BeanFactory, name: string, invalid: Complaint): (text: string) => unknown {
  let bean: unknown;
  return (text) => {
    bean ??= factory.getBean(name);
    if (typeof bean !== 'function' && !hasMethod(bean, 'convert'))
      throw invalid('has no convert(text) method', 'Add one, or return a function from the @Bean method.');
    const value = typeof bean === 'function' ? (bean as Converter['convert'])(text) : (bean as Converter).convert(text);
    if (!isPromise(value)) return value;
    value.catch(() => {});
    throw invalid('returned a promise', 'Load what it needs in a @PostConstruct method, and convert at once.');
  };
}

function complaintOf(factory: BeanFactory, name: string): Complaint {
  return (flaw, action) => {
    const { place } = factory.getMergedBeanDefinition(name);
    const description = `The converter "${name}" ${flaw}.`;
    return new VernalError({ code: 'CONVERTER_INVALID', description, place, action });
  };
}
