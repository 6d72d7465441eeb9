import { VernalError } from '../errors/vernal-error';

/** A value does not have the form that its type needs. The error never holds the value, which may be a secret. */
export class ConversionError extends VernalError {
  /** The form that was needed, such as "a number, such as 42 or 1.5". */
  readonly expected!: string;

  constructor(expected: string) {
    super({ code: 'CONVERSION_FAILED', description: `Expected ${expected}.` });
    Object.defineProperty(this, 'expected', { value: expected });
  }
}
