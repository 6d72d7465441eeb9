import { ApplicationEventPublisher, type ApplicationListener } from './application-listener';
import { ApplicationEventMulticaster } from './multicaster';

/** The events of one context. It keeps those that come early, and passes each on to the parent. */
export class EventBus extends ApplicationEventPublisher {
  #multicaster = new ApplicationEventMulticaster();
  readonly #listeners = new Set<ApplicationListener>();
  #early: unknown[] | undefined = [];

  constructor(private readonly parent: ApplicationEventPublisher | undefined) {
    super();
  }

  get multicaster(): ApplicationEventMulticaster {
    return this.#multicaster;
  }

  use(multicaster: ApplicationEventMulticaster): void {
    this.#multicaster = multicaster;
    for (const listener of this.#listeners) multicaster.addApplicationListener(listener);
  }

  add(listener: ApplicationListener): void {
    this.#listeners.add(listener);
    this.#multicaster.addApplicationListener(listener);
  }

  remove(listener: ApplicationListener): void {
    this.#listeners.delete(listener);
    this.#multicaster.removeApplicationListener(listener);
  }

  async publishEvent(event: unknown): Promise<void> {
    if (this.#early) this.#early.push(event);
    else await this.#deliver(event);
  }

  /** Every listener exists now. What they publish in turn is delivered at once. */
  async deliverEarlyEvents(): Promise<void> {
    const early = this.#early ?? [];
    this.#early = undefined;
    for (const event of early) await this.#deliver(event);
  }

  clear(): void {
    this.#early = undefined;
    for (const listener of this.#listeners) this.remove(listener);
  }

  async #deliver(event: unknown): Promise<void> {
    await this.#multicaster.multicastEvent(event);
    await this.parent?.publishEvent(event);
  }
}
