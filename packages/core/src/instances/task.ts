import type { Creation } from './creation';
import type { Scheduler } from './scheduler';
import type { Step } from './step';

/** One request for a bean. It runs its steps from an explicit stack, so the depth of a graph costs no call stack. */
export class Task<T = unknown> {
  state: 'running' | 'done' | 'failed' = 'running';
  /** The result, or what was thrown. */
  outcome: unknown = undefined;
  /** The innermost bean that it is making. */
  current: Creation | undefined = undefined;
  /** Set while it waits for a bean that another task is making. */
  wait: Wait | undefined = undefined;
  /** Other tasks' waits for the beans that it is making. */
  awaitedBy: Set<Wait> | undefined = undefined;
  /** Lookups that its beans' own code has begun, and may be awaiting. */
  nested: Set<Task> | undefined = undefined;

  readonly #stack: Step[] = [];
  #listeners: (() => void)[] | undefined = undefined;

  constructor(
    private readonly scheduler: Scheduler,
    /** The bean whose own code asked for this, if any. */
    public origin: Creation | undefined,
    /** Whether lookups made after an `await` are traced back to it. */
    public isAsync: boolean,
  ) {}

  /** The bean on whose behalf the next one would be made. */
  get requester(): Creation | undefined {
    return this.current ?? (this.origin?.state === 'underway' ? this.origin : undefined);
  }

  /** Runs until it ends or has to wait. After a wait it goes on by itself. */
  start(step: Step<T> | undefined): void {
    if (step) this.#stack.push(step);
    this.#advance(undefined, false);
  }

  result(): T {
    if (this.state === 'failed') throw this.outcome;
    return this.outcome as T;
  }

  onEnd(listener: () => void): void {
    if (this.state !== 'running') listener();
    else (this.#listeners ??= []).push(listener);
  }

  /** Never rejects. */
  ended(): Promise<void> {
    return new Promise((resolve) => this.onEnd(resolve));
  }

  #advance(input: unknown, failed: boolean): void {
    const stack = this.#stack;
    while (stack.length > 0) {
      let next: IteratorResult<Step | Promise<unknown>, unknown>;
      try {
        const step = stack[stack.length - 1]!;
        next = this.scheduler.within(this, () => (failed ? step.throw(input) : step.next(input)));
      } catch (error) {
        stack.pop();
        [input, failed] = [error, true];
        continue;
      }
      failed = false;
      input = next.done ? next.value : undefined;
      if (next.done) stack.pop();
      else if ('next' in next.value) stack.push(next.value);
      else return this.#suspend(next.value);
    }
    this.state = failed ? 'failed' : 'done';
    this.outcome = input;
    if (this.#listeners) for (const listener of this.#listeners.splice(0)) listener();
  }

  #suspend(promise: Promise<unknown>): void {
    promise.then(
      (value) => this.#advance(value, false),
      (error) => this.#advance(error, true),
    );
  }
}

/** A task's wait for a bean, which the making of `blocker` holds up. */
export interface Wait {
  readonly task: Task;
  readonly wanted: Creation;
  readonly blocker: Creation;
  wake(): void;
}
