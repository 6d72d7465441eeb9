import { ApplicationEventMulticaster } from '@vernal/context';
import type { ApplicationContext, ApplicationListener, Duration, Environment } from '@vernal/context';
import { callMethod, hasMethod } from '@vernal/core/internal';
import { AvailabilityChangeEvent } from '../availability/availability';
import type { SpringApplication } from './spring-application';
import type { BootstrapRegistry } from './bootstrap-registry';
import * as events from './run-events';

/**
 * Hears each step of `run()`, and may return a promise. A starter lists one under `SpringApplicationRunListener` in its
 * manifest. It is constructed with the application and its arguments.
 */
export interface SpringApplicationRunListener {
  starting?(bootstrap: BootstrapRegistry): unknown;
  environmentPrepared?(bootstrap: BootstrapRegistry, environment: Environment): unknown;
  contextPrepared?(context: ApplicationContext): unknown;
  contextLoaded?(context: ApplicationContext): unknown;
  started?(context: ApplicationContext, timeTaken: Duration): unknown;
  ready?(context: ApplicationContext, timeTaken: Duration): unknown;
  failed?(context: ApplicationContext | undefined, error: unknown): unknown;
}

type Steps = Required<SpringApplicationRunListener>;

export const RUN_STEPS = [
  'starting',
  'environmentPrepared',
  'contextPrepared',
  'contextLoaded',
  'started',
  'ready',
  'failed',
] as const;

export async function tell<Step extends keyof Steps>(
  listeners: readonly SpringApplicationRunListener[],
  step: Step,
  ...args: Parameters<Steps[Step]>
): Promise<void> {
  for (const listener of listeners) if (hasMethod(listener, step)) await callMethod(listener, step, ...args);
}

/** Turns the steps into events: for the application's own listeners at first, and through the context once that can. */
export function eventPublisher(
  application: SpringApplication,
  args: readonly string[],
  listeners: () => readonly ApplicationListener[],
): Steps {
  const origin: [SpringApplication, readonly string[]] = [application, args];
  let hasStarted = false;
  // A listener may be added while the run is under way.
  const multicast = (event: unknown): Promise<void> => {
    const multicaster = new ApplicationEventMulticaster();
    for (const listener of listeners()) multicaster.addApplicationListener(listener);
    return multicaster.multicastEvent(event);
  };
  return {
    starting: (bootstrap) => multicast(new events.ApplicationStartingEvent(origin, bootstrap)),
    environmentPrepared: (bootstrap, environment) =>
      multicast(new events.ApplicationEnvironmentPreparedEvent(origin, bootstrap, environment)),
    contextPrepared: (context) => multicast(new events.ApplicationContextInitializedEvent(origin, context)),
    async contextLoaded(context) {
      for (const listener of listeners()) {
        if (hasMethod(listener, 'setApplicationContext')) await callMethod(listener, 'setApplicationContext', context);
        context.addApplicationListener(listener);
      }
      await multicast(new events.ApplicationPreparedEvent(origin, context));
    },
    async started(context, timeTaken) {
      hasStarted = true;
      await context.publishEvent(new events.ApplicationStartedEvent(origin, context, timeTaken));
      await AvailabilityChangeEvent.publish(context, 'CORRECT');
    },
    async ready(context, timeTaken) {
      await context.publishEvent(new events.ApplicationReadyEvent(origin, context, timeTaken));
      await AvailabilityChangeEvent.publish(context, 'ACCEPTING_TRAFFIC');
    },
    failed(context, error) {
      const event = new events.ApplicationFailedEvent(origin, context, error);
      return hasStarted && context?.isActive() ? context.publishEvent(event) : multicast(event);
    },
  };
}
