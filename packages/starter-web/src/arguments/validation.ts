import { ConversionError, type ConversionService, type ValueType } from '@vernal/boot';
import { InvalidRequestError, type FieldError } from '../http/response-status-error';
import type { Schema, SchemaResult } from '../http/schema';

/** The place in a request that a complaint is about. */
export type Field = Omit<FieldError, 'message'>;

export function invalid(field: Field, message: string): InvalidRequestError {
  return new InvalidRequestError([{ ...field, message }]);
}

export function convert(conversion: ConversionService, value: unknown, type: ValueType, field: Field): unknown {
  try {
    return conversion.convert(value, type);
  } catch (error) {
    throw error instanceof ConversionError ? invalid(field, `Expected ${error.expected}`) : error;
  }
}

/** The schema's output, or a promise of it if the schema waits. `retry` may answer in place of a refusal. */
export function validate(schema: Schema, value: unknown, field: Field, retry?: () => unknown): unknown {
  const unwrap = ({ issues, value: output }: SchemaResult): unknown => {
    if (!issues) return output;
    if (retry) return retry();
    throw new InvalidRequestError(
      issues.map(({ message, path = [] }) => {
        const keys = Array.from(path, (step) => (typeof step === 'object' ? step.key : step));
        return { in: field.in, field: keys.reduce(childName, field.field), message };
      }),
    );
  };
  const result = schema['~standard'].validate(value);
  return 'then' in result ? Promise.resolve(result).then(unwrap) : unwrap(result);
}

export function childName(parent: string, key: PropertyKey): string {
  return typeof key === 'number' ? `${parent}[${key}]` : `${parent && `${parent}.`}${String(key)}`;
}
