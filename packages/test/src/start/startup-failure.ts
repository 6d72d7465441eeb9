import { VernalError } from '@vernal/boot';
import { messageOf } from '@vernal/core/internal';
import type { TestLog } from './captured-log';

/** A failed start. Its message is the report that the application would print, and its `cause` is what was thrown. */
export class StartupFailure extends Error {
  override readonly name = 'StartupFailure';
  /** The code of the cause, such as `BEAN_MISSING`. */
  readonly code: string;
  readonly #log: TestLog;

  constructor(report: string | undefined, cause: unknown, log: TestLog) {
    super(report ?? messageOf(cause), { cause });
    this.code = cause instanceof VernalError ? cause.code : 'START_FAILED';
    this.#log = log;
  }

  /** What was logged up to the failure. */
  get log(): TestLog {
    return this.#log;
  }
}
