import { createDecorator, type Token } from '@vernal/core';
import { isInstanceOf } from '@vernal/core/internal';

/** Hears events. A bean with `onApplicationEvent` is one. */
export interface ApplicationListener<Event = unknown> {
  /** The class of the events to hear, subclasses included. Without it the listener hears all, as `Event` is erased. */
  readonly eventType?: Token<Event>;
  /** A promise is awaited before the next listener is called. */
  onApplicationEvent(event: Event): unknown;
}

type EventType = Token | (() => Token);

/** Calls a method for each event of the given classes, or of its parameter's emitted type. `@Order` places it. */
export const EventListener = createDecorator({
  name: 'EventListener',
  on: ['method'],
  needs: {},
  attributes: (...types: (EventType | readonly EventType[])[]): readonly EventType[] => types.flat(),
});

/** What a bean injects to publish events. */
export abstract class ApplicationEventPublisher {
  /**
   * Calls the listeners in order, and rejects with the first one's failure. An event that is published before every
   * singleton is ready is kept until then, and its promise does not wait for that.
   */
  abstract publishEvent(event: unknown): Promise<void>;
}

/** `String`, `Number` and `Boolean` match their primitives. */
export function isEventOf(event: unknown, type: Token): boolean {
  return event !== undefined && event !== null && isInstanceOf(Object(event), type);
}
