import type { TransactionManager } from '@vernal/starter-sql';

/** One object for all participants of a transaction. */
export type TransactionId = NonNullable<ReturnType<TransactionManager['currentTransaction']>>;

export type Outcome = 'COMMITTED' | 'ROLLED_BACK' | 'UNKNOWN';

export interface Transaction {
  readonly id: TransactionId;
  /** Hears how the work that is now running ends. That of a savepoint may be undone while its transaction commits. */
  onCompletion(listener: (outcome: Outcome) => unknown): void;
}

/** Finds the ambient transaction. Without starter-sql there is never one. */
export class CacheTransactions {
  constructor(private readonly managers: readonly TransactionManager[] = []) {}

  current(): Transaction | undefined {
    for (const manager of this.managers) {
      const id = manager.currentTransaction();
      if (!id) continue;
      const status = manager.currentStatus()!;
      return {
        id,
        onCompletion: (listener) =>
          status.registerSynchronization({ afterCompletion: (_, outcome) => listener(outcome!) }),
      };
    }
    return undefined;
  }
}
