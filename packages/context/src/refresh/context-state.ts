import { AsyncLocalStorage } from 'node:async_hooks';
import { VernalError } from '@vernal/core';
import { settlesWithin } from '../startup/deadline';
import { ContextClosedEvent } from './context-events';
import type { ContextParts } from './context-parts';

/** How long a close waits for the beans that a refresh is still making. */
const PATIENCE_MS = 3000;

type Parts = Pick<
  ContextParts,
  'context' | 'container' | 'host' | 'lifecycle' | 'events' | 'waits' | 'logger' | 'afterClose'
>;
type Steps = readonly (readonly [name: string, work: () => unknown])[];

/** Takes a context from new to closed, once, whatever overlaps. */
export class ContextState {
  stage: 'new' | 'refreshing' | 'active' | 'closed' = 'new';
  /** Beans can be looked up: from the start of the refresh to the end of the close. */
  isActive = false;

  #refreshing: Promise<void> | undefined;
  #closing: Promise<void> | undefined;
  #giveUp: (error: Error) => void = () => undefined;
  /** Marks the callbacks of a refresh or a close. If one of them awaits `close()`, that must not wait for it in turn. */
  readonly #ownWork = new AsyncLocalStorage<{ isOver: boolean }>();

  constructor(private readonly parts: Parts) {}

  refresh(steps: Steps, thenCloses: boolean): Promise<void> {
    if (this.stage !== 'new') return Promise.reject(this.wrongStage('be refreshed'));
    this.stage = 'refreshing';
    this.isActive = true;
    return (this.#refreshing = this.#asOwnWork(() => this.#refresh(steps, thenCloses)));
  }

  close(): Promise<void> {
    const isOwnCall = this.#ownWork.getStore()?.isOver === false;
    this.parts.lifecycle.isCancelled = true;
    this.#closing ??= this.#close();
    return isOwnCall ? Promise.resolve() : this.#closing;
  }

  wrongStage(action: string): VernalError {
    const [reason, advice] = {
      new: ['has not been refreshed', 'Call `await context.refresh()` first.'],
      refreshing: [
        'is being refreshed',
        'Await the refresh that is under way. To add a bean this late, use registerBean().',
      ],
      active: [
        'has been refreshed',
        'A context is refreshed once. Register everything before that, or make a new one.',
      ],
      closed: ['is closed', 'Make a new context. One whose refresh failed is closed too.'],
    }[this.stage];
    return new VernalError({
      code: 'CONTEXT_STATE_INVALID',
      description: `The context cannot ${action}: it ${reason}.`,
      action: advice,
    });
  }

  async #refresh(steps: Steps, thenCloses: boolean): Promise<void> {
    const { container, host, waits, lifecycle, logger } = this.parts;
    const { recorder } = host;
    const runSteps = async (): Promise<void> => {
      for (const [name, work] of steps) {
        if (lifecycle.isCancelled) throw closedDuringRefresh();
        await recorder.phase(`spring.context.${name}`, work);
      }
    };
    const givenUp = new Promise<never>((_resolve, reject) => (this.#giveUp = reject));
    container.beHosted({ observer: recorder });
    try {
      // An entry file that starts the refresh gets to declare its remaining classes first.
      await Promise.resolve();
      await waits.watch('The start', Promise.race([recorder.phase('spring.context.refresh', runSteps), givenUp]));
      if (lifecycle.isCancelled && !lifecycle.isRunning) throw closedDuringRefresh();
      this.stage = 'active';
    } catch (error) {
      const wasClosed = lifecycle.isCancelled;
      logger.debug('The refresh failed, so what it made is being destroyed');
      await this.#tearDown(Promise.resolve());
      throw wasClosed ? closedDuringRefresh(error) : error;
    } finally {
      container.beHosted({ observer: undefined });
    }
    if (thenCloses) await this.#tearDown();
  }

  async #close(): Promise<void> {
    const { container, events, context, logger, waits } = this.parts;
    if (this.stage === 'refreshing') {
      container.singletons.isClosing = true;
      const ended = this.#refreshing!.catch(() => undefined);
      if (!(await settlesWithin(PATIENCE_MS, ended))) {
        logger.warn(`Closing without waiting any longer for ${waits.describe().join('; ')}`);
        this.#giveUp(closedDuringRefresh());
      }
      await ended;
    }
    if (this.stage === 'new') return this.#finish();
    if (this.stage !== 'active') return;
    container.singletons.isClosing = false;
    // Lets `close()` keep this promise before a listener calls it again.
    await Promise.resolve();
    await this.#asOwnWork(async () => {
      const announced = waits.watch('The close', events.publishEvent(new ContextClosedEvent(context)));
      await announced.catch((error: unknown) => logger.error('A listener of ContextClosedEvent failed', error));
      await this.#tearDown();
    });
  }

  async #tearDown(deadline?: Promise<unknown>): Promise<void> {
    const { lifecycle, container } = this.parts;
    lifecycle.isCancelled = true;
    await lifecycle.stop();
    await this.#destroyBeans(container.destroyer.destroyAll(deadline));
    // A step that was given up on may go on, and must make nothing more.
    container.singletons.isClosing = true;
    await this.#finish();
  }

  async #finish(): Promise<void> {
    this.parts.events.clear();
    this.stage = 'closed';
    this.isActive = false;
    for (const callback of this.parts.afterClose.splice(0)) await callback();
  }

  /** A destroy callback that can never end must not cost the other beans theirs. */
  async #destroyBeans(destruction: void | Promise<void>): Promise<void> {
    const { container, waits, logger } = this.parts;
    if (!destruction) return;
    try {
      await waits.watch('The close', destruction);
    } catch (error) {
      logger.error('A bean could not be destroyed', error);
      await this.#destroyBeans(container.destroyer.destroyFinished());
    }
  }

  async #asOwnWork(work: () => Promise<void>): Promise<void> {
    const mark = { isOver: false };
    try {
      await this.#ownWork.run(mark, work);
    } finally {
      mark.isOver = true;
      // While it is on, it slows every promise in the process.
      this.#ownWork.disable();
    }
  }
}

/** `cause` is what ended the refresh, which may also be why a bean closed the context. */
function closedDuringRefresh(cause?: unknown): VernalError {
  const code = 'CONTEXT_CLOSED_DURING_REFRESH';
  if (cause instanceof VernalError && cause.code === code) return cause;
  return new VernalError({
    code,
    description: 'The context was closed before it had finished starting.',
    action: 'To stop a start, throw an error. To end a job, close the context from a runner.',
    cause,
  });
}
