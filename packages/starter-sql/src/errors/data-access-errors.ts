/**
 * A failure of the database, or of the way to it. What is thrown stays the driver's own error, with its `code` and its
 * class; it is an instance of these classes as well.
 */
export class DataAccessError extends Error {
  static override [Symbol.hasInstance](value: unknown): boolean {
    return classesOf(value).includes(this);
  }
}

/** A constraint refuses the data, or a value does not fit its column. */
export class DataIntegrityViolationError extends DataAccessError {}
/** A primary key or a unique constraint has that value already. */
export class DuplicateKeyError extends DataIntegrityViolationError {}
/** A row would refer to one that does not exist. */
export class ForeignKeyViolationError extends DataIntegrityViolationError {}

/** Another transaction was in the way. Running the whole transaction again may succeed. */
export class ConcurrencyFailureError extends DataAccessError {}
/** The conflict was found by the database's locks. Every conflict that it reports is of this kind. */
export class PessimisticLockingFailureError extends ConcurrencyFailureError {}
/** A lock was not to be had in time. */
export class CannotAcquireLockError extends PessimisticLockingFailureError {}
/** The database ended this transaction to break a deadlock. */
export class DeadlockLoserDataAccessError extends PessimisticLockingFailureError {}
/** The transaction could not be given its isolation. */
export class CannotSerializeTransactionError extends PessimisticLockingFailureError {}

/** A statement, or its transaction, ran out of time. */
export class QueryTimeoutError extends DataAccessError {}
/** There is no connection, or it was lost. */
export class DataAccessResourceFailureError extends DataAccessError {}

export type ErrorKind = typeof DataAccessError;

/** The classes of a value, the nearest first. */
export function classesOf(value: unknown): unknown[] {
  const classes: unknown[] = [];
  for (let level = parentOf(Object(value)); level; level = parentOf(level)) classes.push(level.constructor);
  return classes;
}

/** Puts a kind and its ancestors in front of an error's own classes, where `@ExceptionHandler` finds them too. */
export function classify<T>(error: T, kind: ErrorKind): T {
  if (typeof error !== 'object' || error === null || error instanceof DataAccessError) return error;
  const layered = (type: unknown): object | null =>
    type === Error
      ? parentOf(error)
      : (Object.create(layered(parentOf(type)), { constructor: { value: type } }) as object);
  return Object.setPrototypeOf(error, layered(kind)) as T;
}

/** Makes another library's error an instance of the same `DataAccessError` classes as the failure that it wraps. */
export function classifyLike<T>(error: T, cause: unknown): T {
  return cause instanceof DataAccessError ? classify(error, classesOf(cause)[0] as ErrorKind) : error;
}

function parentOf(value: unknown): object | null {
  return Object.getPrototypeOf(value) as object | null;
}
