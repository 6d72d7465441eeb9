import type { BeanEntry } from '../definitions/bean-entry';
import type { Step } from '../instances/step';
import { BeanCreationNotAllowedError } from '../errors/creation-errors';
import type { Container } from '../factory/container';
import { dependentsFirst, forgetDependencies } from '../instances/dependency-graph';
import { runDisposals, type Disposal } from './bean-disposer';

/** Destroys singletons: the newest first, and each after everything that depends on it. */
export class Destroyer {
  /** While set, no new singleton is begun. */
  isClosing = false;
  /** How often it has begun to close, so that a start can tell that it was overtaken. */
  closings = 0;
  /** The singletons in the order in which they were finished. */
  readonly #finished = new Map<BeanEntry, readonly Disposal[] | undefined>();
  readonly #owners = new WeakMap<object, BeanEntry>();
  /** Destructions of removed beans that have had to wait. */
  readonly #retiring = new Set<Promise<void>>();
  #closing: Promise<void> | undefined;

  constructor(private readonly container: Container) {}

  adopt(entry: BeanEntry, disposals: readonly Disposal[] | undefined): void {
    this.#finished.set(entry, disposals);
  }

  /** Whether this entry is the first to want to close the object. */
  claim(bean: object, entry: BeanEntry): boolean {
    if (!this.#owners.has(bean)) this.#owners.set(bean, entry);
    return this.#owners.get(bean) === entry;
  }

  finished(): BeanEntry[] {
    return [...this.#finished.keys()];
  }

  /** Runs destruction as far as it can at once, and returns a promise only if it has to wait. */
  run(work: () => Step<void>): void | Promise<void> {
    const task = this.container.scheduler.start(work, false);
    return task.state === 'running' ? task.ended() : undefined;
  }

  /** Beans that are still being made get until `deadline` to finish. Any later one is destroyed as it finishes. */
  destroyAll(deadline?: Promise<unknown>): Promise<void> {
    return (this.#closing ??= this.#destroyAll(deadline).finally(() => (this.#closing = undefined)));
  }

  async #destroyAll(deadline: Promise<unknown> | undefined): Promise<void> {
    const { registry, scheduler } = this.container;
    this.isClosing = true;
    this.closings++;
    try {
      const unfinished = (): BeanEntry[] =>
        registry
          .entries()
          .map((entry) => (entry.product?.creation ? entry.product : entry))
          .filter(({ creation }) => creation?.state === 'underway');
      // A bean that closes its own factory cannot be waited for.
      const tasks = scheduler.caller()
        ? []
        : [...unfinished().map(({ creation }) => creation!.task.ended()), ...this.#retiring];
      if (tasks.length > 0) await Promise.race([Promise.all(tasks), ...(deadline ? [deadline] : [])]);
      for (const entry of unfinished()) entry.creation!.doom ??= { error: new BeanCreationNotAllowedError([entry]) };
      await this.destroyFinished();
    } finally {
      this.isClosing = false;
    }
  }

  /** Waits for no other destruction, so it can go on past one that hangs. */
  destroyFinished(): void | Promise<void> {
    // A registered instance cannot be made again, so it stays.
    const made = this.finished().filter(({ kind }) => kind !== 'instance');
    return this.run(() => this.#destroy(made.reverse()));
  }

  /** Destroys the singleton of a definition that has gone, and those that hold it. */
  retire(entry: BeanEntry): void {
    const ended = this.run(() => this.#destroy([entry]));
    if (!ended) return;
    this.#retiring.add(ended);
    void ended.then(() => this.#retiring.delete(ended));
  }

  *#destroy(entries: Iterable<BeanEntry>): Step<void> {
    for (const entry of dependentsFirst(entries)) {
      if (entry.creation?.state !== 'underway') yield* this.evict(entry);
    }
  }

  /** Destroys one singleton and forgets it. */
  *evict(entry: BeanEntry): Step<void> {
    if (!this.#finished.has(entry)) return;
    const disposals = this.#finished.get(entry);
    this.#finished.delete(entry);
    entry.creation?.settle(
      'failed',
      entry.creation.state === 'failed' ? entry.creation.outcome : new BeanCreationNotAllowedError([entry]),
    );
    entry.creation = undefined;
    entry.isReady = false;
    entry.instance = undefined;
    this.container.shortcuts.clear();
    forgetDependencies(entry);
    if (disposals) yield* runDisposals(disposals, this.container);
  }
}
