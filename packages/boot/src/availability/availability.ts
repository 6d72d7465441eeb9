import { ApplicationEvent, Ordered } from '@vernal/context';
import type { ApplicationContext, ApplicationEventPublisher, ApplicationListener } from '@vernal/context';

/** Whether an application can go on, or needs a restart. */
export const LivenessState = { CORRECT: 'CORRECT', BROKEN: 'BROKEN' } as const;
export type LivenessState = keyof typeof LivenessState;

/** Whether an application should be sent requests. */
export const ReadinessState = { ACCEPTING_TRAFFIC: 'ACCEPTING_TRAFFIC', REFUSING_TRAFFIC: 'REFUSING_TRAFFIC' } as const;
export type ReadinessState = keyof typeof ReadinessState;

/** Liveness or readiness has changed. Publish one to change them. */
export class AvailabilityChangeEvent extends ApplicationEvent {
  constructor(
    source: unknown,
    readonly state: LivenessState | ReadinessState,
  ) {
    super(source);
  }

  static publish(publisher: ApplicationEventPublisher, state: LivenessState | ReadinessState): Promise<void> {
    return publisher.publishEvent(new AvailabilityChangeEvent(publisher, state));
  }
}

/** The latest liveness and readiness. An application is live once it has started, and ready once its runners are done. */
export abstract class ApplicationAvailability {
  abstract getLivenessState(): LivenessState;
  abstract getReadinessState(): ReadinessState;
}

/** A child's events reach its parent too, whose own state they must leave alone. */
const applied = new WeakSet<AvailabilityChangeEvent>();

/** Gives a context its availability. That hears each change first, so other listeners find the state already changed. */
export function trackAvailability(context: ApplicationContext): void {
  let liveness: LivenessState = 'BROKEN';
  let readiness: ReadinessState = 'REFUSING_TRAFFIC';
  const apply = (event: AvailabilityChangeEvent): void => {
    if (applied.has(event)) return;
    applied.add(event);
    if (event.state === 'CORRECT' || event.state === 'BROKEN') liveness = event.state;
    else readiness = event.state;
  };
  const availability: ApplicationAvailability = {
    getLivenessState: () => liveness,
    getReadinessState: () => readiness,
  };
  context.getBeanFactory().registerSingleton(ApplicationAvailability, availability);
  context.addApplicationListener(new FirstListener(AvailabilityChangeEvent, apply));
}

/** A listener that comes before the application's own. */
export class FirstListener<Event> extends Ordered implements ApplicationListener<Event> {
  constructor(
    readonly eventType: ApplicationListener<Event>['eventType'],
    readonly onApplicationEvent: (event: Event) => unknown,
  ) {
    super();
  }

  getOrder(): number {
    return Ordered.HIGHEST_PRECEDENCE;
  }
}
