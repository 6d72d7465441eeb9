import { ApplicationEventMulticaster } from '@vernal/context';
import { callMethod, hasMethod } from '@vernal/core/internal';
import { AvailabilityChangeEvent } from '../availability/availability';
import * as events from './run-events';
import type { SpringApplicationRunListener } from './run-listeners';
import type { RunState } from './run-state';
import type { SpringApplication } from './spring-application';

/** Turns the steps into events: for the application's own listeners at first, and through the context once that can. */
export function eventPublisher(run: RunState): SpringApplicationRunListener {
  const origin: events.Origin = [run.launch.application as SpringApplication, run.launch.args];
  let hasStarted = false;
  // A listener may be added while the run is under way.
  const multicast = (event: unknown): Promise<void> => {
    const multicaster = new ApplicationEventMulticaster();
    for (const listener of run.applicationListeners) multicaster.addApplicationListener(listener);
    return multicaster.multicastEvent(event);
  };
  return {
    starting: (bootstrap) => multicast(new events.ApplicationStartingEvent(origin, bootstrap)),
    environmentPrepared: (bootstrap, environment) =>
      multicast(new events.ApplicationEnvironmentPreparedEvent(origin, bootstrap, environment)),
    contextPrepared: (context) => multicast(new events.ApplicationContextInitializedEvent(origin, context)),
    async contextLoaded(context) {
      for (const listener of run.applicationListeners) {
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
