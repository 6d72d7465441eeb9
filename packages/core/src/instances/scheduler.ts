import { AsyncLocalStorage } from 'node:async_hooks';
import { BeanNotReadyError } from '../errors/bean-errors';
import type { Creation } from './creation';
import { resolveWithValue, type Step } from './step';
import { Task } from './task';

type Work<T> = (task: Task) => Step<T>;

/** Starts tasks, and knows which bean's code is running. It holds the two drivers: `now` and `later`. */
export class Scheduler {
  /** The tasks that have had to wait, and have not ended. */
  readonly waiting = new Set<Task>();
  /** How many creations have been begun. */
  creations = 0;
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

  start<T>(work: Work<T>, isAsync: boolean): Task<T> {
    const task = new Task<T>(this, this.caller(), isAsync || this.#running?.isAsync === true);
    const parent = task.origin?.task;
    if (parent) (parent.nested ??= new Set()).add(task);
    if (task.origin) task.origin.isPlain = false;
    if (task.isAsync) this.#asyncTasks++;
    task.start(work(task));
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

  resume(task: Task, step: Step, input: unknown, failed: boolean): IteratorResult<Step | Promise<unknown>, unknown> {
    // A singleton's set-up goes on after a synchronous lookup has given up on it, and may still close a cycle.
    if (!task.isAsync && task.current?.singleton) {
      task.isAsync = true;
      this.#asyncTasks++;
    }
    const outer = this.#running;
    this.#running = task;
    try {
      return task.isAsync
        ? this.#acrossAwaits.run(task.requester, next, step, input, failed)
        : next(step, input, failed);
    } finally {
      this.#running = outer;
    }
  }

  suspended(task: Task): void {
    this.waiting.add(task);
  }
}

function next(step: Step, input: unknown, failed: boolean): IteratorResult<Step | Promise<unknown>, unknown> {
  return failed ? step.throw(input) : step.next(input);
}
