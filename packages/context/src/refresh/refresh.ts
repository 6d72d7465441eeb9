import { Duration } from '@vernal/core';
import type { BeanEntry } from '@vernal/core/internal';
import { ContextRefreshedEvent } from './context-events';
import type { ContextParts, LastStep } from './context-parts';
import { prepareBeanFactory } from './prepare-bean-factory';

/** What a subclass of the context may override. */
export interface RefreshHooks {
  readonly postProcessBeanFactory: () => unknown;
  readonly onRefresh: () => unknown;
}

/** Spring's twelve steps and the wiring check, by name. The caller runs them in this order, up to `last`. */
export function refreshSteps(parts: ContextParts, hooks: RefreshHooks, last: LastStep): [string, () => unknown][] {
  const { container, services, processorBeans } = parts;
  const onlyChecks = last === 'check-wiring';
  let inTurn: ReadonlySet<BeanEntry>;
  const steps = Object.entries({
    prepare: () => prepareRefresh(parts),
    'load-definitions': () => loadDefinitions(parts),
    'prepare-factory': () => prepareBeanFactory(parts),
    'customize-factory': hooks.postProcessBeanFactory,
    'beans.post-process': () => invokeFactoryPostProcessors(parts),
    'register-post-processors': () => processorBeans.register(parts.logger),
    'message-source': () => services.chooseMessageSource(),
    'event-multicaster': () => services.chooseMulticaster(parts.events),
    // It may make beans.
    ...(!onlyChecks && { 'on-refresh': hooks.onRefresh }),
    'register-listeners': () => container.beHosted({ onSingletonMade: parts.listenerBeans.register() }),
    'check-wiring': async () => (inTurn = await checkDefinitions(parts, onlyChecks)),
    singletons: () => makeSingletons(parts, inTurn),
    finish: () => finishRefresh(parts),
  });
  return steps.slice(0, steps.findIndex(([name]) => name === last) + 1);
}

function prepareRefresh({ environment, lifecycle }: ContextParts): void {
  environment.validateRequiredProperties();
  const key = 'spring.lifecycle.timeout-per-shutdown-phase';
  lifecycle.timeoutPerPhase = environment.getProperty(key, Duration, lifecycle.timeoutPerPhase);
}

function loadDefinitions(parts: ContextParts): Promise<void> {
  parts.applySwitches();
  return parts.configuration.load();
}

async function invokeFactoryPostProcessors(parts: ContextParts): Promise<void> {
  const { beanFactory, environment } = parts;
  await parts.factoryPostProcessors.invoke(() => {
    // Only now, so that a class of the application's may have the name.
    if (!beanFactory.containsLocalBean('environment')) beanFactory.registerSingleton('environment', environment);
  });
  parts.container.registry.takeInEdits();
}

async function checkDefinitions(parts: ContextParts, onlyChecks: boolean): Promise<ReadonlySet<BeanEntry>> {
  const { context, container, listenerBeans } = parts;
  const conversionService = await parts.services.findConversionService();
  if (conversionService) container.beHosted({ conversionService });
  const problems = listenerBeans.problems.splice(0);
  for (const check of parts.checks) problems.push(...(await check(context, { onlyChecks })));
  return container.wiring.expectSound(problems);
}

async function makeSingletons(parts: ContextParts, inTurn: ReadonlySet<BeanEntry>): Promise<void> {
  const { eagerSingletons } = parts.container;
  const make = (ahead?: readonly BeanEntry[]): Promise<void> =>
    eagerSingletons.create(inTurn, (error) => parts.waits.noteFailure(error), ahead);
  // A cycle that works from some starting points only must be entered in the usual order.
  for (const prepare of parts.beforeSingletons)
    await prepare((beans) => make(beans.filter((bean) => !inTurn.has(bean))));
  await make();
  parts.processorBeans.refuseMissed(parts.factoryPostProcessors.added);
  warnOfUncollectedBeans(parts);
  await parts.events.deliverEarlyEvents();
}

/** Collections are planned from declared types, before any bean can show that it has another. */
function warnOfUncollectedBeans(parts: ContextParts): void {
  const { plans, registry } = parts.container;
  for (const type of plans.collected) {
    for (const { label, tokens, place, definition } of registry.catalog.everyOfType(type)) {
      if (tokens.includes(type) || definition.autowireCandidate === false) continue;
      parts.warn(
        `${label} has the type ${type.name}, but does not declare it, so all(${type.name}) may leave it out. Write @Bean({ type: ${type.name} }).`,
        place,
      );
    }
  }
}

async function finishRefresh({ context, lifecycle, events }: ContextParts): Promise<void> {
  await lifecycle.start('automatic');
  if (!lifecycle.isCancelled) await events.publishEvent(new ContextRefreshedEvent(context));
}
