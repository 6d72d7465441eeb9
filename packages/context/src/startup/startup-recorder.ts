import { isPromise, type CreationObserver } from '@vernal/core/internal';

/** One timed piece of a start. Times are in milliseconds since the process began. */
export interface StartupStep {
  readonly id: number;
  readonly parentId: number | undefined;
  /** Such as `spring.context.refresh`, `spring.context.scan.file` or `spring.beans.instantiate`. */
  readonly name: string;
  readonly tags: Readonly<Record<string, string | undefined>>;
  readonly start: number;
  /** For a bean, when it had its arguments. Until then it waited for them, or for its turn. */
  readonly supplied?: number;
  /** Missing while it runs. */
  readonly end: number | undefined;
}

type OpenStep = { -readonly [K in keyof StartupStep]: StartupStep[K] };

// `performance.now()` would load a module for the same number.
const now = (): number => process.uptime() * 1000;

/** Records the steps of a start. */
export class StartupRecorder implements CreationObserver<OpenStep> {
  readonly steps: OpenStep[] = [];
  #phase: OpenStep | undefined;

  /** Times work that nothing else overlaps. Steps begun meanwhile become its children. */
  phase<T>(name: string, work: () => T, tags: StartupStep['tags'] = {}): T {
    const outer = this.#phase;
    const step = (this.#phase = this.#open(name, tags, outer));
    const close = (failure?: { error: unknown }): void => {
      this.#phase = outer;
      this.end(step, failure);
    };
    try {
      const result = work();
      if (isPromise(result))
        result.then(
          () => close(),
          (error: unknown) => close({ error }),
        );
      else close();
      return result;
    } catch (error) {
      close({ error });
      throw error;
    }
  }

  begin(beanName: string, beanType: string | undefined, parent: OpenStep | undefined): OpenStep {
    return this.#open('spring.beans.instantiate', { beanName, beanType }, parent ?? this.#phase);
  }

  supplied(step: OpenStep | undefined): void {
    if (step) step.supplied = now();
  }

  beginSmartInitialization(beanName: string): OpenStep {
    return this.#open('spring.beans.smart-initialize', { beanName }, this.#phase);
  }

  /** Only the kind of a failure is kept: its message may hold a secret, and endpoints show these steps. */
  end(step: OpenStep, failure?: { readonly error: unknown }): void {
    step.end = now();
    if (failure) step.tags = { ...step.tags, exception: (failure.error as Error | undefined)?.name ?? 'Error' };
  }

  #open(name: string, tags: StartupStep['tags'], parent: OpenStep | undefined): OpenStep {
    const step = { id: this.steps.length, parentId: parent?.id, name, tags, start: now(), end: undefined };
    this.steps.push(step);
    return step;
  }
}
