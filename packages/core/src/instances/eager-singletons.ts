import type { BeanEntry } from '../definitions/bean-entry';
import type { BeanRegistry } from '../definitions/bean-registry';
import { isFactoryBean } from '../definitions/factory-bean';
import type { BeanFactorySettings } from '../definitions/settings';
import { BeanCreationNotAllowedError, creationFailure } from '../errors/creation-errors';
import { callMethod, hasMethod } from '../metadata/class';
import type { CreationObserver } from './creation-observer';
import type { DirectSingletons } from './direct-singletons';
import type { Instances } from './instances';
import type { Scheduler } from './scheduler';
import { slotOf } from './slot';
import { isStandIn } from './stand-in';
import type { Step } from './step';
import type { Task } from './task';

/** Makes the singletons that are not lazy. */
export class EagerSingletons {
  constructor(
    private readonly registry: BeanRegistry,
    private readonly instances: Instances,
    private readonly direct: DirectSingletons,
    private readonly scheduler: Scheduler,
    private readonly closer: { readonly closings: number },
    private readonly settings: Readonly<Pick<BeanFactorySettings, 'concurrentInitialization'>>,
    private readonly host: { readonly observer: CreationObserver | undefined },
  ) {}

  /**
   * Begins them in registration order, and goes on to the next while one waits. After a failure it begins no more, lets
   * those under way end, and throws the first error. `onFailure` hears of that error at once.
   * With `ahead`, it makes just those beans, and tells none that all exist.
   */
  async create(
    inTurn: ReadonlySet<BeanEntry>,
    onFailure?: (error: unknown) => void,
    ahead?: readonly BeanEntry[],
  ): Promise<void> {
    const { registry, scheduler, settings, closer } = this;
    const { closings } = closer;
    // A copy: a bean's own set-up may register more.
    const entries = ahead ?? registry.entries();
    const waiting: Promise<void>[] = [];
    let failed: Task | undefined;

    const begin = (entry: BeanEntry): Promise<void> | undefined => {
      if (failed || registry.peekLocal(entry.name) !== entry) return undefined;
      registry.takeInEdits(entry);
      const task = scheduler.start((own) => this.#begin(entry, own, closer.closings !== closings), true);
      if (task.state === 'done') return undefined;
      task.onEnd(() => {
        if (failed || task.state !== 'failed') return;
        failed = task;
        onFailure?.(task.outcome);
      });
      return task.state === 'running' ? task.ended() : undefined;
    };

    const release = scheduler.hold();
    try {
      let turn: Promise<void> | undefined;
      for (const entry of entries) {
        if (!(ahead || entry.isEager) || (slotOf(entry).isReady && !entry.isFactoryBean)) continue;
        const ended = turn && inTurn.has(entry) ? turn.then(() => begin(entry)) : begin(entry);
        if (!ended) continue;
        if (inTurn.has(entry)) turn = ended;
        if (settings.concurrentInitialization) waiting.push(ended);
        else await ended;
      }
      await Promise.all(waiting);
      failed?.result();
      if (!ahead) await scheduler.later(() => this.#afterSingletonsInstantiated(entries));
    } finally {
      release();
    }
  }

  #begin(entry: BeanEntry, task: Task, wasClosed: boolean): Step | undefined {
    const rest = !wasClosed && this.direct.begin(entry, task);
    return rest === false ? this.#createOne(entry, task, wasClosed) : rest;
  }

  *#createOne(entry: BeanEntry, task: Task, wasClosed: boolean): Step<void> {
    if (wasClosed) throw new BeanCreationNotAllowedError([entry]);
    const instance = yield* this.instances.instance(entry, task);
    if (entry.isFactoryBean && isFactoryBean(instance) && instance.isEagerInit?.())
      yield* this.instances.target(entry, task);
  }

  *#afterSingletonsInstantiated(entries: readonly BeanEntry[]): Step<void> {
    const method = 'afterSingletonsInstantiated';
    for (const entry of entries) {
      const { instance } = slotOf(entry);
      if (isStandIn(instance) || !hasMethod(instance, method)) continue;
      const watch = this.host.observer?.beginSmartInitialization(entry.name);
      try {
        yield* this.scheduler.callBack(`${entry.label}, in ${method}()`, instance, () => callMethod(instance, method));
      } catch (cause) {
        throw creationFailure(() => [entry], `${method}()`, cause);
      } finally {
        watch?.end();
      }
    }
  }
}
