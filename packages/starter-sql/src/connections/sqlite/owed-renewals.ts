import type { QueryResult } from 'kysely';
import type Libsql from 'libsql';
import type { Renewal } from '../data-source';

/** Runs a statement on the open database at once, whoever has the turn. */
type Run = (sql: string, parameters: readonly unknown[]) => QueryResult<unknown>;

/**
 * The leases that came due while a transaction had the one connection. Nobody else can write until that ends, so they
 * hold until then, and are written with its commit or right after its rollback.
 */
export class OwedRenewals {
  readonly #owed = new Set<Renewal>();

  constructor(
    private readonly run: Run,
    private readonly database: () => Libsql.Database,
  ) {}

  /** `false` where the lease had passed to another before the transaction began. */
  add(renewal: Renewal): boolean {
    const isHeld = this.run(...renewal.check).rows.length > 0;
    if (isHeld) this.#owed.add(renewal);
    return isHeld;
  }

  async writeWith(commit: () => Promise<void>): Promise<void> {
    this.#write();
    await commit();
    this.#owed.clear();
  }

  /** Once a transaction has ended without them. It does not wait: whoever has the file may be taking the lease. */
  settle(): void {
    if (this.#owed.size === 0) return;
    try {
      this.database()
        .transaction(() => this.#write())
        .immediate();
    } catch {
      for (const { onLost } of this.#owed) onLost();
    }
    this.#owed.clear();
  }

  #write(): void {
    for (const { update, onLost } of this.#owed) {
      try {
        if (!this.run(...update).numAffectedRows) onLost();
      } catch {
        onLost();
      }
    }
  }
}
