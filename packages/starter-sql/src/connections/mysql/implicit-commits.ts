import { VernalError, type Logger } from '@vernal/boot';
import { splitStatements } from '../../statements/split-statements';
import type { Syntax } from '../../statements/tokens';
import { TransactionOutcomeUnknownError, unsupported } from '../../transactions/transaction-errors';
import type { MysqlClient } from './mysql-client';
import { NOT_ALL_ROLLED_BACK } from './mysql-errors';

const ORDINARY = /^\s*(select|insert|update|delete|replace|with|savepoint|release)\b[^;]*$/i;
const COMMITS_FIRST =
  /^((create|drop)(?! (or replace )?temporary | prepare )|alter|rename|truncate|grant|revoke|lock|begin(?! not atomic)|start|(analyze|check|optimize|repair) (\w+ )?(tables?|view)|flush|reset|(un)?install|cache index|load index|set (password|default role))( |$)/;

/** Throws, before anything is sent, for a text that would commit the transaction that it stands in. */
export function expectNoImplicitCommit(sql: string, syntax: Syntax): void {
  if (ORDINARY.test(sql)) return;
  const found = splitStatements(sql, syntax).find(({ opening }) => COMMITS_FIRST.test(opening));
  if (!found) return;
  throw unsupported(
    `On MySQL a statement that begins with ${found.opening.split(' ')[0]!.toUpperCase()} commits the transaction around it, so it has not been run.`,
    "Put it in a migration, or in a method with { propagation: 'NOT_SUPPORTED' }. DELETE can stand in for TRUNCATE.",
  );
}

/** For what no text shows, such as a procedure that alters a table. */
export function endedByStatement(cause?: unknown): Error {
  const problem = new VernalError({
    code: 'TRANSACTION_OUTCOME_UNKNOWN',
    description: 'A statement has ended the transaction by itself, so the work before it may have been committed.',
    action: 'Look at the data. Call a procedure that commits, or that alters tables, outside a transaction.',
    cause,
  });
  return Object.setPrototypeOf(problem, TransactionOutcomeUnknownError.prototype) as Error;
}

/** A table without transactions, such as one of MyISAM, has committed each change at once. */
export async function rollBack(client: MysqlClient, logger: Logger | undefined): Promise<void> {
  if (!(await client.send('rollback')).header?.warningStatus) return;
  if ((await client.send('show warnings')).rows.some(({ Code }) => Code === NOT_ALL_ROLLED_BACK))
    logger?.warn('A transaction was rolled back, and its changes to a table without transactions stay. Use InnoDB');
}
