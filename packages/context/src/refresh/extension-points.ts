import type { BeanDefinitionRegistry, BeanFactory, VernalError } from '@vernal/core';
import type { ApplicationContext } from './application-context';
import type { Environment } from '../environment/environment';
import type { ApplicationEventPublisher } from '../events/application-listener';
import type { MessageSource } from '../messages/message-source';
import type { ResourceLoader } from '../resources/resource-loader';

// A bean is detected by the methods of these interfaces, so `implements` is enough. Each may return a promise.

/** Edits definitions, before any ordinary bean is made. */
export interface BeanFactoryPostProcessor {
  postProcessBeanFactory(factory: BeanFactory): unknown;
}

/** Registers further definitions, before any {@link BeanFactoryPostProcessor} runs. */
export interface BeanDefinitionRegistryPostProcessor extends Partial<BeanFactoryPostProcessor> {
  postProcessBeanDefinitionRegistry(registry: BeanDefinitionRegistry): unknown;
}

/** Finds problems from definitions alone. They are reported with the wiring errors, before any ordinary bean is made. */
export type StartupCheck = (
  context: ApplicationContext,
  /** Under `check()`, nothing follows. */
  run: { readonly onlyChecks: boolean },
) => readonly VernalError[] | Promise<readonly VernalError[]>;

/** Given the environment before it is initialised. */
export interface EnvironmentAware {
  setEnvironment(environment: Environment): unknown;
}

/** Given a way to resolve `${…}` and `#{…}` in text of its own. */
export interface EmbeddedValueResolverAware {
  setEmbeddedValueResolver(resolver: { resolveStringValue(text: string): string }): unknown;
}

/** Given the resource loader before it is initialised. */
export interface ResourceLoaderAware {
  setResourceLoader(resourceLoader: ResourceLoader): unknown;
}

/** Given the event publisher before it is initialised. */
export interface ApplicationEventPublisherAware {
  setApplicationEventPublisher(publisher: ApplicationEventPublisher): unknown;
}

/** Given the message source before it is initialised. */
export interface MessageSourceAware {
  setMessageSource(messageSource: MessageSource): unknown;
}

/** Given the context before it is initialised. */
export interface ApplicationContextAware {
  setApplicationContext(context: ApplicationContext): unknown;
}
