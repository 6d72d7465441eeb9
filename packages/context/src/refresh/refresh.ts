import { ConversionService, Duration, type BeanFactorySettings, type Token } from '@vernal/core';
import { checkWiring, createEagerSingletons, throwProblems, type BeanEntry } from '@vernal/core/internal';
import { ContextRefreshedEvent } from '../events/application-events';
import { ApplicationEventMulticaster } from '../events/multicaster';
import { MessageSource } from '../messages/message-source';
import type { ContextParts } from './context-parts';
import { invokeBeanFactoryPostProcessors, registerBeanPostProcessors } from './post-processor-tiers';
import { prepareBeanFactory } from './prepare-bean-factory';

export interface RefreshPlan {
  /** Times a step, and refuses to begin it once the context is closing. */
  readonly step: <T>(name: string, work: (parts: ContextParts) => T) => T;
  readonly postProcessBeanFactory: () => unknown;
  readonly onRefresh: () => unknown;
  /** Ends before the first ordinary bean would be made. */
  readonly onlyChecks: boolean;
}

/** Spring's twelve steps. */
export async function refresh({ step, postProcessBeanFactory, onRefresh, onlyChecks }: RefreshPlan): Promise<void> {
  step('prepare', prepareRefresh);
  await step('load-definitions', obtainBeanFactory);
  step('prepare-factory', prepareBeanFactory);
  await step('customize-factory', postProcessBeanFactory);
  await step('beans.post-process', invokeBeanFactoryPostProcessors);
  await step('register-post-processors', registerBeanPostProcessors);
  await step('message-source', initMessageSource);
  await step('event-multicaster', initEventMulticaster);
  if (!onlyChecks) await step('on-refresh', onRefresh);
  step('register-listeners', registerListeners);
  const inTurn = await step('check-wiring', (parts) => checkDefinitions(parts, onlyChecks));
  if (onlyChecks) return;
  await step('singletons', (parts) => finishBeanFactoryInitialization(parts, inTurn));
  await step('finish', finishRefresh);
}

function prepareRefresh({ environment, lifecycle }: ContextParts): void {
  environment.validateRequiredProperties();
  lifecycle.timeoutPerPhase = environment.getProperty(
    'spring.lifecycle.timeout-per-shutdown-phase',
    Duration,
    lifecycle.timeoutPerPhase,
  );
}

const SWITCHES = {
  allowBeanDefinitionOverriding: 'spring.main.allow-bean-definition-overriding',
  allowCircularReferences: 'spring.main.allow-circular-references',
  concurrentInitialization: 'spring.main.concurrent-initialization',
} satisfies { [Setting in keyof BeanFactorySettings]?: string };

export function applySwitches({ environment, container: { settings } }: ContextParts): void {
  for (const setting of Object.keys(SWITCHES) as (keyof typeof SWITCHES)[]) {
    settings[setting] = environment.getProperty(SWITCHES[setting], Boolean, settings[setting]);
  }
}

function obtainBeanFactory(parts: ContextParts): Promise<void> {
  applySwitches(parts);
  return parts.configuration.load();
}

async function initMessageSource(parts: ContextParts): Promise<void> {
  parts.messageSource = await beanOr(parts, 'messageSource', MessageSource, parts.messageSource);
}

async function initEventMulticaster(parts: ContextParts): Promise<void> {
  parts.events.use(
    await beanOr(parts, 'applicationEventMulticaster', ApplicationEventMulticaster, parts.events.multicaster),
  );
}

/** The application's own bean of a type. Without one, the built-in becomes a bean, unless its name is taken. */
async function beanOr<T>({ beanFactory }: ContextParts, name: string, type: Token<T>, builtIn: T): Promise<T> {
  const own = beanFactory.getBeanNamesForType(type);
  if (own.length > 0) return own.includes(name) ? beanFactory.getBeanAsync<T>(name) : beanFactory.getBeanAsync(type);
  if (!beanFactory.containsLocalBean(name)) beanFactory.registerSingleton(name, builtIn);
  return builtIn;
}

function registerListeners({ listenerBeans }: ContextParts): void {
  listenerBeans.register();
}

async function checkDefinitions(parts: ContextParts, onlyChecks: boolean): Promise<ReadonlySet<BeanEntry>> {
  const { context, beanFactory, container, listenerBeans } = parts;
  // Registered only now, so that a class of the application's may have the name.
  if (!beanFactory.containsLocalBean('environment')) beanFactory.registerSingleton('environment', parts.environment);
  if (beanFactory.getBeanNamesForType(ConversionService).includes('conversionService')) {
    container.conversionService = await beanFactory.getBeanAsync('conversionService', ConversionService);
  }
  const problems = listenerBeans.problems.splice(0);
  for (const check of parts.checks) problems.push(...(await check(context, { onlyChecks })));
  const { errors, inTurn } = checkWiring(container);
  throwProblems([...problems, ...errors]);
  return inTurn;
}

async function finishBeanFactoryInitialization(
  { container, events }: ContextParts,
  inTurn: ReadonlySet<BeanEntry>,
): Promise<void> {
  await createEagerSingletons(container, inTurn);
  await events.deliverEarlyEvents();
}

async function finishRefresh({ context, lifecycle, events }: ContextParts): Promise<void> {
  await lifecycle.start('automatic');
  if (!lifecycle.isCancelled) await events.publishEvent(new ContextRefreshedEvent(context));
}
