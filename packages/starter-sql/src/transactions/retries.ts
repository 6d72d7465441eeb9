import { ConcurrencyFailureError, DataAccessError } from '../errors/data-access-errors';
import type { Scope, TransactionResource } from './scope';
import { TransactionOutcomeUnknownError } from './transaction-errors';

const afterCommit = new WeakSet<object>();
/** The errors whose transaction or savepoint has ended, so that they leave nothing broken behind. */
const undone = new WeakSet<object>();

const isObject = (value: unknown): value is object => Object(value) === value;

export function failsAfterCommit(error: unknown): never {
  if (isObject(error)) afterCommit.add(error);
  throw error;
}

export function noteUndone(error: unknown, scope: Scope<TransactionResource>): unknown {
  // After a savepoint the transaction keeps its snapshot and its locks, and would meet the same conflict.
  const remains = (cause: object): boolean => scope.root !== scope && cause instanceof ConcurrencyFailureError;
  for (const cause of causesOf(error)) if (!remains(cause)) undone.add(cause);
  return error;
}

/** `ambient` is the transaction around the retry, which the next attempt would be in as well. */
export function isWorthRetrying(error: unknown, ambient: Scope<TransactionResource> | undefined): boolean {
  const causes = causesOf(error);
  if (causes.some((cause) => afterCommit.has(cause) || cause instanceof TransactionOutcomeUnknownError)) return false;
  if (!ambient) return true;
  // A statement that fails takes its transaction with it, and the next attempt's error would hide this one.
  const hasBrokenIt = causes.some((cause) => cause instanceof DataAccessError && !undone.has(cause));
  return !hasBrokenIt && !ambient.isRollbackOnly && !ambient.isEnded;
}

function causesOf(error: unknown): object[] {
  const causes: object[] = [];
  for (let cause = error; isObject(cause) && !causes.includes(cause); cause = (cause as Error).cause)
    causes.push(cause);
  return causes;
}
