import { sortByOrder } from '@vernal/core';
import { isPromise } from '@vernal/core/internal';
import type { ApplicationListener } from './application-listener';
import { hears, looksAtEachEvent } from './selective-listener';

/** Delivers events to listeners, one after another in `@Order`. A bean that extends it takes its place. */
export class ApplicationEventMulticaster {
  readonly #listeners = new Set<ApplicationListener>();
  #sorted: readonly ApplicationListener[] | undefined;
  /** By an event's prototype, the listeners that are not known to be deaf to it. */
  #candidates = new WeakMap<object, readonly ApplicationListener[]>();

  addApplicationListener<Event>(listener: ApplicationListener<Event>): void {
    this.#listeners.add(listener);
    this.#forget();
  }

  removeApplicationListener<Event>(listener: ApplicationListener<Event>): void {
    this.#listeners.delete(listener);
    this.#forget();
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
    const kind = event === undefined || event === null ? null : (Object.getPrototypeOf(event) as object | null);
    const candidates = (kind && this.#candidates.get(kind)) ?? (this.#sorted ??= sortByOrder([...this.#listeners]));
    const hearers = candidates.filter((listener) => hears(listener, event));
    if (kind && hearers.length < candidates.length) {
      const remaining = candidates.filter((listener) => looksAtEachEvent(listener) || hears(listener, event));
      this.#candidates.set(kind, remaining);
    }
    return hearers;
  }

  /** Override it to handle failures, or to let listeners run in the background. */
  protected invokeListener(listener: ApplicationListener, event: unknown): unknown {
    return listener.onApplicationEvent(event);
  }

  #forget(): void {
    if (!this.#sorted) return;
    this.#sorted = undefined;
    this.#candidates = new WeakMap();
  }
}
