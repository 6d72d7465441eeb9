import { messageOf, VernalError } from '@vernal/boot';
import type { TestLog } from './captured-log';

/** A failed start. Its message is the report that the application would print. */
export class StartupFailure extends Error {
  override readonly name = 'StartupFailure';
  /** The code of what was thrown, such as `BEAN_MISSING`. */
  readonly code: string;
  readonly #thrown: unknown;
  readonly #log: TestLog;

  constructor(report: string | undefined, thrown: unknown, log: TestLog) {
    super(report ?? messageOf(thrown));
    this.code = thrown instanceof VernalError ? thrown.code : 'START_FAILED';
    this.#thrown = thrown;
    this.#log = log;
  }

  /** What the start threw. It is not the `cause`, because test runners would print the report again for each cause. */
  get thrown(): unknown {
    return this.#thrown;
  }

  /** What was logged up to the failure. */
  get log(): TestLog {
    return this.#log;
  }
}
