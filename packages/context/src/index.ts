export * from '@vernal/core';

export { Environment } from './environment/environment';
export { MapPropertySource } from './environment/map-property-source';
export { MutablePropertySources } from './environment/mutable-property-sources';
export type { PropertyProvider } from './environment/property-provider';
export { isSecret } from './environment/secrets';
export { FileResource } from './resources/file-resource';
export { ResourceLoader, type ResourceLoaderOptions } from './resources/resource-loader';

export { MessageSource, NoSuchMessageError } from './messages/message-source';
export type { MessageArguments, MessageLocale, MessageSourceResolvable } from './messages/message-source';
export { ResourceBundleMessageSource, type ResourceBundleOptions } from './messages/resource-bundle-message-source';

export { ApplicationContext } from './refresh/application-context';

export { AnnotationMetadata } from './annotations/annotation-metadata';
export { Bean, type BeanDecorator, type BeanMethodMark, type BeanMethodOptions } from './annotations/bean';
export { DependsOn, Fallback, Primary, Priority, Role, Scope } from './annotations/definition-decorators';
export { Component, Configuration, createStereotype, Repository, Service } from './annotations/stereotypes';
export type { ComponentOptions, ConfigurationOptions, Stereotype } from './annotations/stereotypes';

export { Conditional, Profile } from './conditions/condition';
export type { Condition, ConditionContext, ConditionLike, ConditionOutcome } from './conditions/condition';
export { AllNestedConditions, AnyNestedCondition, NoneNestedConditions } from './conditions/nested-conditions';
export type { ConditionRecord } from './conditions/condition-evaluator';

export { DeferredImportSelector, Import } from './configuration/import';
export type { Importable, ImportAware, ImportBeanDefinitionRegistrar, ImportSelector } from './configuration/import';
export { PropertySource, type PropertySourceOptions } from './configuration/property-source';

export {
  ApplicationContextEvent,
  ContextClosedEvent,
  ContextRefreshedEvent,
  ContextStartedEvent,
  ContextStoppedEvent,
} from './refresh/context-events';
export { ApplicationEvent } from './events/application-events';
export { ApplicationEventPublisher, EventListener, type ApplicationListener } from './events/application-listener';
export { ApplicationEventMulticaster } from './events/multicaster';

export { Lifecycle, SmartLifecycle } from './lifecycle/lifecycle';

export type { ApplicationContextOptions } from './refresh/context-parts';
export type {
  ApplicationContextAware,
  ApplicationEventPublisherAware,
  BeanDefinitionRegistryPostProcessor,
  BeanFactoryPostProcessor,
  EmbeddedValueResolverAware,
  EnvironmentAware,
  MessageSourceAware,
  ResourceLoaderAware,
  StartupCheck,
} from './refresh/extension-points';

export { ComponentScan, type ComponentScanOptions, type TypeFilter } from './scanning/component-scan';

export type { BeanRecord, StartupRecord } from './startup/startup-record';
export type { StartupStep } from './startup/startup-recorder';
