import { isPromise, sortByOrder } from '@vernal/core/internal';
import { isEventOf, type ApplicationListener } from './application-listener';

/** Delivers events to listeners, one after another in `@Order`. A bean that extends it takes its place. */
export class ApplicationEventMulticaster {
  readonly #listeners = new Set<ApplicationListener>();
  #sorted: readonly ApplicationListener[] | undefined;

  addApplicationListener<Event>(listener: ApplicationListener<Event>): void {
    this.#listeners.add(listener);
    this.#sorted = undefined;
  }

  removeApplicationListener<Event>(listener: ApplicationListener<Event>): void {
    this.#listeners.delete(listener);
    this.#sorted = undefined;
  }

  /** Synchronous listeners have run when it returns, unless an asynchronous one comes before them. */
  async multicastEvent(event: unknown): Promise<void> {
    for (const listener of this.getApplicationListeners(event)) {
      const result = this.invokeListener(listener, event);
      if (isPromise(result)) await result;
    }
  }

  /** The listeners that hear an event, in order. */
  protected getApplicationListeners(event: unknown): ApplicationListener[] {
    this.#sorted ??= sortByOrder([...this.#listeners]);
    return this.#sorted.filter(({ eventType }) => eventType === undefined || isEventOf(event, eventType));
  }

  /** Override it to handle failures, or to let listeners run in the background. */
  protected invokeListener(listener: ApplicationListener, event: unknown): unknown {
    return listener.onApplicationEvent(event);
  }
}
