import * as kinds from '../../errors/data-access-errors';

/** What the server's own errors have. */
export interface ServerError extends Error {
  readonly errno?: number;
  readonly sqlState?: string;
  readonly fatal?: boolean;
}

export const [UNKNOWN_DATABASE, NOT_ALL_ROLLED_BACK, UNKNOWN_ZONE, INTERRUPTED] = [1049, 1196, 1298, 1317];
export const TOO_MANY_STATEMENTS = 1461;
export const READ_ONLY_SERVER = [1290, 1836];

/** By number, since one SQLSTATE covers several kinds, and the driver knows only MySQL's names. */
const BY_NUMBER: [kinds.ErrorKind, number[]][] = [
  [kinds.DuplicateKeyError, [1022, 1062, 1169, 1586, 1859]],
  [kinds.ForeignKeyViolationError, [1216, 1217, 1451, 1452, 1701]],
  [kinds.DataIntegrityViolationError, [1265, 1364, 1366, 3819, 3854, 3988]],
  [kinds.DeadlockLoserDataAccessError, [1213]],
  [kinds.CannotSerializeTransactionError, [1020]],
  [kinds.CannotAcquireLockError, [1205, 3572]],
  [kinds.QueryTimeoutError, [INTERRUPTED, 1969, 3024]],
  [kinds.DataAccessResourceFailureError, [1021, 1037, 1041, 1114, 1226, TOO_MANY_STATEMENTS, 1927]],
  // An ambiguous column has the SQLSTATE of a broken constraint.
  [kinds.DataAccessError, [1052]],
];
const BY_STATE: Record<string, kinds.ErrorKind | undefined> = {
  '08': kinds.DataAccessResourceFailureError,
  22: kinds.DataIntegrityViolationError,
  23: kinds.DataIntegrityViolationError,
  40: kinds.CannotSerializeTransactionError,
};

export function classifyMysql(error: unknown, isConnectionLost: boolean): unknown {
  // These quote values. They can still be read, but a logged error does not list them.
  for (const field of ['sql', 'sqlMessage'])
    if (Object.hasOwn(error as object, field)) Object.defineProperty(error, field, { enumerable: false });
  if (isConnectionLost) return kinds.classify(error, kinds.DataAccessResourceFailureError);
  if ((error as ServerError).sqlState === undefined) return error;
  return kinds.classify(error, kindOf(error as ServerError) ?? kinds.DataAccessError);
}

/** The server has refused the statement, and not for its data, a lock, the time or its own state. */
export function isUnclassified(error: unknown): boolean {
  const isRefusal = (error as ServerError).sqlState !== undefined && !kindOf(error as ServerError);
  return isRefusal && !(error instanceof kinds.DataAccessResourceFailureError);
}

function kindOf({ errno = 0, sqlState = '' }: ServerError): kinds.ErrorKind | undefined {
  return BY_NUMBER.find(([, numbers]) => numbers.includes(errno))?.[0] ?? BY_STATE[sqlState.slice(0, 2)];
}
