import { Ordered, type Token } from '@vernal/core';
import { isEventOf, type ApplicationListener } from './application-listener';

/** A listener of several classes of event, or one that learns its class only from its bean. */
export class SelectiveListener extends Ordered implements ApplicationListener {
  constructor(
    readonly getOrder: () => number,
    readonly onApplicationEvent: (event: unknown) => unknown,
    /** Missing while it may hear any event. */
    public eventTypes: readonly Token[] | undefined,
  ) {
    super();
  }

  get eventType(): Token | undefined {
    return this.eventTypes?.length === 1 ? this.eventTypes[0] : undefined;
  }
}

export function hears(listener: ApplicationListener, event: unknown): boolean {
  return eventTypesOf(listener)?.some((type) => isEventOf(event, type)) ?? true;
}

/** Whether it decides by more than an event's class, as a type with a `Symbol.hasInstance` of its own can. */
export function looksAtEachEvent(listener: ApplicationListener): boolean {
  const hasOwnTest = (type: Token): boolean =>
    typeof type === 'function' && type[Symbol.hasInstance] !== Function.prototype[Symbol.hasInstance];
  return eventTypesOf(listener)?.some(hasOwnTest) ?? false;
}

function eventTypesOf(listener: ApplicationListener): readonly Token[] | undefined {
  if (listener instanceof SelectiveListener) return listener.eventTypes;
  const { eventType } = listener;
  return eventType && [eventType];
}
