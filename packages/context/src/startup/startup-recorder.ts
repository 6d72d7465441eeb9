import { isPromise } from '@vernal/core/internal';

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

class Watch {
  constructor(readonly step: OpenStep) {}

  supplied(): void {
    this.step.supplied = now();
  }

  /** Only the kind of a failure is kept: its message may hold a secret, and endpoints show these steps. */
  end(failure?: { readonly error: unknown }): void {
    const { step } = this;
    step.end = now();
    if (failure) step.tags = { ...step.tags, exception: (failure.error as Error | undefined)?.name ?? 'Error' };
  }
}

/** Records the steps of a start. */
export class StartupRecorder {
  readonly steps: OpenStep[] = [];
  #phase: Watch | undefined;

  /** Times work that nothing else overlaps. Steps begun meanwhile become its children. */
  phase<T>(name: string, work: () => T, tags: StartupStep['tags'] = {}): T {
    const outer = this.#phase;
    const watch = (this.#phase = this.#open(name, tags, outer));
    const close = (failure?: { error: unknown }): void => {
      this.#phase = outer;
      watch.end(failure);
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

  begin(beanName: string, beanType: string | undefined, parent: Watch | undefined): Watch {
    return this.#open('spring.beans.instantiate', { beanName, beanType }, parent ?? this.#phase);
  }

  beginSmartInitialization(beanName: string): Watch {
    return this.#open('spring.beans.smart-initialize', { beanName }, this.#phase);
  }

  #open(name: string, tags: StartupStep['tags'], parent: Watch | undefined): Watch {
    const step = { id: this.steps.length, parentId: parent?.step.id, name, tags, start: now(), end: undefined };
    this.steps.push(step);
    return new Watch(step);
  }
}
