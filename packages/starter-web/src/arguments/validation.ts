import { ConversionError, HttpContent, type ConversionService, type ValueType } from '@vernal/boot';
import { InvalidRequestError, ResponseStatusError, type FieldError } from '../http/response-status-error';
import type { Schema, SchemaIssue, SchemaResult } from '../http/schema';

/** The place in a request that a complaint is about. */
export type Field = Omit<FieldError, 'message'>;

export const BODY: Field = { in: 'body', field: '' };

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

/** Names the field in what the readers of `HttpContent` throw. */
export function reading<T>(field: Field, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof HttpContent.UnreadableError)) throw error;
    throw error.statusCode === 400
      ? invalid(field, error.message)
      : new ResponseStatusError(error.statusCode, error.message);
  }
}

/** Goes on with a schema's result, and waits only if the schema does. */
export function check<T>(schema: Schema, value: unknown, next: (result: SchemaResult) => T): T | Promise<T> {
  const result = schema['~standard'].validate(value);
  return 'then' in result ? Promise.resolve(result).then(next) : next(result);
}

export function keysOf({ path = [] }: SchemaIssue): PropertyKey[] {
  return Array.from(path, (step) => (typeof step === 'object' ? step.key : step));
}

export function refusal(issues: readonly SchemaIssue[], field: Field): InvalidRequestError {
  return new InvalidRequestError(
    issues.map((issue) => ({
      in: field.in,
      field: keysOf(issue).reduce(childName, field.field),
      message: issue.message,
    })),
  );
}

export function childName(parent: string, key: PropertyKey): string {
  return typeof key === 'number' ? `${parent}[${key}]` : `${parent && `${parent}.`}${String(key)}`;
}

export function isListType(type: ValueType | undefined): boolean {
  return type === Array || type === Set || (Array.isArray(type) && typeof type[0] !== 'string');
}

export const child = (parent: Field, key: PropertyKey): Field => ({
  in: parent.in,
  field: childName(parent.field, key),
});

/** What the compiler has emitted, if it emits types. */
export function metadataOf(kind: string, target: object, member: PropertyKey): ValueType | undefined {
  type Reflecting = { getMetadata?(kind: string, target: object, member: PropertyKey): ValueType | undefined };
  return (Reflect as Reflecting).getMetadata?.(kind, target, member);
}
