import { VernalError } from '@vernal/boot';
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
