import { AsyncResource } from 'node:async_hooks';
import { SmartLifecycle, VernalError } from '@vernal/context';

/** Options of a {@link TaskExecutor}. Both are unlimited by default. */
export interface TaskExecutorOptions {
  /** How many tasks may be under way at once. */
  readonly concurrency?: number;
  /** How many more may wait for their turn. Any further one is rejected. */
  readonly queueCapacity?: number;
}

interface Task {
  run(): Promise<void>;
  drop(reason: Error): void;
}

/** Made as the package loads, so that a task is in no caller's transaction or request. */
const detached = new AsyncResource('vernal.task');

/** Runs work after its caller has gone on. As a bean, it holds a shutdown up until its tasks are done. */
export class TaskExecutor extends SmartLifecycle {
  /** Spring's. It stops after the web server and the scheduler, which may hand it more work as they finish. */
  static readonly PHASE = 2 ** 30 - 1;

  readonly #concurrency: number;
  readonly #queueCapacity: number;
  readonly #queue = new Set<Task>();
  readonly #whenIdle: (() => void)[] = [];
  #active = 0;

  constructor({ concurrency = Infinity, queueCapacity = Infinity }: TaskExecutorOptions = {}) {
    super();
    this.#concurrency = atLeast(1, 'concurrency', concurrency);
    this.#queueCapacity = atLeast(0, 'queueCapacity', queueCapacity);
  }

  /** Begins the task in a later turn of the event loop, and settles as it does. */
  submit<T>(work: () => T): Promise<Awaited<T>> {
    return new Promise((resolve, reject) => {
      const attempt = async (): Promise<Awaited<T>> => await work();
      const task: Task = { run: () => attempt().then(resolve, reject), drop: reject };
      if (this.#active < this.#concurrency) this.#begin(task);
      else if (this.#queue.size < this.#queueCapacity) this.#queue.add(task);
      else
        reject(
          rejected(`${this.#active} tasks are under way, and the queue is full`, 'Raise the limits, or submit less.'),
        );
    });
  }

  #begin(task: Task): void {
    this.#active++;
    const finish = (): void => {
      this.#active--;
      const [next] = this.#queue;
      if (next && this.#queue.delete(next)) this.#begin(next);
      else if (this.#active === 0) for (const resolve of this.#whenIdle.splice(0)) resolve();
    };
    detached.runInAsyncScope(() => setImmediate(() => void task.run().then(finish)));
  }

  override getPhase(): number {
    return TaskExecutor.PHASE;
  }

  /** It needs no start, and has to be stopped only while it has work. */
  isRunning(): boolean {
    return this.#active > 0;
  }

  start(): void {}

  /** Waits for every task. Those that have not begun by the deadline are rejected. */
  async stop(deadline?: AbortSignal): Promise<void> {
    const dropQueue = (): void => {
      const advice =
        'Raise spring.lifecycle.timeout-per-shutdown-phase. Work that must not be lost belongs in a database.';
      for (const task of this.#queue) task.drop(rejected('the shutdown could wait no longer', advice));
      this.#queue.clear();
    };
    if (deadline?.aborted) dropQueue();
    deadline?.addEventListener('abort', dropQueue, { once: true });
    if (this.#active > 0) await new Promise<void>((resolve) => this.#whenIdle.push(resolve));
    deadline?.removeEventListener('abort', dropQueue);
  }
}

function rejected(reason: string, action: string): VernalError {
  return new VernalError({ code: 'TASK_REJECTED', description: `A task was not run: ${reason}.`, action });
}

function atLeast(least: number, option: string, value: number): number {
  if (value >= least && (Number.isInteger(value) || value === Infinity)) return value;
  throw new VernalError({
    code: 'ASYNC_INVALID',
    description: `The ${option} of a TaskExecutor cannot be ${String(value)}.`,
    action: `Give a whole number from ${least} up, or leave it out for no limit.`,
  });
}
