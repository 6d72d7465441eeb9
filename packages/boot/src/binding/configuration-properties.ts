import { Component, createDecorator, findAnnotation, Import, VernalError } from '@vernal/context';
import type { AbstractClass, AnnotationMetadata, ApplicationContext, BeanDefinitionRegistry } from '@vernal/context';
import type { BoundValue } from './binding';
import { PropertiesBeans, type ConfigurationPropertiesOptions, type PropertiesAttributes } from './properties-beans';

const BEAN_NAME = 'configurationPropertiesBinder';

/** Lets a plain context bind too. The registry that a registrar is given is its context. */
const enabler = {
  registerBeanDefinitions(_importing: AnnotationMetadata, registry: BeanDefinitionRegistry): void {
    enableConfigurationProperties(registry as ApplicationContext);
  },
};

/**
 * Binds the properties under a prefix to a class, which becomes a component, or to what a `@Bean` method returns.
 * The class is also constructed once beforehand, so that all mistakes are found before any ordinary bean is made.
 */
export const ConfigurationProperties = createDecorator({
  name: 'ConfigurationProperties',
  on: ['class', 'method'],
  needs: {},
  attributes: (
    prefix: string | (ConfigurationPropertiesOptions & { readonly prefix: string }) = '',
    options: ConfigurationPropertiesOptions = {},
  ): PropertiesAttributes =>
    typeof prefix === 'string' ? { ...options, prefix } : { ...options, ...withPrefix(prefix) },
  composes: (_attributes, target) => (target === 'class' ? [Component(), Import(enabler)] : []),
});

/** Spring lets `value` stand for `prefix`, and both be left out. That gets past a compiler that checks no types. */
function withPrefix({
  value = '',
  prefix = value,
  ...options
}: {
  prefix?: string;
  value?: string;
}): PropertiesAttributes {
  return { ...options, prefix };
}

/** Registers properties classes that scanning does not reach, such as a starter's. */
export const EnableConfigurationProperties = createDecorator({
  name: 'EnableConfigurationProperties',
  on: ['class'],
  takesClass: true,
  attributes: (...types: (AbstractClass | readonly AbstractClass[])[]): readonly AbstractClass[] => types.flat(),
  composes: (types) => [Import(enabler, { selectImports: (importing) => checked(types, importing) })],
});

function checked(types: readonly AbstractClass[], { name, place }: AnnotationMetadata): readonly AbstractClass[] {
  // One that an import cycle has left undefined is for @Import to explain.
  const plain = types.find((type) => type && !findAnnotation(type, ConfigurationProperties));
  if (!plain) return types;
  throw new VernalError({
    code: 'PROPERTIES_PREFIX_MISSING',
    description: `${name} enables ${plain.name}, which is not a properties class.`,
    place,
    action: `Put @ConfigurationProperties('its.prefix') on ${plain.name}.`,
  });
}

/** Makes a context bind its properties beans. A second call does nothing. */
export function enableConfigurationProperties(context: ApplicationContext): PropertiesBeans {
  if (context.containsLocalBean(BEAN_NAME)) return context.getBeanFactory().getBean<PropertiesBeans>(BEAN_NAME);
  const beans = new PropertiesBeans(context, ConfigurationProperties);
  context.registerSingleton(BEAN_NAME, beans);
  context.addStartupCheck((_context, { onlyChecks }) => beans.check(onlyChecks));
  return beans;
}

/** A properties bean, as it was bound. */
export interface ConfigurationPropertiesBean {
  readonly beanName: string;
  readonly prefix: string;
  /** What was bound and what kept its default. Empty while a lazy `@Bean` method has not run. */
  readonly values: readonly BoundValue[];
}

/** The properties beans of a context. Mask every value whose `secret` is set before you show it. */
export function getConfigurationProperties(context: ApplicationContext): ConfigurationPropertiesBean[] {
  // The factory still answers when the context has closed, as it has after a check.
  const factory = context.getBeanFactory();
  const beans = factory.containsLocalBean(BEAN_NAME) ? factory.getBean<PropertiesBeans>(BEAN_NAME).list() : [];
  return beans.map(({ name, prefix, binding }) => ({ beanName: name, prefix, values: binding?.values() ?? [] }));
}
