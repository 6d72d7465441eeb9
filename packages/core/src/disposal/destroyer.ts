import type { BeanEntry } from '../definitions/bean-entry';
import type { BeanRegistry } from '../definitions/bean-registry';
import { BeanCreationNotAllowedError } from '../errors/creation-errors';
import type { Creation } from '../instances/creation';
import { dependentsFirst } from '../instances/dependency-graph';
import type { Scheduler } from '../instances/scheduler';
import type { Singletons } from '../instances/singletons';
import { slotOf } from '../instances/slot';
import type { Step } from '../instances/step';

/** Destroys singletons: the newest first, and each after everything that depends on it. */
export class Destroyer {
  /** How often it has begun to close, so that a start can tell that it was overtaken. */
  closings = 0;
  /** Destructions of removed beans that have had to wait. */
  readonly #retiring = new Set<Promise<void>>();
  #closing: Promise<void> | undefined;

  constructor(
    private readonly registry: BeanRegistry,
    private readonly singletons: Singletons,
    private readonly scheduler: Scheduler,
  ) {}

  /** Beans that are still being made get until `deadline` to finish. Any later one is destroyed as it finishes. */
  destroyAll(deadline?: Promise<unknown>): Promise<void> {
    return (this.#closing ??= this.#destroyAll(deadline).finally(() => (this.#closing = undefined)));
  }

  async #destroyAll(deadline: Promise<unknown> | undefined): Promise<void> {
    const { registry, singletons, scheduler } = this;
    singletons.isClosing = true;
    this.closings++;
    try {
      const unfinished = (): Creation[] =>
        registry.entries().flatMap((entry) => {
          const { product, creation: own } = slotOf(entry);
          const creation = (product && slotOf(product).creation) ?? own;
          return creation?.state === 'underway' ? creation : [];
        });
      // A bean that closes its own factory cannot be waited for.
      const tasks = scheduler.caller() ? [] : [...unfinished().map(({ task }) => task.ended()), ...this.#retiring];
      if (tasks.length > 0) await Promise.race([Promise.all(tasks), ...(deadline ? [deadline] : [])]);
      for (const creation of unfinished())
        creation.doom ??= { error: new BeanCreationNotAllowedError([creation.entry]) };
      await this.destroyFinished();
    } finally {
      singletons.isClosing = false;
    }
  }

  /** Waits for no other destruction, so it can go on past one that hangs. */
  destroyFinished(): void | Promise<void> {
    // A registered instance cannot be made again, so it stays.
    const made = this.singletons.finished().filter(({ kind }) => kind !== 'instance');
    return this.scheduler.soon(() => this.#destroy(made.reverse()));
  }

  /** Destroys the singleton of a definition that has gone, and those that hold it. */
  retire(entry: BeanEntry): void {
    const ended = this.scheduler.soon(() => this.#destroy([entry]));
    if (!ended) return;
    this.#retiring.add(ended);
    void ended.then(() => this.#retiring.delete(ended));
  }

  *#destroy(entries: Iterable<BeanEntry>): Step<void> {
    for (const entry of dependentsFirst(entries))
      if (slotOf(entry).creation?.state !== 'underway') yield* this.singletons.evict(entry);
  }
}
