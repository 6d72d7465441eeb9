import { VernalError } from '@vernal/boot';
import { classify, QueryTimeoutError } from '../errors/data-access-errors';
import type { TransactionDefinition } from './definition';

/** Work ended without an error, and yet its transaction was rolled back, because a failure inside it was caught. */
export class UnexpectedRollbackError extends VernalError {
  constructor(name: string, reason: string, cause?: unknown) {
    super({
      code: 'TRANSACTION_ROLLED_BACK',
      description: `The transaction of ${name} was rolled back: it was marked rollback-only when ${reason}.`,
      action: "Let the failure through, or give the part that may fail { propagation: 'NESTED' }.",
      cause,
    });
  }
}

/** The database was asked to commit, and its answer was lost. It may have committed, and it may not. */
export class TransactionOutcomeUnknownError extends VernalError {
  constructor(cause: unknown) {
    super({
      code: 'TRANSACTION_OUTCOME_UNKNOWN',
      description: `The database may have committed or not, as its answer was lost: ${(cause as Error).message}`,
      action: 'Look at the data before the work is repeated or made up for.',
      cause,
    });
  }
}

/** A transaction has outlasted its `timeout`, and is rolled back. It is a `QueryTimeoutError` too. */
export class TransactionTimedOutError extends VernalError {
  constructor(name: string, millis: number) {
    super({
      code: 'TRANSACTION_TIMED_OUT',
      description: `The transaction of ${name} has passed its timeout of ${millis} ms, and nothing of it is kept.`,
      action: 'Do less in it, or raise its timeout.',
    });
    classify(this, QueryTimeoutError);
  }
}

export function transactionEnded(name: string): VernalError {
  return new VernalError({
    code: 'TRANSACTION_ENDED',
    description: `Work that was started in the transaction of ${name} went on after that had ended.`,
    action:
      'Await every query before the method returns. Work that is meant to go on afterwards belongs in a ' +
      "@TransactionalEventListener, or in a method with { propagation: 'REQUIRES_NEW' }.",
  });
}

export function transactionRequired({ name }: TransactionDefinition): VernalError {
  return new VernalError({
    code: 'TRANSACTION_REQUIRED',
    description: `There is no transaction, and the propagation of ${name} is MANDATORY.`,
    action: 'Call it from a @Transactional method.',
  });
}

export function transactionForbidden({ name }: TransactionDefinition, existing: TransactionDefinition): VernalError {
  return new VernalError({
    code: 'TRANSACTION_FORBIDDEN',
    description: `The transaction of ${existing.name} is under way, and the propagation of ${name} is NEVER.`,
    action: 'Call it before or after the transaction.',
  });
}

export function isolationConflict(wanted: TransactionDefinition, existing: TransactionDefinition): VernalError {
  return new VernalError({
    code: 'TRANSACTION_ISOLATION_CONFLICT',
    description: `The isolation of ${wanted.name} is ${wanted.isolation}, but it would join ${existing.name}, whose isolation is ${existing.isolation}.`,
    action: `Give ${existing.name} that isolation too.`,
  });
}

export function unsupported(description: string, action: string): VernalError {
  return new VernalError({ code: 'TRANSACTION_UNSUPPORTED', description, action });
}
