import type { Connection } from '../connections/data-source';
import { NOT_ALL_ROLLED_BACK } from '../connections/mysql/mysql-errors';
import type { Script } from '../scripts/script';
import type { ScriptRunner } from '../scripts/script-runner';
import type { LockedHistory } from './locked-history';
import { AFTER_HALF_A_SCRIPT, ROLLED_BACK } from './unfinished-scripts';

/** What a script may have left that would be in the way of the history. */
const TIDY = 'unlock tables; set autocommit = 0; set names utf8mb4';

/**
 * Runs migrations on MySQL, where DDL commits by itself and some tables have no transactions. A note that the script is
 * running is committed first, and goes only with its success, or when the server shows that nothing of it is left.
 * The lock outlasts commits, so whoever has it and finds such a note knows that nobody stands behind it.
 */
export class SelfCommittingScripts {
  constructor(
    private readonly connection: Connection,
    private readonly history: LockedHistory,
    private readonly runner: ScriptRunner,
  ) {}

  /** `open` takes the lock, and says whether the script is still to run. */
  run(name: string, script: Script, open: () => Promise<boolean>, record: () => Promise<void>): Promise<boolean> {
    const { connection, history } = this;
    const recover = (): Promise<string> => this.#recover(name).catch(() => AFTER_HALF_A_SCRIPT.mysql);
    const blame = { code: 'MIGRATION_FAILED', noun: 'migration', action: AFTER_HALF_A_SCRIPT.mysql, recover };
    const begin = async (): Promise<boolean> => {
      if (!(await open())) return false;
      await history.note('unfinished', name, 'running');
      await connection.query(`commit; ${script.isTransactional ? 'savepoint vernal_script' : 'set autocommit = 1'}`);
      return true;
    };
    return this.runner.run({ ...script, isTransactional: true }, blame, begin, async () => {
      await connection.query(TIDY);
      await record();
      await history.erase('unfinished', name);
    });
  }

  /** Resolves to what the user has to do. Where this fails, the note that the script is running stays. */
  async #recover(name: string): Promise<string> {
    const { connection, history } = this;
    // Any commit ends the savepoint, and a table without transactions leaves a warning.
    const isUndone = await connection.query('rollback to savepoint vernal_script; show warnings').then(
      ({ rows }) => !rows.some((row) => (row as { Code: number }).Code === NOT_ALL_ROLLED_BACK),
      () => false,
    );
    await connection.query(`rollback; ${TIDY}`);
    await (isUndone ? history.erase('unfinished', name) : history.note('unfinished', name, 'failed'));
    await history.commit();
    return isUndone ? ROLLED_BACK : AFTER_HALF_A_SCRIPT.mysql;
  }
}
