import { definitionOf, type TransactionOptions } from './definition';
import type { TransactionManager, TransactionStatus } from './transaction-manager';

/** Runs a callback in a transaction, where a whole `@Transactional` method would be too much. */
export class TransactionTemplate {
  constructor(
    private readonly manager: TransactionManager,
    private readonly defaults: TransactionOptions = {},
  ) {}

  /** Commits when the callback has settled, and rolls back if it throws. */
  async execute<Result>(
    work: (status: TransactionStatus) => Result | PromiseLike<Result>,
    options?: TransactionOptions,
  ): Promise<Result> {
    const definition = definitionOf({ ...this.defaults, ...options });
    return this.manager.run(definition, async (status) => work(status));
  }
}
