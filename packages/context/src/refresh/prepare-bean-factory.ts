import { Logger, LoggerFactory, type Token } from '@vernal/core';
import { classOf, lineageOf } from '@vernal/core/internal';
import { adviseOnMissingBean } from '../configuration/missing-bean-advice';
import { Environment } from '../environment/environment';
import { ApplicationEventPublisher } from '../events/application-listener';
import { CompiledText } from '../expression/compiled-text';
import { MessageSource } from '../messages/message-source';
import { ResourceLoader } from '../resources/resource-loader';
import type { ContextParts } from './context-parts';

/** Teaches the factory what a context adds: values, loggers, the `Aware` callbacks and what can be injected beside beans. */
export function prepareBeanFactory(parts: ContextParts): void {
  const { context, container, environment, resourceLoader, events, loggers } = parts;
  const valueResolver = { compile: (text: string): CompiledText => new CompiledText(text, environment) };
  container.beHosted({
    valueResolver,
    logger: loggers.getLogger('vernal.beans'),
    adviseOnMissingBean: (wanted) => adviseOnMissingBean(wanted, parts.conditions.refusals(), parts.scannedFolders),
  });

  // Early beans get this before the message source is chosen, so it looks that up on each call.
  const messages = container.addLateResolvable(MessageSource, () => parts.services.messageSource);
  const injectable: [Token, unknown][] = [
    ...lineageOf(classOf(context)!).map((type): [Token, unknown] => [type, context]),
    [Environment, environment],
    [ResourceLoader, resourceLoader],
    [ApplicationEventPublisher, events],
    [LoggerFactory, loggers],
  ];
  for (const [type, value] of injectable) container.resolvables.set(type, () => value);
  container.resolvables.set(Logger, (asker) => loggers.getLogger(asker ?? 'application'));

  const resolveStringValue = (text: string): string => {
    const compiled = valueResolver.compile(text);
    return String(compiled.evaluate(compiled.beanNames.map((name) => context.getBean(name))));
  };
  container.aware
    .set('setEnvironment', () => environment)
    .set('setEmbeddedValueResolver', () => ({ resolveStringValue }))
    .set('setResourceLoader', () => resourceLoader)
    .set('setApplicationEventPublisher', () => events)
    .set('setMessageSource', () => messages)
    .set('setApplicationContext', () => context);
}
