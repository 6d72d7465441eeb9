import { AsyncLocalStorage } from 'node:async_hooks';
import { BeanNotReadyError } from '../errors/bean-errors';
import type { Creation } from './creation';
import { completed, resolveWithValue, type Step } from './step';
import { Task } from './task';

type Work<T> = (task: Task) => Step<T>;

/** Starts tasks, and knows which bean's code is running. It holds the two drivers: `now` and `later`. */
export class Scheduler {
  /** The tasks that have had to wait, and have not ended. */
  readonly waiting = new Set<Task>();
  /** The callbacks of finished beans that are running now, to name one that hangs. */
  readonly #callbacks = new Set<{ readonly description: string }>();
  #running: Task | undefined = undefined;
  #asyncTasks = 0;
  // An init method that awaits and then looks a bean up may close a cycle, which only this reveals.
  // It slows every promise in the process, so it is on only while an asynchronous task runs.
  readonly #acrossAwaits = new AsyncLocalStorage<Creation | undefined>();

  /** The synchronous driver. Work that has to wait goes on in the background, and the caller gets an error. */
  now<T>(name: string, work: Work<T>, advice?: string): T {
    const task = this.start(work, false);
    if (task.state === 'running') throw this.abandon(task, name, advice);
    return task.result();
  }

  /** The asynchronous driver. */
  later<T>(work: Work<T>): Promise<T> {
    return this.promiseOf(this.start(work, true));
  }

  /** Runs work as far as it can at once, and returns a promise only if it has to wait. */
  soon(work: () => Step<void>): void | Promise<void> {
    const task = this.start(work, false);
    return task.state === 'running' ? task.ended() : undefined;
  }

  /** Calls back a finished bean, and waits for the result. */
  *callBack(description: string, bean: unknown, call: () => unknown): Step<void> {
    const callback = { description };
    this.#callbacks.add(callback);
    try {
      yield* completed(call(), bean);
    } finally {
      this.#callbacks.delete(callback);
    }
  }

  /** What holds the work up. A bean that only waits for another one is not the cause. */
  describeWaits(): string[] {
    const beans = [...this.waiting].flatMap(({ wait, current }) => (current && !wait ? [current.describe()] : []));
    return [...beans, ...[...this.#callbacks].map(({ description }) => description)];
  }

  /** Work that gives no step has been done at once. */
  start<T>(work: (task: Task) => Step<T> | undefined, isAsync: boolean): Task<T> {
    const task = new Task<T>(this, this.caller(), isAsync || this.#running?.isAsync === true);
    const parent = task.origin?.task;
    if (parent) (parent.nested ??= new Set()).add(task);
    if (task.origin) task.origin.isPlain = false;
    if (task.isAsync) this.#asyncTasks++;
    task.start(work(task));
    if (task.state === 'running') this.waiting.add(task);
    task.onEnd(() => {
      this.waiting.delete(task);
      parent?.nested?.delete(task);
      if (task.isAsync) this.#release();
    });
    return task;
  }

  promiseOf<T>(task: Task<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      task.onEnd(() => {
        if (task.state === 'done') resolveWithValue(resolve as () => void, task.outcome);
        // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- passed on as it was thrown
        else reject(task.outcome);
      });
    });
  }

  /** Nobody will await this task, so it no longer holds up the bean that began it. */
  abandon(task: Task, name: string, advice?: string): BeanNotReadyError {
    task.origin?.task.nested?.delete(task);
    task.origin = undefined;
    return new BeanNotReadyError(name, [['Waits for', (task.wait?.blocker ?? task.current)?.describe()]], advice);
  }

  /** Keeps the tracing across awaits switched on between the tasks of one batch. */
  hold(): () => void {
    this.#asyncTasks++;
    return () => this.#release();
  }

  #release(): void {
    if (--this.#asyncTasks === 0) this.#acrossAwaits.disable();
  }

  /** The unfinished bean whose code is calling, if any. */
  caller(): Creation | undefined {
    if (!this.#running && this.#asyncTasks === 0) return undefined;
    const creation = this.#running ? this.#running.requester : this.#acrossAwaits.getStore();
    return creation?.state === 'underway' ? creation : undefined;
  }

  /** Runs a piece of a task, so that the code which it calls is known to be that of the task's bean. */
  within<T>(task: Task, work: () => T): T {
    // A singleton's set-up goes on after a synchronous lookup has given up on it, and may still close a cycle.
    if (!task.isAsync && task.current?.singleton) {
      task.isAsync = true;
      this.#asyncTasks++;
    }
    const outer = this.#running;
    this.#running = task;
    try {
      return task.isAsync ? this.#acrossAwaits.run(task.requester, work) : work();
    } finally {
      this.#running = outer;
    }
  }
}
