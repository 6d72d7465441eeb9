import type { BeanEntry } from '../definitions/bean-entry';
import { isFactoryBean } from '../definitions/bean-types';
import { isStandIn } from './stand-in';
import { completed, type Step } from './step';
import type { Task } from './task';
import { BeanCreationNotAllowedError, creationFailure } from '../errors/creation-errors';
import { callMethod, hasMethod } from '../metadata/class';
import type { Container } from '../factory/container';

/**
 * Begins the eager singletons in registration order, and goes on to the next while one waits. After a failure it
 * begins no more, lets those under way end, and throws the first error. `onFailure` hears of that error at once.
 * With `ahead`, it makes just those beans, and tells none that all exist.
 */
export async function createEagerSingletons(
  container: Container,
  inTurn: ReadonlySet<BeanEntry>,
  onFailure?: (error: unknown) => void,
  ahead?: readonly BeanEntry[],
): Promise<void> {
  const { scheduler, settings, destroyer } = container;
  const { closings } = destroyer;
  // A copy: a bean's own set-up may register more.
  const entries = ahead ?? container.registry.entries();
  const waiting: Promise<void>[] = [];
  let failed: Task | undefined;

  const begin = (entry: BeanEntry): Promise<void> | undefined => {
    if (failed || container.registry.peekLocal(entry.name) !== entry) return undefined;
    const task = scheduler.start((own) => createEagerly(entry, own, destroyer.closings !== closings), true);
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
      if (!(ahead || entry.isEager) || (entry.isReady && !entry.isFactoryBean)) continue;
      const ended = turn && inTurn.has(entry) ? turn.then(() => begin(entry)) : begin(entry);
      if (!ended) continue;
      if (inTurn.has(entry)) turn = ended;
      if (settings.concurrentInitialization) waiting.push(ended);
      else await ended;
    }
    await Promise.all(waiting);
    failed?.result();
    if (!ahead) await scheduler.later(() => afterSingletonsInstantiated(entries));
  } finally {
    release();
  }
}

function* createEagerly(entry: BeanEntry, task: Task, wasClosed: boolean): Step<void> {
  if (wasClosed) throw new BeanCreationNotAllowedError([entry]);
  const instance = yield* entry.home.instances.instance(entry, task);
  if (entry.isFactoryBean && isFactoryBean(instance) && instance.isEagerInit?.())
    yield* entry.home.instances.target(entry, task);
}

function* afterSingletonsInstantiated(entries: readonly BeanEntry[]): Step<void> {
  for (const entry of entries) {
    const { instance, home, name } = entry;
    if (!entry.isReady || isStandIn(instance) || !hasMethod(instance, 'afterSingletonsInstantiated')) continue;
    const work = { entry, name: 'afterSingletonsInstantiated()' };
    const mark = home.observer?.beginSmartInitialization(name);
    home.callbacksUnderway.add(work);
    try {
      yield* completed(callMethod(instance, 'afterSingletonsInstantiated'), instance);
    } catch (cause) {
      throw creationFailure(() => [entry], work.name, cause);
    } finally {
      home.callbacksUnderway.delete(work);
      home.observer?.end(mark);
    }
  }
}
