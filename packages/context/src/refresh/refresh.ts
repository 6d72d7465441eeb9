import { Duration, type BeanFactorySettings } from '@vernal/core';
import { checkWiring, createEagerSingletons, throwProblems, type BeanEntry } from '@vernal/core/internal';
import { ContextRefreshedEvent } from '../events/application-events';
import type { ContextParts } from './context-parts';
import {
  invokeBeanFactoryPostProcessors,
  refuseMissedPostProcessors,
  registerBeanPostProcessors,
} from './post-processor-tiers';
import { prepareBeanFactory } from './prepare-bean-factory';
import { initConversionService, initEventMulticaster, initMessageSource } from './replaceable-services';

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

function registerListeners({ listenerBeans }: ContextParts): void {
  listenerBeans.register();
}

async function checkDefinitions(parts: ContextParts, onlyChecks: boolean): Promise<ReadonlySet<BeanEntry>> {
  const { context, container, listenerBeans } = parts;
  await initConversionService(parts);
  const problems = listenerBeans.problems.splice(0);
  for (const check of parts.checks) problems.push(...(await check(context, { onlyChecks })));
  const { errors, inTurn } = checkWiring(container);
  throwProblems([...problems, ...errors]);
  return inTurn;
}

async function finishBeanFactoryInitialization(parts: ContextParts, inTurn: ReadonlySet<BeanEntry>): Promise<void> {
  const make = (ahead?: readonly BeanEntry[]): Promise<void> =>
    createEagerSingletons(parts.container, inTurn, (error) => parts.waits.noteFailure(error), ahead);
  // A cycle that works from some starting points only must be entered in the usual order.
  for (const prepare of parts.beforeSingletons)
    await prepare((beans) => make(beans.filter((bean) => !inTurn.has(bean))));
  await make();
  refuseMissedPostProcessors(parts);
  warnOfUncollectedBeans(parts);
  await parts.events.deliverEarlyEvents();
}

/** Collections are planned from declared types, before any bean can show that it has another. */
function warnOfUncollectedBeans(parts: ContextParts): void {
  const { selector, registry } = parts.container;
  for (const type of selector.collected) {
    for (const { label, tokens, place, definition } of registry.catalog.everyOfType(type)) {
      if (tokens.includes(type) || definition.autowireCandidate === false) continue;
      parts.warn(
        `${label} has the type ${type.name}, but does not declare it, so all(${type.name}) may leave it out. Write @Bean({ type: ${type.name} }).`,
        place,
      );
    }
  }
}

async function finishRefresh({ context, lifecycle, events, startsNothing }: ContextParts): Promise<void> {
  if (startsNothing) return;
  await lifecycle.start('automatic');
  if (!lifecycle.isCancelled) await events.publishEvent(new ContextRefreshedEvent(context));
}
