import * as kinds from '../../errors/data-access-errors';

/** By the code and the message. A key that restricts is reported under the code of a trigger. */
const KINDS: [RegExp, kinds.ErrorKind][] = [
  [/^SQLITE_CONSTRAINT\S* FOREIGN KEY/, kinds.ForeignKeyViolationError],
  [/^SQLITE_CONSTRAINT\S* UNIQUE/, kinds.DuplicateKeyError],
  [/^SQLITE_CONSTRAINT_TRIGGER/, kinds.DataAccessError],
  [/^SQLITE_(CONSTRAINT|MISMATCH|TOOBIG)/, kinds.DataIntegrityViolationError],
  [/^SQLITE_BUSY_SNAPSHOT/, kinds.CannotSerializeTransactionError],
  [/^SQLITE_(BUSY|LOCKED)/, kinds.CannotAcquireLockError],
  [/^SQLITE_(IOERR|FULL|CANTOPEN|CORRUPT)/, kinds.DataAccessResourceFailureError],
  [/^SQLITE_/, kinds.DataAccessError],
];

export function classifySqlite(error: unknown): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  const kind = KINDS.find(([pattern]) => pattern.test(`${code} ${message}`))?.[1];
  return kind ? kinds.classify(error, kind) : error;
}
