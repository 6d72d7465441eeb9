import * as kinds from '../../errors/data-access-errors';

/** By SQLSTATE, or by its first two characters. */
const KINDS: Record<string, kinds.ErrorKind | undefined> = {
  '08': kinds.DataAccessResourceFailureError,
  22: kinds.DataIntegrityViolationError,
  23: kinds.DataIntegrityViolationError,
  23001: kinds.ForeignKeyViolationError,
  23503: kinds.ForeignKeyViolationError,
  23505: kinds.DuplicateKeyError,
  '25P03': kinds.QueryTimeoutError,
  '25P04': kinds.QueryTimeoutError,
  40001: kinds.CannotSerializeTransactionError,
  '40P01': kinds.DeadlockLoserDataAccessError,
  53: kinds.DataAccessResourceFailureError,
  '55P03': kinds.CannotAcquireLockError,
  57: kinds.DataAccessResourceFailureError,
  57014: kinds.QueryTimeoutError,
};

export function classifyPostgres(error: unknown, isConnectionLost: boolean): unknown {
  const { severity, code = '' } = error as { severity?: string; code?: string };
  // These quote rows. They can still be read, but a logged error does not list them.
  for (const field of severity === undefined ? [] : ['detail', 'where'])
    Object.defineProperty(error, field, { enumerable: false });
  const kind = severity === undefined ? undefined : (KINDS[code] ?? KINDS[code.slice(0, 2)]);
  if (kind) return kinds.classify(error, kind);
  if (isConnectionLost) return kinds.classify(error, kinds.DataAccessResourceFailureError);
  // Anything else, such as a value that cannot be serialised, is the caller's own error.
  return severity === undefined ? error : kinds.classify(error, kinds.DataAccessError);
}
