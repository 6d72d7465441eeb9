import { ConversionService, type Token } from '@vernal/core';
import { ApplicationEventMulticaster } from '../events/multicaster';
import { MessageSource } from '../messages/message-source';
import type { ContextParts } from './context-parts';

export async function initMessageSource(parts: ContextParts): Promise<void> {
  parts.messageSource = await beanOr(parts, 'messageSource', MessageSource, parts.messageSource);
}

export async function initEventMulticaster(parts: ContextParts): Promise<void> {
  const { events } = parts;
  events.use(await beanOr(parts, 'applicationEventMulticaster', ApplicationEventMulticaster, events.multicaster));
}

/** Both the name and the type must match. */
export async function initConversionService(parts: ContextParts): Promise<void> {
  if ((await namesOfType(parts, ConversionService, 'conversionService')).includes('conversionService'))
    parts.container.conversionService = await parts.beanFactory.getBeanAsync('conversionService', ConversionService);
}

/** The application's own bean of a type. Without one, the built-in becomes a bean, unless its name is taken. */
async function beanOr<T>(parts: ContextParts, name: string, type: Token<T>, builtIn: T): Promise<T> {
  const { beanFactory, container, parent } = parts;
  const own = await namesOfType(parts, type, name);
  if (own.length === 0 && !beanFactory.containsLocalBean(name)) beanFactory.registerSingleton(name, builtIn);
  // The parent's may have another name, and would then be a rival.
  const local = parent ? container.registry.catalog.ofType(type) : [];
  if (local.length === 1) {
    local[0]!.source.primary = true;
    container.registry.touch(local[0]!);
  }
  if (own.length === 0) return builtIn;
  return own.includes(name) ? beanFactory.getBeanAsync<T>(name) : beanFactory.getBeanAsync(type);
}

/** A `@Bean` method that declares no type has only its name to show what it is for. Making its bean tells. */
async function namesOfType({ beanFactory }: ContextParts, type: Token, usual: string): Promise<string[]> {
  if (beanFactory.containsBeanDefinition(usual) && !beanFactory.getType(usual)) await beanFactory.getBeanAsync(usual);
  return beanFactory.getBeanNamesForType(type);
}
